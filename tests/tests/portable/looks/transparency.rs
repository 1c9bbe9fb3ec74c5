//! Seams in blended surfaces, and the depth of holes.

use super::*;
use std::f64::consts::TAU;

#[test]
fn a_half_transparent_fan_has_no_seams() {
    const BLADES: usize = 37;
    for_seeds(16, |random| {
        // The rim lies beyond the screen, so every pixel is covered exactly once.
        let (hub, turn) = (random.vector(-0.9..0.9), random.number(0.0..TAU));
        let radius = random.pick(&[3.0, 40.0]);
        let rim = (0..BLADES).map(|blade| {
            (DVec2::from_angle(turn + TAU * blade as f64 / BLADES as f64) * radius).extend(0.0)
        });
        let blades = (0..BLADES).map(|blade| [BLADES, blade, (blade + 1) % BLADES]);
        let fan = Mesh::bare(rim.chain([hub]), blades.collect());
        let format = random.pick(&["rgb888", "rgb565"]);
        let blend = random.pick(&["alpha", "additive"]);
        let script = format!(
            "{}material glass {{ shading: unlit; opacity: 0.5; blend: {blend} }}
             model \"model.obj\" {{ material: glass }}",
            head_on(format)
        );
        let picture = Scene::with_model(&script, &fan.to_obj()).picture();
        assert_color(picture[(0, 0)], DVec3::splat(0.5), 5.0);
        let even = RgbImage::from_pixel(64, 64, picture[(0, 0)]);
        Likeness::SAME.assert(&even, &picture, "the fan");
    });
}

#[test]
fn the_holes_of_a_cut_out_write_no_depth() {
    let is_solid = |uv: DVec2| (uv.x < 0.5) == (uv.y < 0.5);
    let image = images::painted([8, 8], |uv| DVec3::X.extend(is_solid(uv).into()));
    let assets = [("grate.png".to_owned(), images::png(&image))];
    let grate = "plane { size: (2, 2); rotate: (90, 0, 0); material: grate }";
    let wall = "plane { size: (2, 2); rotate: (90, 0, 0); position: (0, 0, -1); material: wall }";
    // A blended wall is drawn after the grate, whatever order the compiler chooses.
    for blend in ["off", "alpha"] {
        for [first, second] in [[grate, wall], [wall, grate]] {
            let script = format!(
                "{}texture holes \"grate.png\"
                 material grate {{ shading: unlit; texture: holes }}
                 material wall {{ shading: unlit; color: #0000ff; blend: {blend} }}
                 {first}\n{second}",
                head_on("rgb888")
            );
            let expected = RgbImage::from_fn(64, 64, |x, y| match (x < 32) == (y < 32) {
                true => Rgb([0, 0, 255]),
                false => Rgb([255, 0, 0]),
            });
            let scene = Scene::with_assets(&script, &assets);
            Likeness::SAME.assert(&expected, &scene.picture(), blend);
        }
    }
}
