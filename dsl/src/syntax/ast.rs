//! The syntax tree. It borrows its words from the script's text.

use crate::diagnostic::Span;
use rastrum_core::format::Operation;

/// A name, or the content of a string.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug)]
pub enum Item<'a> {
    Property(Assignment<'a>),
    Let(Assignment<'a>),
    Param(Assignment<'a>, Option<Range<'a>>),
    Repeat(Repeat<'a>),
    Block(Block<'a>),
}

#[derive(Debug)]
pub struct Assignment<'a> {
    pub name: Word<'a>,
    pub value: Expression<'a>,
}

#[derive(Debug)]
pub struct Range<'a> {
    pub start: Expression<'a>,
    pub end: Expression<'a>,
}

impl Range<'_> {
    pub fn span(&self) -> Span {
        self.start.span.to(self.end.span)
    }
}

#[derive(Debug)]
pub struct Repeat<'a> {
    pub counter: Word<'a>,
    pub range: Range<'a>,
    pub items: Vec<Item<'a>>,
}

#[derive(Debug)]
pub struct Block<'a> {
    pub kind: Word<'a>,
    pub name: Option<Word<'a>>,
    pub file: Option<Word<'a>>,
    pub items: Vec<Item<'a>>,
}

#[derive(Debug)]
pub struct Expression<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form<'a> {
    /// A literal, and the unit that follows it.
    Number(f64, Option<Word<'a>>),
    /// What follows a `#`.
    Color(&'a str),
    Name(&'a str),
    /// What stands between quotes.
    Text(&'a str),
    Negation(Box<Expression<'a>>),
    /// Operations from left to right. Being flat, a long sum needs no deep recursion.
    Chain(Box<Expression<'a>>, Vec<(Operation, Expression<'a>)>),
    Call(Word<'a>, Vec<Expression<'a>>),
    Tuple(Vec<Expression<'a>>),
    List(Vec<Expression<'a>>),
}
