//! What `rastrum flash` writes, booted in rp2040js against models of the panels.

mod buttons;
mod motion;
mod pictures;
mod rig;
mod stills;
mod wire;
mod wirings;
