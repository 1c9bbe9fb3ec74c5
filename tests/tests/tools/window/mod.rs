//! `rastrum view` in a real window, under Xvfb.

mod playing;
mod saving;
mod viewer;

const STILL: &str = "display { size: (80, 60) }\ntorus { rotate: (50, 0, 20) }\n";
