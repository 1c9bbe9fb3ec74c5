//! Models in any place, unit and attitude, and with fewer triangles.

use super::open;
use crate::pose::Pose;
use crate::support::{Folder, draw, warnings};
use glam::DVec3;

/// A lopsided tetrahedron, each of whose corners is moved by `place`.
fn tetrahedron(place: impl Fn(DVec3) -> DVec3) -> String {
    let corners = [DVec3::ZERO, DVec3::X * 3.0, DVec3::Y * 2.0, DVec3::Z];
    let corners = corners
        .map(place)
        .map(|DVec3 { x, y, z }| format!("v {x} {y} {z}\n"));
    corners.concat() + "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4"
}

#[test]
fn a_model_far_away_or_in_another_unit_draws_the_same() {
    let clean = draw(&open("m.obj", tetrahedron(|at| at)).unwrap());
    assert!(clean.iter().filter(|pixel| **pixel != [0; 3]).count() > 5000);
    for (unit, offset) in [
        (1000.0, 0.0),
        (0.001, 0.0),
        (1.1, 5e6),
        (0.011, 5e6),
        (1000.0, 5e9),
        (0.001, 900.0),
    ] {
        let compiled = open("m.obj", tetrahedron(|at| at * unit + offset)).unwrap();
        assert_eq!(warnings(&compiled), "");
        assert!(draw(&compiled) == clean, "{unit}, {offset}");
    }
}

#[test]
fn up_z_stands_a_cad_model_upright_before_its_own_transform() {
    let folder = Folder::new();
    folder.write("y.obj", tetrahedron(|at| at));
    folder.write("z.obj", tetrahedron(|at| DVec3::new(at.x, -at.z, at.y)));
    let [upright, clean] = ["z", "y"].map(|up| {
        let rest = "fit: 2; scale: (1, 2, 3); rotate: (0, 30, 0)";
        let compiled = folder.compile(&format!("model \"{up}.obj\" {{ up: {up}; {rest} }}"));
        Pose::new(&compiled.unwrap(), 0.0, &[]).points()
    });
    assert_eq!([upright.len(), clean.len()], [12; 2]);
    assert!(
        upright
            .iter()
            .all(|a| clean.iter().any(|b| a.abs_diff_eq(*b, 1e-3)))
    );
}

#[test]
fn max_triangles_keeps_a_seam_where_it_is() {
    // A flat sheet, whose halves show the far ends of a picture. Only the seam needs vertices.
    let mut obj = String::new();
    for (x, y) in (0..256).map(|cell| (cell % 16, cell / 16)) {
        let start = if x < 8 { 0.05 } else { 0.75 };
        for (x, y) in [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)] {
            obj += &format!("v {x} {y} 0\nvt {} 0.5\n", start + f64::from(x) / 100.0);
        }
        obj += "f -4/-4 -3/-3 -2/-2 -1/-1\n";
    }
    let folder = Folder::new();
    folder.write("m.obj", obj);
    folder.picture("t.png", [4, 1], |x, _| {
        [[255, 0, 0], [0, 255, 0], [0, 255, 0], [0, 0, 255]][x as usize]
    });
    let [whole, simple] = [512, 8].map(|limit| {
        let look = "material { shading: unlit; texture \"t.png\" { mipmap: off } }";
        let script = format!(
            "camera {{ view: front }}\nmodel \"m.obj\" {{ max_triangles: {limit}; {look} }}"
        );
        folder.compile(&script).unwrap()
    });
    assert!(simple.pack().triangle_count() <= 8);
    assert!(draw(&simple) == draw(&whole));
}
