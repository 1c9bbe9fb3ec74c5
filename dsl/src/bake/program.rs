//! Orders the operations of a frame, and shares slots of RAM among their temporary results.

use crate::signal::{Signal, Signals, Term, TermId};
use indexmap::{IndexMap, IndexSet};
use std::collections::HashMap;

/// The operations behind `results`, in running order, each with the slot that it writes.
///
/// The results have their slots already. Temporaries take those from `first_free` on.
pub fn schedule(
    signals: &Signals,
    results: &IndexMap<TermId, usize>,
    first_free: usize,
) -> IndexMap<TermId, usize> {
    let order = depth_first(signals, results.keys().copied());
    let mut readers = HashMap::<TermId, usize>::new();
    for input in order.iter().flat_map(|&term| inputs(signals, term)) {
        *readers.entry(input).or_default() += 1;
    }
    let mut slots = IndexMap::new();
    let (mut freed, mut fresh) = (Vec::new(), first_free..);
    for term in order {
        for input in inputs(signals, term).filter(|input| !results.contains_key(input)) {
            let left = readers.entry(input).and_modify(|left| *left -= 1);
            if *left.or_default() == 0 {
                freed.push(slots[&input]);
            }
        }
        let temporary = || freed.pop().or_else(|| fresh.next());
        slots.extend(
            results
                .get(&term)
                .copied()
                .or_else(temporary)
                .map(|slot| (term, slot)),
        );
    }
    slots
}

/// Each operation right after its inputs, which keeps temporaries short-lived.
fn depth_first(signals: &Signals, roots: impl Iterator<Item = TermId>) -> IndexSet<TermId> {
    let mut done = IndexSet::new();
    for root in roots {
        let mut path = vec![root];
        while let Some(&term) = path.last() {
            match inputs(signals, term).find(|input| !done.contains(input)) {
                Some(input) => path.push(input),
                None => done.extend(path.pop()),
            }
        }
    }
    done
}

/// The operands of `term` that are themselves computed.
fn inputs(signals: &Signals, term: TermId) -> impl Iterator<Item = TermId> {
    let operands = match signals.term(term) {
        Term::Operation(_, operands) => operands.as_slice(),
        Term::Time | Term::Param(_) => &[],
    };
    operands.iter().filter_map(|operand| match *operand {
        Signal::Varying(input) if matches!(signals.term(input), Term::Operation(..)) => Some(input),
        _ => None,
    })
}
