//! Rotations about any axis, quaternions and shears.

use crate::pose::Pose;
use crate::support::{compile, draw};
use glam::{DMat3, DQuat, DVec3, dvec3};
use rastrum_core::format::{Link, Operation, Sections, Value};
use rastrum_core::{Pack, PackError};

/// Transforms of `a`, which is 1, and their matrices.
fn cases() -> [(&'static str, DMat3); 6] {
    let turn =
        |axis: DVec3, degrees: f64| DMat3::from_axis_angle(axis.normalize(), degrees.to_radians());
    let rows = |rows| DMat3::from_cols_array_2d(&rows).transpose();
    let quaternion = DMat3::from_quat(DQuat::from_xyzw(1.0, -2.0, 3.0, 4.0).normalize());
    [
        (
            "rotate: axis_angle((1, 2, 3 * a), 50 * a)",
            turn(dvec3(1.0, 2.0, 3.0), 50.0),
        ),
        ("rotate: quaternion((1, -2, 3, 4) * a * 1000)", quaternion),
        ("rotate: quaternion(0, 0, a - 1, 0)", DMat3::IDENTITY),
        (
            "rotate: axis_angle((0, 1, 0), 30 * a) * quaternion(a, -2, 3, 4)",
            turn(DVec3::Y, 30.0) * quaternion,
        ),
        (
            "shear: (0.5 * a, 0.25, -0.3)",
            rows([[1.0, 0.5, 0.25], [0.0, 1.0, -0.3], [0.0, 0.0, 1.0]]),
        ),
        (
            "scale: (1, 2, -1); shear: (0.1, 0.2, 0.3, 0.4, 0.5, 0.6) * a; rotate: (20, 0, 0)",
            turn(DVec3::X, 20.0) * rows([[1.0, 0.2, -0.2], [0.3, 2.0, -0.4], [0.5, 1.2, -1.0]]),
        ),
    ]
}

fn script(declaration: &str, transform: &str) -> String {
    format!(
        "display {{ size: (64, 64); format: rgb888 }}; camera {{ position: (2, 3, 5); near: 1; far: 20 }}
         {declaration}; box {{ {transform} }}"
    )
}

#[test]
fn folded_and_animated_transforms_have_their_matrices() {
    for (transform, exact) in cases() {
        for declaration in ["let a = 1", "param a = 1 in 0..2"] {
            let compiled = compile(&script(declaration, transform));
            let pose = Pose::new(&compiled, 0.0, &[]);
            let matrix = pose.matrix(pose.sections.nodes[0].placement).matrix3;
            assert!(matrix.abs_diff_eq(exact, 1e-6), "{transform}: {matrix}");
        }
    }
}

#[test]
fn the_device_draws_them_as_the_compiler_folds_them() {
    for (transform, _) in cases() {
        let [fixed, moving] =
            ["let a = 1", "param a = 1 in 0..2"].map(|it| draw(&compile(&script(it, transform))));
        assert!(fixed.iter().filter(|pixel| pixel[0] > 0).count() > 100);
        let is_near = |(a, b): (&[u8; 3], &[u8; 3])| a[0].abs_diff(b[0]) <= 1;
        assert!(fixed.iter().zip(&moving).all(is_near), "{transform}");
    }
}

#[test]
fn damaged_twists_and_tables_are_refused() {
    let compiled = compile("box { shear: (keyframes(time, [(0, 0), (1, 1)]), 0, 0) }");
    let sound = *compiled.pack().sections();
    let refusal = |sections: Sections<'_>| Pack::from_sections(sections).map(drop);
    let (mut twist, mut motion, mut program) =
        (sound.twists[0], sound.motions[0], sound.program.to_vec());
    twist.quaternion[3] = Value::slot(99);
    motion.twist = Link::to(1);
    assert_eq!(program[0].operation, Operation::Locate);
    program[0].operands[1] = Value::TIME;
    let shifted = [&[33], &sound.keys[1..]].concat();
    for (sections, name) in [
        (
            Sections {
                twists: &[twist],
                ..sound
            },
            "twists",
        ),
        (
            Sections {
                motions: &[motion],
                ..sound
            },
            "motions",
        ),
        (
            Sections {
                program: &program,
                ..sound
            },
            "program",
        ),
        (
            Sections {
                keys: &shifted,
                ..sound
            },
            "program",
        ),
        (
            Sections {
                keys: &sound.keys[..sound.keys.len() - 1],
                ..sound
            },
            "program",
        ),
    ] {
        assert_eq!(refusal(sections), Err(PackError::Invalid(name)));
    }
}
