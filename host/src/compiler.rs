//! The compiler as the command sets it up: with the user's cache, and a progress bar.

use crate::firmware::cache_folder;
use indicatif::{ProgressBar, ProgressStyle};
use rastrum_dsl::{Compiler, Progress};
use std::sync::Mutex;

/// The bar shows only on a terminal.
pub fn compiler() -> Compiler {
    compiler_telling(|_, _| {})
}

/// The same, and it tells `listener` of a task and each further per cent that is done of it.
pub fn compiler_telling(listener: impl Fn(&'static str, u64) + Send + Sync + 'static) -> Compiler {
    let shown = Mutex::new(None);
    quiet_compiler().on_progress(
        move |Progress {
                  task, done, total, ..
              }| {
            let Ok(mut shown) = shown.lock() else { return };
            let bar = shown.get_or_insert_with(|| bar(task, total));
            let percent = |done: u64| done.saturating_mul(100) / total.max(1);
            if done == 0 || percent(done) > percent(bar.position()) {
                listener(task, percent(done));
            }
            bar.set_position(done);
            if let Some(bar) = shown.take_if(|_| done == total) {
                bar.finish_and_clear();
            }
        },
    )
}

pub fn quiet_compiler() -> Compiler {
    match cache_folder() {
        Ok(folder) => Compiler::new().cache(folder.join("light")),
        Err(_) => Compiler::new(),
    }
}

fn bar(task: &'static str, total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}%, {eta} left");
    let style = style.expect("the template is valid").progress_chars("=> ");
    ProgressBar::new(total).with_style(style).with_message(task)
}
