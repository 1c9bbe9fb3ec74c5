//! The mouse on X11.
//!
//! minifb keeps only whether a button is down, and so loses a tap that starts and ends between
//! two looks. An invisible child window takes the mouse's events instead, each with its place.

use crate::command::view::input::{Grip, Input};
use anyhow::{Context, Result};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, EventMask, KeyButMask, WindowClass};
use x11rb::rust_connection::RustConnection;

/// The child covers its parent at any size.
const SIDE: u16 = i16::MAX as u16;

const LEFT: u8 = 1;
const RIGHT: u8 = 3;
const WHEEL_UP: u8 = 4;
const WHEEL_DOWN: u8 = 5;

pub struct Mouse(RustConnection);

impl Mouse {
    pub fn of(window: &minifb::Window) -> Result<Self> {
        let parent = window.get_window_handle().addr() as u32;
        Self::over(parent).context("cannot listen to the mouse")
    }

    fn over(parent: u32) -> Result<Self> {
        let (server, _) = x11rb::connect(None)?;
        let events = EventMask::BUTTON_PRESS | EventMask::BUTTON_RELEASE | EventMask::BUTTON_MOTION;
        let (child, class) = (server.generate_id()?, WindowClass::INPUT_ONLY);
        let settings = CreateWindowAux::new().event_mask(events);
        (server.create_window(0, child, parent, 0, 0, SIDE, SIDE, 0, class, 0, &settings)?)
            .check()?;
        server.map_window(child)?.check()?;
        Ok(Self(server))
    }

    pub fn inputs(&mut self, _: &minifb::Window) -> Result<Vec<Input>> {
        // Any reply comes after the events that the server has had so far.
        self.0.get_input_focus()?.reply()?;
        let mut inputs = Vec::new();
        while let Some(event) = self.0.poll_for_event()? {
            inputs.extend(input(event));
        }
        Ok(inputs)
    }
}

fn input(event: Event) -> Option<Input> {
    Some(match event {
        Event::ButtonPress(press) => {
            let place = [press.event_x, press.event_y].map(i32::from);
            match press.detail {
                LEFT if !press.state.contains(KeyButMask::SHIFT) => {
                    Input::Press(Grip::Orbit, place)
                }
                LEFT..=RIGHT => Input::Press(Grip::Pan, place),
                WHEEL_UP => Input::Scroll(1.0),
                WHEEL_DOWN => Input::Scroll(-1.0),
                _ => return None,
            }
        }
        Event::MotionNotify(motion) => Input::Move([motion.event_x, motion.event_y].map(i32::from)),
        Event::ButtonRelease(release) if release.detail <= RIGHT => Input::Release,
        _ => return None,
    })
}
