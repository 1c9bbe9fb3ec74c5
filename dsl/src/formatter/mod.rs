//! Formats a script. Only the space between its tokens changes, and `;`s that end nothing.

mod breaks;
mod layout;
mod tokens;

use crate::diagnostic::{CompileError, Report, SourceFile, Span};
use crate::files::{self, Saved};
use crate::syntax;

/// The file `bytes` in the standard layout, with the encoding and the line ending that it has.
/// Diagnostics call it `name`.
///
/// # Errors
///
/// If it is not a script, or has a fault of syntax.
pub fn format_script(name: &str, bytes: &[u8]) -> Result<Vec<u8>, CompileError> {
    let mut report = Report::default();
    let formatted = format(name, bytes, &mut report);
    formatted.ok_or_else(|| CompileError::new(report.into_diagnostics(), Vec::new()))
}

fn format(name: &str, bytes: &[u8], report: &mut Report) -> Option<Vec<u8>> {
    let refuse = |report: &mut Report, reason| {
        report.error(Span::NONE, format!("cannot format `{name}`: {reason}"));
        None
    };
    let Some(text) = files::decode(bytes) else {
        return refuse(report, "it is not a text file");
    };
    let script = SourceFile::new(name, text);
    report.set_script(script.clone());
    syntax::parse(&script.text, report)?;
    let text = layout::write(&breaks::tidied(&tokens::of(&script.text)));
    let encoded = Saved::of(bytes).and_then(|saved| saved.encode(&text));
    encoded.or_else(|| {
        refuse(
            report,
            "its encoding would lose characters; save it as UTF-8",
        )
    })
}
