//! `rastrum new`.

mod starter;

use crate::board::Board;
use crate::output::{print, write_new};
use crate::scene::has_extension;
use anyhow::{Result, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct New {
    /// The script to write; .scene is added to a name that lacks it
    #[arg(default_value = "main.scene")]
    file: PathBuf,

    /// Suit it to the display and the inputs of a ready board or a board file
    #[arg(long)]
    board: Option<PathBuf>,
}

impl New {
    pub fn run(mut self) -> Result<()> {
        let board = self.board.as_deref().map(Board::find).transpose()?;
        let name = self.file.to_string_lossy();
        let is_folder = self.file.file_name().is_none() || name.ends_with(std::path::is_separator);
        ensure!(
            !is_folder,
            "{name} is a folder: name the script, such as main.scene"
        );
        if !has_extension(&self.file, "scene") {
            self.file.as_mut_os_string().push(".scene");
        }
        write_new(&self.file, starter::script(board.as_ref())?.as_bytes())?;
        let file = self.file.display();
        let option = self
            .board
            .map(|board| format!(" --board {}", board.display()));
        let option = option.unwrap_or_default();
        print(format!(
            "Wrote {file}. See it with: rastrum view {file}{option}"
        ))
    }
}
