//! `rastrum view`.

mod screen;
mod watch;

use super::options::{FrameOptions, Source};
use crate::output::note;
use crate::scene::print_error;
use crate::{Scene, Shot};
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
        let shot = self.shot(scene)?;
        let file = self.source.file.display();
        screen.set_title(&format!("{file} - Rastrum"));
        while screen.is_open() {
            let elapsed = Number::saturating_from_num(clock.elapsed().as_secs_f64());
            screen.show(&shot.draw(self.frame.time.saturating_add(elapsed))?)?;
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
                    screen.set_title(&format!("{file} (error: see the terminal) - Rastrum"));
                }
            }
        }
        Ok(None)
    }

    /// Loads a scene that suits the options. Even if that fails, `watch` follows its files.
    fn load(&self, watch: &mut Watch) -> Result<Scene> {
        let start = SystemTime::now();
        let scene = self.source.load();
        let inputs = match &scene {
            Ok(scene) => Some(&scene.inputs[..]),
            Err(error) => error.downcast_ref().map(CompileError::inputs),
        };
        let inputs = inputs.into_iter().flatten().chain([&self.source.file]);
        watch.follow(inputs.cloned(), start);
        let scene = scene?;
        self.shot(&scene)?;
        Ok(scene)
    }

    fn shot<'a>(&self, scene: &'a Scene) -> Result<Shot<'a>> {
        Shot::on_host(scene.pack(), self.frame.ram)?.with_params(&self.frame.settings)
    }
}

fn display_size(scene: &Scene) -> (u16, u16) {
    let display = scene.pack().display();
    (display.width, display.height)
}
