//! The command line: one file for each subcommand.

mod boards;
mod build;
mod check;
mod completions;
mod emulate;
mod flash;
mod fmt;
mod new;
mod options;
mod pick;
mod render;
mod trace;
mod view;

use clap::Parser;
use std::process::ExitCode;

/// A 3D renderer for microcontroller displays.
///
/// FILE is a .scene script, a compiled .rpak, or a model file, which is shown framed and lit.
#[derive(Parser)]
#[command(name = "rastrum", version, arg_required_else_help = true)]
enum Command {
    /// Write a script to start from
    New(new::New),
    /// Show a scene in a window, and reload it on each save
    View(view::View),
    /// Draw a frame to a PNG, or an animation to a GIF
    Render(render::Render),
    /// Trace a frame to a PNG, with soft shadows, reflection and refraction
    Trace(trace::Trace),
    /// Report a scene's errors, and the flash and RAM that it needs
    Check(check::Check),
    /// Compile a scene to a pack, which firmware reads in place
    Build(build::Build),
    /// Draw a frame with real firmware under QEMU, and report its cost
    Emulate(emulate::Emulate),
    /// Put a scene on a board, or write the file that does
    Flash(flash::Flash),
    /// List the ready boards, or print one's file
    Boards(boards::Boards),
    /// Tell what lies under a pixel
    Pick(pick::Pick),
    /// Lay scripts out in the standard way
    Fmt(fmt::Fmt),
    /// Print the script with which a shell completes this command
    Completions(completions::Completions),
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let outcome = match Command::parse() {
        Command::View(view) => view.run(),
        Command::Render(render) => render.run(),
        Command::Trace(trace) => trace.run(),
        Command::Check(check) => check.run(),
        Command::Build(build) => build.run(),
        Command::Emulate(emulate) => emulate.run(),
        Command::Flash(flash) => flash.run(),
        Command::Boards(boards) => boards.run(),
        Command::Pick(pick) => pick.run(),
        Command::New(new) => new.run(),
        Command::Fmt(fmt) => fmt.run(),
        Command::Completions(completions) => completions.run(),
    };
    match outcome.map_err(anyhow::Error::downcast::<clap::Error>) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Ok(bad_usage)) => bad_usage.exit(),
        Err(Err(error)) => {
            crate::scene::print_error(&error);
            ExitCode::FAILURE
        }
    }
}

/// An error with the exit status of bad usage, for options that are wrong only together.
fn bad_usage(message: &str) -> anyhow::Error {
    let kind = clap::error::ErrorKind::ArgumentConflict;
    clap::Error::raw(kind, format!("{message}\n")).into()
}
