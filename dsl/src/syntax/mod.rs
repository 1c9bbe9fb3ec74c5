//! From a script's text to its syntax tree.

pub mod ast;
mod build;
mod faults;
pub mod tokens;

use crate::diagnostic::{Report, Span};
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
    faults::report_deep_nesting(text, report);
    report.ensure_clean()?;
    let parsed = Grammar::parse(Rule::script, text).ok();
    let Some(script) = parsed.and_then(|mut pairs| pairs.next()) else {
        report.error(Span::NONE, "the script is too intricate to read");
        return None;
    };
    faults::report_all(&script, text, report);
    report.ensure_clean()?;
    Some(build::items(script))
}

fn span(pair: &Pair<'_>) -> Span {
    let (start, end) = (pair.as_span().start(), pair.as_span().end());
    Span { start, end }
}
