//! End-to-end tests that need Mesa, QEMU, Xvfb, Node.js or a cross compiler. A missing tool fails
//! them.

mod boards;
mod emulator;
mod examples;
mod flash;
mod mesa;
mod window;
