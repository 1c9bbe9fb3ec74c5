//! Flat ground in perspective, against the closed form of its outline.

use glam::{DMat3, DVec3, dvec3};
use image::RgbImage;
use rastrum_tests::compare::{BLACK, Likeness, WHITE, drawn_pixels};
use rastrum_tests::random::{Random, for_seeds};
use rastrum_tests::scene::{Moment, Scene};
use rastrum_tests::sketch::{Camera, Mesh, Projection};

const WIDTH: u32 = 120;
const HEIGHT: u32 = 90;
const FOV: f64 = 60.0;

/// Pixel centres that lie closer than this to the outline, in pixels, may go either way.
const MARGIN: f64 = 0.25;

fn camera(position: DVec3, look_at: DVec3, near: f64, far: f64) -> Camera {
    Camera {
        position,
        look_at,
        up: DVec3::Y,
        projection: Projection::Perspective(FOV),
        near,
        far,
        fitted: false,
    }
}

fn script(camera: &Camera, ground: &str) -> String {
    let camera = camera.to_script();
    format!(
        "display {{ size: ({WIDTH}, {HEIGHT}) }}
         material white {{ shading: unlit }}
         {camera}{ground}"
    )
}

/// Asserts that `actual` shows the convex polygon `rim`, which lies in y = 0 below the camera and
/// runs counter-clockwise from above.
#[track_caller]
fn assert_shows_ground(actual: &RgbImage, camera: &Camera, rim: &[DVec3], case: &str) {
    // Each limit is a plane through the eye, and so a straight line on the screen.
    let (eye, axes) = (camera.position, camera.axes());
    let ends = rim.iter().zip(rim.iter().cycle().skip(1));
    let edges = ends.map(|(&from, &to)| (to - eye).cross(from - eye));
    let beyond = |depth: f64| DVec3::Y * depth - axes.z_axis * eye.y;
    let lines: Vec<DVec3> = edges
        .chain([beyond(camera.near), -beyond(camera.far)])
        .map(|normal| axes.transpose() * normal)
        .map(|line| line / line.truncate().length())
        .collect();

    let (half_width, half_height) = (f64::from(WIDTH) / 2.0, f64::from(HEIGHT) / 2.0);
    let focal_length = half_height / (FOV / 2.0).to_radians().tan();
    let expected = RgbImage::from_fn(WIDTH, HEIGHT, |x, y| {
        let [right, down] = [x, y].map(|at| f64::from(at) + 0.5);
        let ray = dvec3(right - half_width, half_height - down, -focal_length);
        let distances = lines.iter().map(|line| line.dot(ray));
        match distances.fold(f64::INFINITY, f64::min) {
            inside if inside > MARGIN => WHITE,
            inside if inside < -MARGIN => BLACK,
            _ => actual[(x, y)],
        }
    });
    assert!(drawn_pixels(&expected) > 200, "{case}: little is in view");
    Likeness::SAME.assert(&expected, actual, case);
}

fn turned(point: DVec3, degrees: f64) -> DVec3 {
    DMat3::from_rotation_y(degrees.to_radians()) * point
}

#[test]
fn ground_with_a_corner_behind_the_camera_stays_whole_through_a_turn() {
    for (side, fitted) in [(10.0, false), (10.0, true), (400.0, false), (400.0, true)] {
        let mut camera = camera(dvec3(0.5, 1.0, 2.0), DVec3::ZERO, 0.1, 500.0);
        camera.fitted = fitted;
        let ground =
            format!("plane {{ size: ({side}, {side}); material: white; rotate: (0, time, 0) }}");
        let scene = Scene::new(&script(&camera, &ground));
        for degrees in (0..360).step_by(3).map(f64::from) {
            let corner = dvec3(side / 2.0, 0.0, side / 2.0);
            let rim = [0.0, 90.0, 180.0, 270.0].map(|quarter| turned(corner, degrees + quarter));
            let actual = scene.picture_at(Moment::at(degrees));
            assert_shows_ground(&actual, &camera, &rim, &format!("at {degrees} degrees"));
        }
    }
}

/// Draws each triangle of a fan alone, and asserts that together they tile its outline.
fn check_fan(random: &mut Random, radius: f64, camera: &Camera) {
    // On this grid the compiler keeps positions exactly.
    let snap = |point: DVec3| (point * 1024.0 / radius).round() * radius / 1024.0;
    let count = random.integer(5..=12) as usize;
    let spoke = |index| {
        let degrees = (index as f64 + random.number(0.0..0.5)) * 360.0 / count as f64;
        snap(turned(DVec3::X * radius, degrees))
    };
    let rim: Vec<DVec3> = (0..count).map(spoke).collect();
    let hub = snap(random.vector(-0.4..0.4).with_y(0.0));

    // The hidden triangles stay in the model, facing down, so that its bounds never change.
    let draw = |shown: &dyn Fn(usize) -> bool| {
        let triangle = |index| match (index + 1) % count {
            next if shown(index) => [count, index, next],
            next => [count, next, index],
        };
        let corners = rim.iter().copied().chain([hub]);
        let fan = Mesh::bare(corners, (0..count).map(triangle).collect());
        let script = script(camera, "model \"model.obj\" { material: white }");
        Scene::with_model(&script, &fan.to_obj())
    };

    let whole = draw(&|_| true);
    let mut tiled = RgbImage::new(WIDTH, HEIGHT);
    for index in 0..count {
        let part = draw(&|other| other == index).picture();
        for (x, y, &pixel) in part.enumerate_pixels().filter(|(.., p)| **p != BLACK) {
            assert_eq!(tiled[(x, y)], BLACK, "triangle {index} redraws ({x}, {y})");
            tiled[(x, y)] = pixel;
        }
    }
    assert_shows_ground(&tiled, camera, &rim, "the triangles, one by one");
    Likeness::SAME.assert(&tiled, &whole.picture(), "the whole fan");
}

/// A camera that looks down at the hub from `distance` away.
fn overlooking(random: &mut Random, distance: f64) -> Camera {
    let slope = random.number(25.0..80.0).to_radians();
    let toward = turned(
        dvec3(slope.cos(), slope.sin(), 0.0),
        random.number(0.0..360.0),
    );
    camera(toward * distance, DVec3::ZERO, 0.25, 64.0)
}

#[test]
fn fan_in_full_view_covers_each_pixel_once() {
    for_seeds(30, |random| {
        let camera = overlooking(random, 5.0);
        check_fan(random, 2.0, &camera);
    });
}

#[test]
fn fan_cut_by_the_near_and_far_planes_covers_each_pixel_once() {
    for_seeds(30, |random| {
        let mut camera = overlooking(random, 3.0);
        camera.near = random.number(2.5..2.9);
        camera.far = random.number(3.3..4.0);
        check_fan(random, 4.0, &camera);
    });
}

#[test]
fn fan_that_reaches_far_outside_the_screen_covers_each_pixel_once() {
    for_seeds(60, |random| {
        let camera = overlooking(random, 2.0);
        let radius = random.pick(&[4.0, 32.0, 512.0]);
        check_fan(random, radius, &camera);
    });
}
