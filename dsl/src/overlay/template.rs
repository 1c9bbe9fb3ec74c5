//! Reads what stands between the quotes of a `text`.

use rastrum_core::format::{MAX_DECIMALS, NumberStyle};
use std::ops::Range;

/// The most decimals of a number whose format states none.
const USUAL_DECIMALS: u8 = 2;

const FORMAT_HELP: &str = "write `{speed:.1}` for one decimal, `{speed:5.1}` to pad with spaces, \
    `{speed:05.1}` with zeros, or `{speed:+.1}` for a sign";

#[derive(Debug, PartialEq)]
pub enum Segment<'a> {
    Letter(char),
    LineBreak,
    /// The source of an expression, and how to write its value.
    Number(&'a str, NumberStyle),
    /// A message, and advice.
    Fault(String, &'static str),
}

/// The parts of `template`, each with the bytes that it takes.
pub fn segments(template: &str) -> impl Iterator<Item = (Segment<'_>, Range<usize>)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (segment, length) = first_segment(&template[start..])?;
        start += length;
        Some((segment, start - length..start))
    })
}

fn first_segment(text: &str) -> Option<(Segment<'_>, usize)> {
    let mut letters = text.chars();
    Some(match (letters.next()?, letters.next()) {
        (twice @ ('{' | '}' | '\\'), Some(next)) if next == twice => (Segment::Letter(twice), 2),
        ('\\', Some('n')) => (Segment::LineBreak, 2),
        ('\\', _) => by_code(text).unwrap_or_else(|| {
            let help = r"write `\n` for a new line, `\\` for a backslash, or `\u{22}` for a quote";
            (Segment::Fault("unknown escape in a text".into(), help), 1)
        }),
        ('{', _) => placeholder(text),
        ('}', _) => {
            let message = "this `}` closes nothing".into();
            (Segment::Fault(message, "write `}}` to show a brace"), 1)
        }
        (letter, _) => (Segment::Letter(letter), letter.len_utf8()),
    })
}

fn by_code(text: &str) -> Option<(Segment<'_>, usize)> {
    let (digits, rest) = text.strip_prefix(r"\u{")?.split_once('}')?;
    let letter = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    Some((Segment::Letter(letter), text.len() - rest.len()))
}

fn placeholder(text: &str) -> (Segment<'_>, usize) {
    let mut depth = 0;
    let closes = |letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        depth == 0
    };
    let Some(end) = text.find(closes) else {
        let message = "this `{` is never closed".into();
        let help = "write a number as `{speed}`, or `{{` to show a brace";
        return (Segment::Fault(message, help), 1);
    };
    let inside = &text[1..end];
    let (expression, format) = inside.split_once(':').unwrap_or((inside, ""));
    let segment = match style(format.trim()) {
        _ if expression.trim().is_empty() => {
            let message = "these braces need the number to show".into();
            Segment::Fault(message, "put it inside, as in `{speed}` or `{2 * time:.1}`")
        }
        Ok(style) => Segment::Number(expression, style),
        Err(message) => Segment::Fault(message, FORMAT_HELP),
    };
    (segment, end + 1)
}

/// Reads `[+][0][width][.decimals]`. The `f` that C and Python end it with does no harm.
fn style(format: &str) -> Result<NumberStyle, String> {
    let unsigned = format.strip_prefix('+');
    let digits = unsigned.unwrap_or(format);
    let (width, decimals) = match digits.split_once('.') {
        Some((width, decimals)) => (width, Some(decimals.strip_suffix('f').unwrap_or(decimals))),
        None => (digits, None),
    };
    let count = |digits: &str, most: u8, what: &str| {
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return Err(format!("`{format}` is not a format for a number"));
        }
        let count = digits.parse().ok().filter(|&count| count <= most);
        count.ok_or(format!("a number has at most {most} {what}, not {digits}"))
    };
    Ok(NumberStyle {
        width: count(&format!("{width:0>1}"), u8::MAX, "places")?,
        decimals: decimals.map_or(Ok(USUAL_DECIMALS), |it| count(it, MAX_DECIMALS, "decimals"))?,
        trims_zeros: decimals.is_none(),
        pads_with_zeros: width.starts_with('0'),
        shows_plus: unsigned.is_some(),
    })
}
