//! `rastrum view`.
//!
//! Three threads keep it responsive: one compiles, one draws, and the first tends the window.

mod chrome;
mod input;
mod load;
mod sight;
mod simulator;
mod window;

use super::options::{FrameOptions, Source};
use crate::board::Board;
use crate::output::print;
use anyhow::Result;
use chrome::Screen;
use input::{Command, Input};
use load::{Loaded, News};
use simulator::{Reply, Simulator};
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

/// The window waits this long for the first scene, so as to open at its size.
const PATIENCE: Duration = Duration::from_millis(500);

/// The least time between two frames.
const FRAME: Duration = Duration::from_micros(16_667);

/// The most time between two frames. The window is not told when it has been uncovered.
const IDLE: Duration = Duration::from_millis(100);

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

/// What the drawing thread hears from the other two.
enum Event {
    Input(Input),
    News(News),
}

impl View {
    pub fn run(self) -> Result<()> {
        self.ensure_names_exist()?;
        let simulator = Simulator::new(&self.source.file, &self.frame, self.zoom);
        let (sender, events) = channel();
        let news = sender.clone();
        let tell = move |what| news.send(Event::News(what)).is_ok();
        let first_load = load::keep_loading(self.source, self.frame, tell)?;
        let _ = first_load.recv_timeout(PATIENCE);

        let (display, screens) = sync_channel(1);
        let drawing = thread::spawn(move || play(simulator, &events, &display));
        let tell = |input| drop(sender.send(Event::Input(input)));
        let shown = window::show(screens, tell);
        tell(Input::Command(Command::Quit));
        if shown.is_err() {
            // With no window, the terminal alone can tell of a fault in the scene.
            let _ = first_load.recv();
        }
        let played = drawing.join();
        shown.and(played.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }

    /// No saving mends a slip on the command line, so that ends the command.
    fn ensure_names_exist(&self) -> Result<()> {
        if let Some(board) = self.source.board.as_ref().filter(|name| !name.exists()) {
            Board::find(board)?;
        }
        if !self.source.file.exists() {
            self.source.load()?;
        }
        Ok(())
    }
}

/// Draws screens until the user has had enough.
fn play(
    mut simulator: Simulator,
    events: &Receiver<Event>,
    display: &SyncSender<Screen>,
) -> Result<()> {
    let (start, mut loaded) = (Instant::now(), Loaded::blank()?);
    'scenes: loop {
        let subject = loaded.open();
        let mut waited_for = None;
        loop {
            for event in waited_for.take().into_iter().chain(events.try_iter()) {
                match event {
                    Event::Input(input) => match simulator.handle(&subject, input)? {
                        Some(Reply::Print(line)) => print(line)?,
                        Some(Reply::Quit) => return Ok(()),
                        None => {}
                    },
                    Event::News(News::Compiling) => simulator.await_scene(),
                    Event::News(News::Progress(task, percent)) => {
                        simulator.await_task(task, percent)
                    }
                    Event::News(News::Failed(message)) => simulator.fail(message),
                    Event::News(News::Loaded(next)) => {
                        loaded = *next;
                        simulator.welcome(&loaded.open())?;
                        continue 'scenes;
                    }
                }
            }
            let began = Instant::now();
            let screen = simulator.screen(&subject, began - start)?;
            if display.send(screen).is_err() {
                return Ok(());
            }
            thread::sleep(FRAME.saturating_sub(began.elapsed()));
            if !simulator.is_moving() {
                waited_for = events.recv_timeout(IDLE).ok();
            }
        }
    }
}
