//! Sorts any number of keys in a fixed room, by going over them as often as it takes.

use bytemuck::{Pod, Zeroable};

/// Keys are ordered by `rank`, and then by `item`, which no two share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Key {
    pub rank: u32,
    pub item: u32,
}

/// In each round it is offered all the keys, and gives back the least that it has not yet given.
pub(crate) struct Sorter<'a> {
    room: &'a mut [Key],
    count: usize,
    last_given: Option<Key>,
    /// Whether this round had to leave a key for the next.
    has_more: bool,
}

impl<'a> Sorter<'a> {
    /// `room` must not be empty.
    pub fn new(room: &'a mut [Key]) -> Self {
        Self {
            room,
            count: 0,
            last_given: None,
            has_more: true,
        }
    }

    /// Starts a round, unless all keys have been given.
    pub fn next_round(&mut self) -> bool {
        self.last_given = self.sorted().last().copied();
        self.count = 0;
        core::mem::take(&mut self.has_more)
    }

    #[inline(never)]
    pub fn offer(&mut self, key: Key) {
        if self.last_given.is_some_and(|last| key <= last) {
            return;
        }
        let place = self.sorted().partition_point(|&kept| kept < key);
        if self.count == self.room.len() {
            self.has_more = true;
        } else {
            self.count += 1;
        }
        let mut carried = key;
        for slot in &mut self.room[place..self.count] {
            carried = core::mem::replace(slot, carried);
        }
    }

    /// The keys of this round, in order.
    pub fn sorted(&self) -> &[Key] {
        &self.room[..self.count]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn any_room_gives_the_whole_order(ranks in prop::collection::vec(0..20u32, 0..60), room in 1..20usize) {
            let mut keys: Vec<_> = ranks.into_iter().zip(0..).map(|(rank, item)| Key { rank, item }).collect();
            let (mut room, mut given) = (vec![Key::default(); room], Vec::new());
            let mut sorter = Sorter::new(&mut room);
            while sorter.next_round() {
                keys.iter().for_each(|&key| sorter.offer(key));
                given.extend_from_slice(sorter.sorted());
            }
            keys.sort();
            prop_assert_eq!(given, keys);
        }
    }
}
