//! A script as a row of tokens, comments included. Any text has one.

use crate::diagnostic::Span;

/// The words that start or join the parts of an item or a condition.
pub const KEYWORDS: [&str; 8] = [
    "let",
    "param",
    "repeat",
    "in",
    "if",
    "else",
    "include",
    "component",
];

const PAIRS: [&str; 7] = ["..", "<=", ">=", "==", "!=", "&&", "||"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name or a keyword.
    Word,
    /// With its unit.
    Number,
    Color,
    /// With its quotes.
    Text,
    /// Of either form, without the line's end.
    Comment,
    NewLine,
    /// An operator, a bracket or any other sign.
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
}

/// All of `text` but its spaces.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let is_space = |c: char| c != '\n' && (c.is_whitespace() || c == '\u{200B}');
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_space);
        let (kind, length) = first_token(rest)?;
        let start = text.len() - rest.len();
        let end = start + length;
        rest = &rest[length..];
        let (text, span) = (&text[start..end], Span { start, end });
        Some(Token { kind, text, span })
    })
}

fn first_token(text: &str) -> Option<(TokenKind, usize)> {
    let first = text.chars().next()?;
    let line_end = || text.find('\n').unwrap_or(text.len());
    let starts_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    Some(match first {
        '\n' => (TokenKind::NewLine, 1),
        '/' if text.starts_with("//") => (TokenKind::Comment, line_end()),
        '/' if text.starts_with("/*") => {
            let end = text[2..].find("*/").map_or(text.len(), |at| at + 4);
            (TokenKind::Comment, end)
        }
        '"' => match text[1..].find(['"', '\n']) {
            Some(at) if text[1 + at..].starts_with('"') => (TokenKind::Text, at + 2),
            _ => (TokenKind::Text, line_end()),
        },
        '#' => (TokenKind::Color, word_end(text, 1)),
        _ if starts_number(text.strip_prefix('.').unwrap_or(text)) => {
            (TokenKind::Number, number_end(text))
        }
        _ if is_in_word(first) => (TokenKind::Word, word_end(text, 0)),
        _ if PAIRS.iter().any(|pair| text.starts_with(pair)) => (TokenKind::Symbol, 2),
        _ => (TokenKind::Symbol, first.len_utf8()),
    })
}

fn is_in_word(character: char) -> bool {
    pest::unicode::XID_CONTINUE(character)
}

fn word_end(text: &str, from: usize) -> usize {
    text.len() - text[from..].trim_start_matches(is_in_word).len()
}

fn number_end(text: &str) -> usize {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut rest = text.trim_start_matches(is_digit);
    if rest.starts_with('.') && !rest.starts_with("..") {
        rest = rest[1..].trim_start_matches(is_digit);
    }
    let signed = rest.strip_prefix(['e', 'E']);
    let exponent = signed.and_then(|signed| signed.strip_prefix(['+', '-']));
    let rest = exponent
        .filter(|it| it.starts_with(is_digit))
        .unwrap_or(rest);
    word_end(text, text.len() - rest.len())
}

#[cfg(test)]
mod tests {
    use super::tokens;

    #[test]
    fn tokens_part_where_the_grammar_does() {
        let script = "if a.x<=1e-3rad{0..2.5 -.5 #f80 \"a // b\"/* c */}// d\né";
        let parts: Vec<_> = tokens(script).map(|token| token.text).collect();
        let expected = "if|a|.|x|<=|1e-3rad|{|0|..|2.5|-|.5|#f80|\"a // b\"|/* c */|}|// d|\n|é";
        assert_eq!(parts.join("|"), expected);
    }
}
