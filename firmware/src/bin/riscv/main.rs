//! Plays a job on QEMU's `virt` board.

#![no_std]
#![no_main]

mod clock;
#[path = "../harness/mod.rs"]
mod harness;

// QEMU loads every section in place, so start-up is only the stack, its paint and the trap vector.
core::arch::global_asm!(
    ".section .start, \"ax\"",
    ".global _start",
    "_start:",
    "   la sp, _stack_start",
    "   la t0, _stack_end",
    "   li t1, {paint}",
    "1: sw t1, 0(t0)",
    "   addi t0, t0, 4",
    "   bltu t0, sp, 1b",
    "   la t0, 2f",
    "   csrw mtvec, t0",
    "   tail {main}",
    "   .balign 4",
    "2: csrr a0, mepc",
    "   tail {trap}",
    paint = const harness::STACK_PAINT,
    main = sym main,
    trap = sym trap,
);

extern "C" fn main() -> ! {
    // SAFETY: it is this board's layout, and `main` runs once.
    unsafe { harness::play(rastrum_firmware::emulated::RISC_V) }
}

extern "C" fn trap(address: usize) -> ! {
    panic!("trap at address {address:#x}")
}
