//! The checks of the lines of text.

use super::{Checker, stream_fits, stretch};
use crate::format::{MAX_DECIMALS, MAX_TEXT_LENGTH, MAX_TEXT_SCALE, NUMERALS, TextLine, TextPiece};

impl Checker<'_> {
    pub(super) fn text_line(&self, _: usize, line: &TextLine) -> bool {
        let (all, [width, height]) = (self.all, line.glyph_size.map(u32::from));
        let glyph_words = u32::from(line.glyph_count) * height;
        width <= u16::BITS
            && (1..=MAX_TEXT_SCALE).contains(&line.scale)
            && line.piece_count <= MAX_TEXT_LENGTH
            && stretch(
                all.text_pieces,
                line.first_piece as usize,
                line.piece_count.into(),
            )
            .is_some()
            && stretch(all.lettering, line.first_glyph as usize, glyph_words).is_some()
            && self.values(&[
                &[line.visible],
                &line.position,
                &line.color,
                &line.background,
            ])
    }

    pub(super) fn text_piece(&self, _: usize, piece: &TextPiece) -> bool {
        let lettering = self.all.lettering;
        piece.letter_count <= MAX_TEXT_LENGTH
            && piece.style.decimals <= MAX_DECIMALS
            && stretch(
                lettering,
                piece.first_letter as usize,
                piece.letter_count.into(),
            )
            .is_some()
            && stream_fits(piece.numerals, NUMERALS.len() as u32, lettering)
            && self.values(&[&[piece.number]])
    }
}
