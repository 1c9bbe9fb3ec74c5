//! From a script's text to its syntax tree.

pub mod ast;
mod build;
mod faults;
mod include;
pub mod tokens;

pub use include::{Texts, parse_whole};

use crate::diagnostic::{Report, Span};
use crate::limits::MAX_SCRIPT_BYTES;
use grammar::{Grammar, Rule};
use pest::Parser;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The items of a script, or `None` after reporting its faults.
pub fn parse<'a>(text: &'a str, report: &mut Report) -> Option<Vec<ast::Item<'a>>> {
    parse_at(text, 0, report)
}

/// The same for a script whose spans start at `origin`.
pub fn parse_at<'a>(
    text: &'a str,
    origin: usize,
    report: &mut Report,
) -> Option<Vec<ast::Item<'a>>> {
    if origin + text.len() > MAX_SCRIPT_BYTES {
        let most = MAX_SCRIPT_BYTES >> 20;
        report.error(
            Span::NONE,
            format!("the script, with all that it includes, is larger than {most} MiB"),
        );
        return None;
    }
    faults::ensure_shallow(text, origin, report)?;
    let parsed = Grammar::parse(Rule::script, text).ok();
    let Some(script) = parsed.and_then(|mut pairs| pairs.next()) else {
        report.error(Span::NONE, "the script is too intricate to read");
        return None;
    };
    faults::ensure_none(&script, text, origin, report)?;
    Some(build::Piece::new(script, origin).items())
}

fn span(pair: &Pair<'_>) -> Span {
    let (start, end) = (pair.as_span().start(), pair.as_span().end());
    Span { start, end }
}
