//! Where lines break. The author's breaks stay, but for those around braces.

use super::tokens::{Kind, Token};

/// The tokens without idle `;`s, and with the line breaks that they will be written with.
pub fn tidied<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let tokens = without_idle_semicolons(tokens);
    let is_tall = tall_braces(&tokens);
    let mut tidy = Vec::<Token>::new();
    let (mut breaks, mut owes_break) = (0, false);
    for (&token, is_tall) in tokens.iter().zip(is_tall) {
        if token.kind == Kind::Break {
            breaks += 1;
            continue;
        }
        let count = match (tidy.last(), token.text) {
            (None, _) => 0,
            (Some(last), "{") => usize::from(last.is_line_comment()),
            (Some(last), "else") if last.text == "}" => 0,
            (_, "}") => usize::from(is_tall),
            // A comment may stay on the line of the brace.
            _ if owes_break => usize::from(breaks > 0 || token.is_code()),
            _ => breaks.min(2),
        };
        tidy.extend(std::iter::repeat_n(Token::BREAK, count));
        tidy.push(token);
        owes_break = token.text == "{" && is_tall || owes_break && count == 0;
        breaks = 0;
    }
    tidy
}

/// A `;` is idle unless it parts two items on one line.
fn without_idle_semicolons<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let (mut kept, mut follows_item) = (Vec::new(), false);
    for (index, &token) in tokens.iter().enumerate() {
        if token.text == ";" {
            let next = tokens[index + 1..]
                .iter()
                .find(|next| next.kind != Kind::Comment);
            if !follows_item || next.is_none_or(|next| matches!(next.text, "\n" | ";" | "}")) {
                continue;
            }
        }
        if token.kind != Kind::Comment {
            follows_item = !matches!(token.text, "\n" | ";" | "{");
        }
        kept.push(token);
    }
    kept
}

/// For each token, whether it is a brace of a block that takes several lines.
fn tall_braces(tokens: &[Token]) -> Vec<bool> {
    let (mut is_tall, mut open, mut line) = (vec![false; tokens.len()], Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        line += token.text.matches('\n').count();
        match token.text {
            "{" => open.push((index, line)),
            "}" => {
                if let Some((first, _)) = open.pop().filter(|&(_, start)| start < line) {
                    (is_tall[first], is_tall[index]) = (true, true);
                }
            }
            _ => {}
        }
    }
    is_tall
}
