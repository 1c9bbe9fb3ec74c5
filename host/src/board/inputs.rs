//! The `[buttons]` and `[touch]` of a board file.

use super::entry::{Entry, Result};
use super::pins::Pins;
use rastrum_firmware::player::inputs::PARAM_ENDINGS;
use rastrum_firmware::wiring::{BusKind, Button, MAX_BUTTON_NAME, MAX_BUTTONS, Pin, Touch};

pub fn read_buttons<'a>(file: &'a Entry, pins: &mut Pins<'a>) -> Result<[Button; MAX_BUTTONS]> {
    let mut buttons = [Button {
        pin: Pin::NONE,
        name: [0; _],
    }; _];
    let Some(table) = file.get("buttons") else {
        return Ok(buttons);
    };
    for (index, entry) in table.entries()?.enumerate() {
        let Some(button) = buttons.get_mut(index) else {
            return Err(entry.key_error(format!("a board has at most {MAX_BUTTONS} buttons"), None));
        };
        check_name(entry)?;
        button.name[..entry.key.len()].copy_from_slice(entry.key.as_bytes());
        button.pin = pins.plain(table, entry)?;
    }
    Ok(buttons)
}

fn check_name(button: &Entry) -> Result<()> {
    let name = &button.key;
    let is_allowed = |letter| matches!(letter, 'a'..='z' | '0'..='9' | '_');
    let ending = PARAM_ENDINGS
        .iter()
        .find(|ending| !ending.is_empty() && name.ends_with(*ending));
    let rule = match ending {
        Some(ending) => format!("cannot end in `{ending}`"),
        None if (1..=MAX_BUTTON_NAME).contains(&name.len()) && name.chars().all(is_allowed) => {
            return Ok(());
        }
        None => format!("is 1 to {MAX_BUTTON_NAME} of `a` to `z`, `0` to `9` and `_`"),
    };
    let help =
        "a button `a` drives the params `button_a`, `button_a_presses` and `button_a_seconds`";
    Err(button.key_error(format!("a button's name {rule}"), help.to_owned()))
}

pub fn read_touch<'a>(file: &'a Entry, pins: &mut Pins<'a>) -> Result<Touch> {
    let Some(table) = file.get("touch") else {
        let [clock, data, reset] = [Pin::NONE; 3];
        return Ok(Touch { clock, data, reset });
    };
    table
        .require("controller", "\"cst816s\"")?
        .named(&[("cst816s", ())])?;
    let [clock, data] = pins.bus(table, BusKind::I2c)?;
    let reset = pins.optional(table, "reset")?;
    Ok(Touch { clock, data, reset })
}
