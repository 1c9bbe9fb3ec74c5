//! Gradients and the sky.

use super::*;

#[test]
fn a_gradient_runs_from_the_top_edge_to_the_bottom_one() {
    let (top, bottom) = (dvec3(0.1, 0.9, 1.0), dvec3(1.0, 0.2, 0.0));
    for (format, tolerance) in [("rgb888", 1.0), ("rgb565", 8.0)] {
        for height in [1, 2, 37, 700] {
            let scene = Scene::new(&format!(
                "display {{ size: (3, {height}); format: {format} }}
                 world {{ background: gradient(rgb(0.1, 0.9, 1 + time), rgb(1, 0.2, 0)) }}"
            ));
            for (_, y, &pixel) in scene.picture().enumerate_pixels() {
                let share = (f64::from(y) + 0.5) / f64::from(height);
                assert_color(pixel, top.lerp(bottom, share), tolerance);
            }
        }
    }
}

#[test]
fn a_sky_shows_what_each_ray_meets() {
    for_seeds(8, |random| {
        let mut sketch = polished(random);
        sketch.sky = Some(images::cube_map(random));
        sketch.camera.position = random.vector(-1.0..1.0).normalize() * 6.0;
        sketch.camera.projection = Projection::Perspective(random.number(40.0..110.0));
        sketch.camera.fitted = random.one_in(2);
        sketch.resize(random.pick(&[1.0, 0.02, 300.0]));
        assert_like_cast(Likeness::TEXTURED, &sketch, &sketch);
    });
}

#[test]
fn fog_and_clip_planes_leave_the_sky_alone() {
    let random = &mut Random::new(0);
    let mut sketch = Sketch::seeded(random);
    (sketch.sky, sketch.nodes) = (Some(images::cube_map(random)), Vec::new());
    sketch.fog = Some(Fog::seeded(random, FogMode::Exp));
    sketch.clip_planes = vec![ClipPlane::seeded(random, 0.0)];
    assert_like_cast(Likeness::TEXTURED, &sketch, &sketch);
}
