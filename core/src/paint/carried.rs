//! Carries the set-up of small triangles with samples from band to band, as far as there is room.
//!
//! Samples make bands so low that most triangles cross two. One that is not carried is set up again,
//! to the same result.

use crate::raster::ShortSides;
use crate::shade::SampledLanes;
use crate::target::Touched;
use bytemuck::{Pod, Zeroable};

/// A small triangle, ready for any band.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct SampledTriangle {
    pub sides: ShortSides,
    pub touched: Touched,
    pub lanes: SampledLanes,
}

/// The index of a [`Carried`]. The first one is in no list, so zero ends a list.
pub(super) type Place = u8;

/// A place in a list: that of a cluster's schedule, or that of the free ones.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Carried {
    /// The triangle's number in its cluster. A list is in the order of these.
    number: u16,
    next: Place,
    /// Only the first place uses this.
    first_free: Place,
    triangle: SampledTriangle,
}

impl Carried {
    /// The most places that are of use.
    pub const MOST: usize = Place::MAX as usize;

    /// Frees the list with this `head`.
    #[cold]
    #[inline(never)]
    pub(super) fn release_all(places: &mut [Self], head: &mut Place) {
        if let Some(mut cursor) = Cursor::new(places, core::mem::take(head)) {
            while cursor.at_hand() != 0 {
                cursor.release();
            }
        }
    }

    /// Makes all `places` free.
    pub(super) fn clear(places: &mut [Self]) {
        for (index, place) in places.iter_mut().enumerate() {
            (place.number, place.next) = (u16::MAX, index.saturating_sub(1) as Place);
        }
        if let [first, rest @ ..] = places {
            first.first_free = rest.len() as Place;
        }
    }
}

/// Goes through the list of one cluster.
pub(super) struct Cursor<'a> {
    places: &'a mut [Carried],
    /// The place before the one at hand. The first place stands for the head of the list.
    before: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(places: &'a mut [Carried], head: Place) -> Option<Self> {
        places.first_mut()?.next = head;
        Some(Self { places, before: 0 })
    }

    /// The head of the list as it is now.
    #[inline(always)]
    pub fn head(&self) -> Place {
        self.places[0].next
    }

    #[inline(always)]
    fn at_hand(&self) -> usize {
        self.places[self.before].next.into()
    }

    /// The triangle at hand, if it has this `number`.
    #[inline(always)]
    pub fn get(&self, number: usize) -> Option<&SampledTriangle> {
        let place = &self.places[self.at_hand()];
        (usize::from(place.number) == number).then_some(&place.triangle)
    }

    /// Goes on to the next triangle.
    #[inline(always)]
    pub fn keep(&mut self) {
        self.before = self.at_hand();
    }

    /// The same, and frees the place of the one at hand.
    #[inline(always)]
    pub fn release(&mut self) {
        let place = self.at_hand();
        let free = core::mem::replace(&mut self.places[0].first_free, place as Place);
        self.places[self.before].next = core::mem::replace(&mut self.places[place].next, free);
    }

    /// Room to set a triangle up in. If it `continues`, that is a free place before the one at hand.
    #[inline(always)]
    pub fn insert(&mut self, number: usize, continues: bool) -> &mut SampledTriangle {
        let free = self.places[0].first_free;
        if !continues || free == 0 {
            return &mut self.places[0].triangle;
        }
        let next = core::mem::replace(&mut self.places[self.before].next, free);
        self.before = free.into();
        self.places[0].first_free = core::mem::replace(&mut self.places[self.before].next, next);
        let place = &mut self.places[self.before];
        place.number = number as u16;
        &mut place.triangle
    }
}
