//! Takes up a cluster's streams: from the pack, or from the pose of a mesh that bends.

use super::{Painter, Streams};
use crate::Feature;
use crate::deform::Pose;
use crate::format::Cluster;

impl<'a> Painter<'a> {
    /// Makes `cluster` the one at hand. Its temporaries leave the stack before drawing starts.
    #[inline(never)]
    pub(super) fn take_cluster(&mut self, cluster: &Cluster) {
        self.streams = Streams::new(self.sections, self.mesh, cluster);
        if Feature::Deformation.is_built()
            && let Some(pose) = self.pose
        {
            self.follow_pose(pose, cluster);
        }
    }

    #[cold]
    #[inline(never)]
    fn follow_pose(&mut self, pose: Pose<'a>, cluster: &Cluster) {
        fn replace<'a, T>(stream: &mut &'a [T], posed: &'a [T], first: u32) {
            if !stream.is_empty() {
                *stream = &posed[first as usize..][..stream.len()];
            }
        }
        let (posed, streams) = (pose.streams(self.mesh), &mut self.streams);
        replace(
            &mut streams.positions,
            posed.positions,
            cluster.first_vertex,
        );
        replace(&mut streams.normals, posed.normals, cluster.first_vertex);
        replace(&mut streams.tangents, posed.tangents, cluster.first_vertex);
        replace(
            &mut streams.face_normals,
            posed.face_normals,
            cluster.first_primitive,
        );
    }
}
