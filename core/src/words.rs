//! Records in the caller's words.

use crate::FAST_PATHS;
use bytemuck::{Pod, cast_slice, cast_slice_mut};

pub(crate) const fn words_of<T>(count: usize) -> usize {
    size_of::<T>() / 4 * count
}

/// Takes room for `count` records off the front of `words`.
#[inline(always)]
pub(crate) fn take<'a, T: Pod>(words: &mut &'a mut [u32], count: usize) -> &'a mut [T] {
    // Where a missing feature makes the count a constant zero, this leaves no code.
    if !FAST_PATHS && count == 0 {
        return &mut [];
    }
    let (taken, rest) = core::mem::take(words).split_at_mut(words_of::<T>(count));
    *words = rest;
    cast_slice_mut(taken)
}

/// Reads `count` records off the front of `words`.
#[inline(always)]
pub(crate) fn read<'a, T: Pod>(words: &mut &'a [u32], count: usize) -> &'a [T] {
    let (taken, rest) = words.split_at(words_of::<T>(count));
    *words = rest;
    cast_slice(taken)
}
