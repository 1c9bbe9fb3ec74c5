use super::*;
use embedded_graphics::framebuffer::{Framebuffer, buffer_size};
use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::raw::{LittleEndian, RawU16};
use rastrum_dsl::Compiler;

type Screen =
    Framebuffer<Rgb565, RawU16, LittleEndian, 320, 240, { buffer_size::<Rgb565>(320, 240) }>;

const SCRIPT: &str = r#"
camera { position: (0, 11000, 15000); look_at: (0, -1000, 0) }
directional_light { direction: (-1, -3, -1) }
model "plot.obj" { rotate: (0, 25, 0); crease: 180; material { two_sided: true } }
"#;

fn reading(column: usize, row: usize) -> i16 {
    (1500.0 * (column as f64 / 4.0).sin() * (row as f64 / 5.0).cos()) as i16
}

/// The last rows of readings as a model file, drawn by a script.
fn expected(first_row: usize) -> Screen {
    let mut obj = String::new();
    for (row, column) in (0..SIDE * SIDE).map(|index| (index / SIDE, index % SIDE)) {
        let [x, z] = [column, row].map(|index| (index as f64 - 11.5) * f64::from(SPACING));
        let y = reading(column, first_row + row);
        let color = color_of(y);
        obj += &format!("v {x} {y} {z} {} {} {}\n", color.r(), color.g(), color.b());
        if row > 0 && column > 0 {
            let (left, right) = (SIDE + 2, SIDE + 1);
            obj += &format!("f -{left} -2 -{right}\nf -{right} -2 -1\n");
        }
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("plot.obj"), obj).unwrap();
    let compiled = Compiler::new().compile_source("plot.scene", SCRIPT, folder.path());
    let (compiled, mut memory) = (compiled.unwrap(), vec![0; 100_000]);
    let mut renderer = Renderer::new(compiled.pack(), &mut memory).unwrap();
    let mut screen = Screen::new();
    let Ok(()) = renderer.draw(Number::ZERO, &mut screen);
    screen
}

#[test]
fn the_display_gets_what_a_script_makes_of_the_latest_readings() {
    let (mut plot, mut screen) = (Plot::EMPTY, Screen::new());
    for row in 0..SIDE + 5 {
        plot.push(core::array::from_fn(|column| reading(column, row)));
        let Ok(()) = plot.draw(&mut screen, Number::from_num(25));
    }
    let (expected, mut drawn, mut wrong) = (expected(5), 0, 0);
    for point in screen.bounding_box().points() {
        let [a, b] = [&screen, &expected].map(|screen| screen.pixel(point).unwrap());
        let steps = [(a.r(), b.r()), (a.g(), b.g()), (a.b(), b.b())].map(|(a, b)| a.abs_diff(b));
        drawn += usize::from(b != Rgb565::BLACK);
        wrong += usize::from(steps.into_iter().any(|steps| steps > 1));
    }
    assert!(drawn > 20_000 && wrong < drawn / 100, "{wrong} of {drawn}");
}
