//! The other renderers' counts, in millions of instructions.

use rastrum::firmware::Cpu;
use rastrum_tests::benchmark::{PerCpu, Record};

/// In the order of [`counts`].
pub const NAMES: [&str; 3] = ["TGX", "small3dlib", "embedded-3dgfx"];

/// Stated baselines: docs/performance.md gives their method and limits.
const TGX: &[(&str, PerCpu<f64>)] = &[
    ("torus-flat", PerCpu::new(30.07, 1.73)),
    ("torus-gouraud", PerCpu::new(33.78, 2.08)),
    ("torus-textured", PerCpu::new(61.86, 2.89)),
    ("cube-textured", PerCpu::new(40.22, 1.49)),
    ("cube-bilinear", PerCpu::new(72.25, 6.05)),
    ("torus-wire", PerCpu::new(13.88, 0.68)),
    ("crowd", PerCpu::new(180.76, 8.68)),
];
const SMALL3DLIB: &[(&str, PerCpu<f64>)] = &[
    ("torus-flat", PerCpu::new(3.90, 2.05)),
    ("torus-gouraud", PerCpu::new(8.10, 3.18)),
    ("cube-textured", PerCpu::new(17.21, 3.03)),
];

/// Each peer's count, if it has one for `scene`.
pub fn counts(record: &Record, scene: &str, cpu: Cpu) -> [Option<f64>; 3] {
    let stated = |baseline: &[(&str, PerCpu<f64>)]| {
        let row = baseline.iter().find(|(name, _)| *name == scene);
        row.map(|(_, counts)| counts[cpu])
    };
    let measured = record.peer.instructions.get(scene);
    let measured = measured.map(|counts| super::millions(counts[cpu]));
    [stated(TGX), stated(SMALL3DLIB), measured]
}
