//! Hints to the compiler, for the hottest loops. None changes a result.

/// Keeps the compiler from unrolling the loop that calls it, and costs no instruction. For a loop
/// of a few rounds, unrolling costs more than it saves.
#[inline(always)]
pub(crate) fn keep_rolled() {
    if cfg!(target_os = "none") {
        core::hint::black_box(());
    }
}

/// Tells the compiler that `condition` is mostly true, and costs no instruction.
#[inline(always)]
pub(crate) fn mostly(condition: bool) -> bool {
    #[cold]
    #[inline]
    fn rarely() {}
    if !condition {
        rarely();
    }
    condition
}

/// Hides where a reference points. After that, a loop that calls [`keep_rolled`] reads from it
/// where it needs to, instead of copying all that it needs to the stack first.
#[inline(always)]
pub(crate) fn in_memory<T>(reference: &T) -> &T {
    if cfg!(target_os = "none") {
        core::hint::black_box(reference)
    } else {
        reference
    }
}
