//! Turns the player and a pack into an image, and brings it to a board.

pub mod drive;
pub mod espflash;
mod player;
pub mod uf2;

pub use player::Player;

use anyhow::{Result, bail};

/// The one of `found`, which are `things`. Among several, only the user's `option` chooses.
fn only_one(mut found: Vec<String>, things: &str, option: &str) -> Result<Option<String>> {
    found.sort();
    if found.len() > 1 {
        let choices = found
            .iter()
            .map(|each| format!("\n  {option} {}", quoted(each)));
        bail!(
            "there are {} {things}; choose one:{}",
            found.len(),
            String::from_iter(choices)
        );
    }
    Ok(found.pop())
}

/// `word` as it is typed in a command.
pub fn quoted(word: &str) -> String {
    match word.contains(char::is_whitespace) {
        true => format!("\"{word}\""),
        false => word.to_owned(),
    }
}
