//! The picture is that of an exact test of depth.

use super::*;
use image::Rgb;
use rastrum_core::{Event, Inspector, Number, Renderer};
use rastrum_tests::scene::{dirty_memory, next_frame};
use std::collections::HashMap;
use std::sync::Mutex;

/// Looks down z at 16 by 12 pixels of one unit each.
fn flat_view(method: &str) -> String {
    format!(
        "display {{ size: (16, 12); format: rgb888 }}
         world {{ visibility: {method} }}
         camera {{ position: (0, 0, 20); look_at: (0, 0, 0); near: 1; far: 40
                   projection: orthographic; height: 12 }}
         material red {{ shading: unlit; color: #ff0000 }}
         material green {{ shading: unlit; color: #00ff00 }}\n"
    )
}

#[test]
fn the_picture_is_the_depth_buffers() {
    for_seeds(24, |random| {
        let mut sketch = tangle(random, [160, 120]);
        sketch
            .clip_planes
            .extend(random.one_in(3).then(|| ClipPlane::seeded(random, 0.7)));
        sketch.sky = random.one_in(4).then(|| images::cube_map(random));
        sketch.visibility = Some(Visibility::Zbuffer);
        let expected = sketch.picture();
        assert!(drawn_pixels(&expected) > 500);
        let [painter, warnock] = METHODS.map(|(method, _)| {
            sketch.visibility = Some(method);
            sketch.picture()
        });
        Likeness::SAME.assert(&painter, &warnock, "painter and warnock");
        // The buffer's 16 bits can misjudge a pixel where surfaces meet.
        Likeness::new(0.999, 0).assert(&expected, &painter, "zbuffer and painter");
    });
}

#[test]
fn painter_shows_what_is_behind_the_holes_of_a_cut_out() {
    for_seeds(6, |random| {
        let mut sketch = tangle(random, [160, 120]);
        sketch.paper(random, Filter::Nearest, Mipmap::Off);
        sketch.retexture(|texture| images::veil(&mut texture.image));
        sketch.restyle(|material| material.alpha_cutoff = 0.5);
        let [expected, actual] = [Visibility::Zbuffer, Visibility::Painter].map(|method| {
            sketch.visibility = Some(method);
            sketch.picture()
        });
        assert!(drawn_pixels(&expected) > 300);
        Likeness::new(0.999, 0).assert(&expected, &actual, "zbuffer and painter");
    });
}

#[test]
fn faces_that_cross_are_split_where_they_meet() {
    for (_, method) in METHODS {
        let scene = Scene::new(&format!(
            "{}
             box {{ size: (30, 30, 0.01); rotate: (0, 20, 0); position: (3, 0, 0); material: red }}
             box {{ size: (30, 30, 0.01); rotate: (0, -20, 0); position: (3, 0, 0); material: green }}",
            flat_view(method)
        ));
        let picture = picture_in_any_memory(scene.pack(), Moment::default());
        for (x, _, &Rgb(color)) in picture.enumerate_pixels() {
            assert_eq!(color, if x < 11 { [255, 0, 0] } else { [0, 255, 0] });
        }
    }
}

#[test]
fn a_decal_is_before_the_face_that_it_lies_on() {
    for (_, method) in METHODS {
        let scene = Scene::new(&format!(
            "{}
             material label {{ shading: unlit; color: #0000ff; decal: 1 }}
             group {{
               rotate: (60, 20, 10)
               plane {{ size: (60, 60); material: red }}
               plane {{ size: (47, 53); rotate: (0, 33, 0); material: label }}
             }}",
            flat_view(method)
        ));
        let picture = picture_in_any_memory(scene.pack(), Moment::default());
        assert!(picture.pixels().all(|pixel| pixel.0 == [0, 0, 255]));
    }
}

#[test]
fn more_triangles_than_fit_meet_at_the_centre_of_a_pixel() {
    for (_, method) in METHODS {
        let scene = Scene::new(&format!(
            "{}
             cone {{ radius: 30; height: 9; segments: (300, 1); rotate: (90, 0, 0)
                     position: (0.5, 0.5, 0); material: red }}",
            flat_view(method)
        ));
        let picture = picture_in_any_memory(scene.pack(), Moment::default());
        assert!(picture.pixels().all(|pixel| pixel.0 == [255, 0, 0]));
    }
}

/// Panes that fill the view, at the depths 0 to 299 in a shuffled order: more than any room holds.
fn pile(random: &mut Random, method: &str, material: impl Fn(usize) -> &'static str) -> String {
    let mut depths = Vec::from_iter(0..300);
    random.shuffle(&mut depths);
    let pane = |depth: usize| {
        let (z, material) = (depth as f64 / -20.0, material(depth));
        format!("box {{ size: (40, 30, 0.01); position: (0, 0, {z}); material: {material} }}\n")
    };
    flat_view(method) + &String::from_iter(depths.into_iter().map(pane))
}

#[test]
fn the_nearest_of_more_layers_than_fit_shows() {
    for (_, method) in METHODS {
        let material = |depth| if depth == 0 { "green" } else { "red" };
        let scene = Scene::new(&pile(&mut Random::new(1), method, material));
        let picture = picture_in_any_memory(scene.pack(), Moment::default());
        assert!(picture.pixels().all(|pixel| pixel.0 == [0, 255, 0]));
    }
}

#[test]
fn painter_blends_more_layers_than_fit_from_back_to_front() {
    let material = |depth| match depth {
        0 => "blue_glass",
        1 | 3.. => "green_glass",
        2 => "red",
    };
    let scene = Scene::new(&format!(
        "{}
         material blue_glass {{ shading: unlit; color: #0000ff; blend: alpha; opacity: 0.5 }}
         material green_glass {{ shading: unlit; color: #00ff00; blend: alpha; opacity: 0.5 }}",
        pile(&mut Random::new(2), "painter", material)
    ));
    let picture = picture_in_any_memory(scene.pack(), Moment::default());
    let expected = image::RgbImage::from_pixel(16, 12, Rgb([64, 64, 128]));
    Likeness::new(1.0, 2).assert(&expected, &picture, "blue over green over red");
}

#[test]
fn painter_blends_panes_that_cross_in_the_order_of_each_pixel() {
    let scene = Scene::new(&format!(
        "{}
         material a {{ shading: unlit; color: #ff0000; blend: alpha; opacity: 0.5 }}
         material b {{ shading: unlit; color: #00ff00; blend: alpha; opacity: 0.5 }}
         box {{ size: (30, 30, 0.01); rotate: (0, 20, 0); material: a }}
         box {{ size: (30, 30, 0.01); rotate: (0, -20, 0); material: b }}",
        flat_view("painter")
    ));
    let color = |x, _| Rgb(if x < 8 { [128, 64, 0] } else { [64, 128, 0] });
    let picture = picture_in_any_memory(scene.pack(), Moment::default());
    let expected = image::RgbImage::from_fn(16, 12, color);
    Likeness::new(1.0, 2).assert(&expected, &picture, "each pane is in front on one side");
}

/// How often each pixel was written.
#[derive(Default)]
struct Writes(Mutex<HashMap<(u32, u32), usize>>);

impl Inspector for Writes {
    fn note(&self, event: Event) {
        if let Event::Pixels(y, columns) = event {
            let mut counts = self.0.lock().unwrap();
            columns.for_each(|x| *counts.entry((x as u32, y as u32)).or_default() += 1);
        }
    }
}

#[test]
fn warnock_writes_each_pixel_once() {
    for_seeds(16, |random| {
        let mut sketch = tangle(random, [160, 120]);
        sketch.visibility = Some(Visibility::Warnock);
        let scene = sketch.compile();
        let pack = scene.pack();
        for plan in [MemoryPlan::least(&pack), MemoryPlan::for_rows(&pack, 120)] {
            let (writes, mut memory) = (Writes::default(), dirty_memory(plan));
            let mut renderer = Renderer::with_plan(pack, plan, &mut memory).unwrap();
            renderer.set_inspector(&writes);
            let picture = next_frame(&mut renderer, Number::ZERO);
            let counts = writes.0.lock().unwrap();
            assert!(counts.len() > 500);
            for (x, y, pixel) in picture.enumerate_pixels() {
                let count = counts.get(&(x, y)).copied().unwrap_or(0);
                assert_eq!(count, usize::from(pixel.0 != [0; 3]), "at {x}, {y}");
            }
        }
    });
}

#[test]
fn the_report_of_culling_is_the_depth_buffers() {
    let desk = rastrum_tests::desk!();
    let [expected, painter, warnock] = ["zbuffer", "painter", "warnock"].map(|method| {
        let script = format!(
            "world {{ visibility: {method} }}
             repeat i in 0..2 {{ torus {{ segments: (40, 20); rotate: (70 * i, 0, 0) }} }}"
        );
        desk.write("tori.scene", script);
        desk.json("render tori.scene -o tori.png")["culled"].clone()
    });
    assert!(expected["back_face"].as_u64() > Some(500));
    assert_eq!([&painter, &warnock], [&expected; 2]);
}
