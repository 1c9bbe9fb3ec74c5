//! Draws into two buffers by turns, so that DMA sends one band while the next is drawn.

#![no_std]
#![no_main]

use embassy_futures::join::join;
use rastrum_core::{ByteOrder, Stage};
use static_cell::ConstStaticCell;

rastrum_core::include_scene!(mod scene);

const BAND_ROWS: u16 = 24;

struct Memory {
    stage: [u32; scene::STAGE_WORDS],
    scratch: [u32; scene::scratch_words(BAND_ROWS)],
    pixels: [[u32; scene::pixel_words(BAND_ROWS)]; 2],
}

static MEMORY: ConstStaticCell<Memory> = ConstStaticCell::new(Memory {
    stage: [0; _],
    scratch: [0; _],
    pixels: [[0; _]; _],
});

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let (mut panel, _) = board::init();
    panel.start();
    let memory = MEMORY.take();
    let mut stage = Stage::new(scene::pack(), &mut memory.stage).unwrap();
    let [mut front, mut back] = memory.pixels.each_mut();
    loop {
        let frame = stage.frame(board::time());
        let mut worker = frame.worker(BAND_ROWS, &mut memory.scratch).unwrap();
        panel.begin_frame(scene::WIDTH, scene::HEIGHT).await;
        let mut length = 0;
        for top in (0..scene::HEIGHT).step_by(BAND_ROWS.into()) {
            // `join` polls in order, so the transfer has started when drawing begins.
            let send = panel.send(&bytemuck::cast_slice(front)[..length]);
            let draw = async { worker.draw_band(top, back).unwrap().encode(ByteOrder::Big) };
            length = join(send, draw).await.1.len();
            (front, back) = (back, front);
        }
        panel.send(&bytemuck::cast_slice(front)[..length]).await;
    }
}
