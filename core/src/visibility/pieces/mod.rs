//! What Newell's and Warnock's methods share: they order *pieces*, the triangles on the screen.
//!
//! Which of two pieces is in front at a pixel is defined exactly, by [`Lead`], and every shortcut
//! is safe against that. So the picture does not depend on how a band is cut into regions, and a
//! region whose pieces do not fit the room is simply halved.

mod gather;
mod halving;
mod lead;
mod overlap;
mod piece;
mod regions;
mod room;

pub(super) use halving::{Pending, size};
pub(super) use lead::Lead;
pub(super) use overlap::Contact;
pub(crate) use piece::Source;
pub(super) use piece::{Piece, ROWS_AT_ONCE};
pub(crate) use room::piece_room;
pub(super) use room::{Entry, Room, Split, Tables, sort_by_key};
