//! End-to-end tests that need Mesa, QEMU, Xvfb or a cross compiler. A missing tool fails them.

mod emulator;
mod examples;
mod flash;
mod mesa;
mod window;
