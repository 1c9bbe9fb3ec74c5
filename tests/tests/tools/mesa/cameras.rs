//! Projections, views and clip planes.

use super::*;

#[test]
fn orthographic() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        sketch.huddle();
        sketch.camera.projection = Projection::Orthographic(random.number(2.5..5.0));
        sketch.camera.fitted = random.pick(&[false, true]);
    });
}

#[test]
fn other_display_shapes() {
    check(SOLID, |sketch, random| {
        sketch.size = random.pick(&[[135, 240], [241, 239], [800, 480]]);
    });
}

#[test]
fn camera_cutting_through_meshes() {
    for cull in [Cull::Back, Cull::Off] {
        check(SOLID, |sketch, random| {
            mix_shading(sketch, random);
            sketch.close_in(random);
            sketch.restyle(|material| material.cull = cull);
        });
    }
}

#[test]
fn near_and_far_planes_cutting_through_meshes() {
    for projection in [Projection::Perspective(40.0), Projection::Orthographic(4.0)] {
        check(SOLID, |sketch, _| {
            let distance = sketch.camera.position.length();
            sketch.camera.projection = projection;
            sketch.camera.near = distance - 0.6;
            sketch.camera.far = distance + 0.5;
            sketch.restyle(|material| material.cull = Cull::Off);
        });
    }
}

#[test]
fn fitted_near_and_far() {
    check(SOLID, |sketch, random| {
        sketch.huddle();
        sketch.camera.fitted = true;
        (sketch.camera.near, sketch.camera.far) = (0.1, 100.0);
        // A floor that passes under the camera leaves no room for a near plane before its box.
        sketch.meshes.push(Mesh::floor(30.0, 1.0));
        sketch.materials.push(Material {
            color: random.vector(0.3..1.0),
            ..sketch.materials[0].clone()
        });
        sketch.nodes.push(Node::model(3, 3));
        sketch.camera.position.y = random.number(1.0..3.0);
    });
}

fn slant(sketch: &mut Sketch, random: &mut Random, kind: Oblique) {
    let angle = random.pick(&[30.0, 45.0, 135.0, 250.0]);
    sketch.camera.projection = Projection::Oblique(5.0, kind, angle);
    sketch.camera.fitted = random.one_in(2);
}

#[test]
fn oblique() {
    check_each(SOLID, Oblique::ALL, |sketch, random, kind| {
        mix_shading(sketch, random);
        slant(sketch, random, kind);
    });
}

#[test]
fn named_views() {
    check_each(SOLID, View::ALL, |sketch, random, view| {
        mix_shading(sketch, random);
        sketch.huddle();
        sketch.camera.take_view(view, 4.0);
    });
}

/// Cuts the nodes open with one, two or six planes, and shows their insides.
fn cut_away(sketch: &mut Sketch, random: &mut Random) {
    mix_shading(sketch, random);
    sketch.huddle();
    sketch.restyle(|material| material.cull = Cull::Off);
    let (count, clearance) = random.pick(&[(1, 0.0), (2, 0.4), (6, 1.1)]);
    let planes = (0..count).map(|_| ClipPlane::seeded(random, clearance));
    sketch.clip_planes = planes.collect();
}

#[test]
fn clip_planes() {
    check(SOLID, cut_away);
}

#[test]
fn animated_clip_planes_in_parallel_views() {
    check(SOLID, |sketch, random| {
        cut_away(sketch, random);
        animate(sketch);
        match random.one_in(2) {
            true => slant(sketch, random, Oblique::Cabinet),
            false => sketch.camera.projection = Projection::Orthographic(4.0),
        }
    });
}

#[test]
fn clip_planes_cut_only_their_own_group() {
    check(SOLID, |sketch, random| {
        nest(sketch, random, |random| {
            random.vector(0.6..1.1) * random.vector(-1.0..1.0).signum()
        });
        sketch.nodes[0].clip_planes = vec![ClipPlane::seeded(random, 0.0)];
        sketch.clip_planes = vec![ClipPlane::seeded(random, 2.0)];
    });
}

#[test]
fn clip_planes_with_the_near_plane_and_textures() {
    check(TEXTURED, |sketch, random| {
        cut_away(sketch, random);
        sketch.paper(random, Filter::Bilinear, Mipmap::Off);
        sketch.close_in(random);
    });
}

#[test]
fn clip_planes_at_a_fiftieth_and_300_times_the_size() {
    check_each(SOLID, &FACTORS, |sketch, random, factor| {
        cut_away(sketch, random);
        sketch.resize(factor);
    });
}
