//! Text in the largest font that fits, wrapped and centred.

use super::{FONTS, Problem, usable_area};
use crate::wiring::Panel;
use core::fmt::Write;
use embedded_graphics::mono_font::{MonoFont, MonoTextStyle};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};

pub(super) fn draw<D>(problem: &Problem, panel: &Panel, target: &mut D) -> Result<(), D::Error>
where
    D: DrawTarget<Color = Rgb888>,
{
    let mut text = heapless::String::<80>::new();
    write!(text, "{problem}").expect("it has room for the longest");
    let area = usable_area(panel);
    let columns = |font: &MonoFont<'_>| (area.size.width / font.character_size.width) as usize;
    let height = |font: &MonoFont<'_>| {
        wrap(&text, columns(font)).count() as u32 * font.character_size.height
    };
    let fits = |font: &&MonoFont<'_>| height(font) <= area.size.height;
    let keeps_words = |font: &&MonoFont<'_>| text.split(' ').all(|it| it.len() <= columns(font));
    let font = (FONTS.into_iter().filter(fits).find(keeps_words))
        .or_else(|| FONTS.into_iter().rfind(fits))
        .unwrap_or(FONTS[FONTS.len() - 1]);

    let style = MonoTextStyle::new(font, Rgb888::WHITE);
    let mut top = area.size.height.saturating_sub(height(font)) / 2;
    for line in wrap(&text, columns(font)) {
        let width = line.len() as u32 * font.character_size.width;
        let corner = area.top_left + Size::new(area.size.width.saturating_sub(width) / 2, top);
        Text::with_baseline(line, corner, style, Baseline::Top).draw(target)?;
        top += font.character_size.height;
    }
    Ok(())
}

/// Lines of at most `columns` characters. Only a word that is longer than that is broken.
fn wrap(mut text: &str, columns: usize) -> impl Iterator<Item = &str> {
    core::iter::from_fn(move || {
        let end = match text.char_indices().nth(columns.max(1)) {
            None => text.len(),
            Some((limit, ' ')) => limit,
            Some((limit, _)) => text[..limit].rfind(' ').unwrap_or(limit),
        };
        let (line, rest) = text.split_at(end);
        text = rest.trim_start();
        (!line.is_empty()).then_some(line)
    })
}

#[cfg(test)]
mod tests {
    use super::wrap;

    #[test]
    fn lines_break_at_spaces_where_they_can() {
        assert!(wrap("ab cd ef", 5).eq(["ab cd", "ef"]));
        assert!(wrap("ab cde f", 5).eq(["ab", "cde f"]));
        assert!(wrap("a bcdéfgh", 4).eq(["a", "bcdé", "fgh"]));
        assert!(wrap("ab", 0).eq(["a", "b"]));
    }
}
