//! Draws a scene of the benchmark with embedded-3dgfx, counted as Rastrum's firmware is.
//!
//! Its job is the texture in RGB565, a byte for the number of frames, and the scene's name,
//! which a zero ends.

#![no_std]
#![no_main]

#[path = "../../../../firmware/src/bin/qemu/clock.rs"]
mod clock;
#[path = "../../../../firmware/src/bin/harness/report.rs"]
mod report;
mod scenes;
mod screen;
mod shapes;
#[path = "../../../../firmware/src/bin/harness/stopwatch.rs"]
mod stopwatch;

use core::{ffi::CStr, slice};
use cortex_m_rt::STACK_PAINT_VALUE as STACK_PAINT;
use embedded_3dgfx::prelude::*;
use embedded_graphics::pixelcolor::{Rgb565, raw::RawU16};
use embedded_graphics::prelude::RgbColor;
use nalgebra::Point3;
use rastrum_firmware::emulated::MPS2;
use report::Report;
use scenes::{Scene, Shapes};
use screen::{HEIGHT, Screen, WIDTH};
use stopwatch::Stopwatch;

const TEXTURE_SIDE: usize = 64;
const TEXELS: usize = TEXTURE_SIDE * TEXTURE_SIDE;
/// Enough for all that faces the camera in crowd.
const MAX_COMMANDS: usize = 8192;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut TEXTURE: [Rgb565; TEXELS] = [Rgb565::BLACK; TEXELS];

    // SAFETY: the region is RAM on this board, outside all that the linker places.
    let job = unsafe { slice::from_raw_parts(MPS2.job.start as *const u8, MPS2.job.len()) };
    let (texels, rest) = job.split_at(2 * TEXELS);
    for (texel, &bits) in TEXTURE.iter_mut().zip(bytemuck::cast_slice(texels)) {
        *texel = RawU16::new(bits).into();
    }
    let (frame_count, name) = (rest[0], CStr::from_bytes_until_nul(&rest[1..]).unwrap());

    let mut textures = TextureManager::<1>::new();
    let side = TEXTURE_SIDE as u32;
    let texture = textures.add_texture(Texture::new(TEXTURE, side, side));
    let shapes = Shapes::new();
    let mut scene = Scene::new(name.to_bytes(), &shapes, texture.unwrap());
    play(&mut scene, &textures, frame_count);
    semihosting::process::exit(0)
}

fn play(scene: &mut Scene, textures: &TextureManager<1>, frame_count: u8) {
    let mut engine = K3dengine::new(WIDTH as u16, HEIGHT as u16);
    engine.camera.set_position(Point3::new(0.0, 0.0, 4.0));
    engine.camera.set_target(Point3::origin());
    engine.camera.set_fovy(45f32.to_radians());
    engine.camera.set_near_far(1.0, 30.0);
    let mut screen = Screen([0; WIDTH * HEIGHT]);
    let mut frame = FrameCtx {
        zbuffer: &mut [Z_MAX_VALUE; WIDTH * HEIGHT],
        width: WIDTH,
        height: HEIGHT,
    };
    let mut commands = CommandBuffer::<MAX_COMMANDS>::new();
    let mut report = Report::create();
    for time in 0..frame_count {
        let mut stopwatch = Stopwatch::start();
        screen.0.fill(0);
        let meshes = scene.at(time.into());
        engine.record(meshes, &mut commands, None).unwrap();
        let drawn = match scene.is_textured() {
            true => {
                engine.execute_with_textures(&mut screen, &mut frame, &commands, textures, None)
            }
            false => engine.execute(&mut screen, &mut frame, &commands, None),
        };
        drawn.unwrap();
        stopwatch.paused(|| report.send(bytemuck::cast_slice(&screen.0)));
        report.send_cost(stopwatch.stop(), 0);
    }
}
