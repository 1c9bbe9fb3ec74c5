//! `rastrum view`.

mod screen;
mod watch;

use super::options::{FrameOptions, Source};
use super::pick::Answer;
use crate::Scene;
use crate::board::Board;
use crate::output::{note, print};
use crate::scene::print_error;
use anyhow::Result;
use rastrum_core::Number;
use rastrum_dsl::CompileError;
use screen::Screen;
use std::time::{Instant, SystemTime};
use watch::Watch;

#[derive(clap::Args)]
pub struct View {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    frame: FrameOptions,

    /// Window pixels for each display pixel, 1 to 16 [default: as many as fit 960x720]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16))]
    zoom: Option<u8>,
}

impl View {
    pub fn run(self) -> Result<()> {
        let mut watch = Watch::default();
        let mut scene = self.load(&mut watch)?;
        let mut screen = Screen::open(display_size(&scene), self.zoom)?;
        let clock = Instant::now();
        while let Some(next) = self.play(&scene, &mut screen, &mut watch, clock)? {
            scene = next;
            if display_size(&scene) != screen.picture_size() {
                screen = Screen::open(display_size(&scene), self.zoom)?;
            }
        }
        Ok(())
    }

    /// Shows `scene` until a good one replaces it, or the window is closed.
    fn play(
        &self,
        scene: &Scene,
        screen: &mut Screen,
        watch: &mut Watch,
        clock: Instant,
    ) -> Result<Option<Scene>> {
        let shot = self.frame.shot(scene)?;
        let file = self.source.file.display();
        let mut state = file.to_string();
        screen.set_title(&format!("{state} - Rastrum"));
        while screen.is_open() {
            let elapsed = Number::saturating_from_num(clock.elapsed().as_secs_f64());
            let time = self.frame.time.saturating_add(elapsed);
            screen.show(&shot.draw(time)?)?;
            if let Some(pixel) = screen.take_click() {
                let answer = Answer::find(&shot, time, pixel)?;
                print(&answer)?;
                screen.set_title(&format!("{state} - {answer} - Rastrum"));
            }
            if !watch.poll() {
                continue;
            }
            match self.load(watch) {
                Ok(next) => {
                    note!("Reloaded {file}");
                    return Ok(Some(next));
                }
                Err(error) => {
                    print_error(&error);
                    state = format!("{file} (error: see the terminal)");
                    screen.set_title(&format!("{state} - Rastrum"));
                }
            }
        }
        Ok(None)
    }

    /// Loads a scene that suits the options. Even if that fails, `watch` follows its files.
    fn load(&self, watch: &mut Watch) -> Result<Scene> {
        let start = SystemTime::now();
        let scene = self.source.load_numbered();
        let inputs = match &scene {
            Ok(scene) => Some(&scene.inputs[..]),
            Err(error) => error.downcast_ref().map(CompileError::inputs),
        };
        let inputs = inputs.into_iter().flatten().chain([&self.source.file]);
        let board_file = self
            .source
            .board
            .iter()
            .filter(|board| !Board::is_ready(board));
        watch.follow(inputs.chain(board_file).cloned(), start);
        let scene = scene?;
        self.frame.shot(&scene)?;
        Ok(scene)
    }
}

fn display_size(scene: &Scene) -> (u16, u16) {
    let display = scene.pack().display();
    (display.width, display.height)
}
