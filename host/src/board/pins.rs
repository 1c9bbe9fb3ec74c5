//! Hands out a chip's pins, each once, and only for what it can do.

use super::chips::{Function, chip_title, is_flash_pin, pins_for, unit_of};
use super::entry::{Entry, Result};
use rastrum_firmware::chip::Chip;
use rastrum_firmware::wiring::{BusKind, Pin};

pub struct Pins<'a> {
    pub chip: Chip,
    taken: Vec<Claim<'a>>,
}

#[derive(Clone, Copy)]
struct Claim<'a> {
    pin: u8,
    function: Function,
    table: &'a Entry,
    entry: &'a Entry,
}

impl<'a> Pins<'a> {
    pub fn new(chip: Chip) -> Self {
        let taken = Vec::new();
        Self { chip, taken }
    }

    /// The pin of `entry` in `table`, for software to set or read.
    pub fn plain(&mut self, table: &'a Entry, entry: &'a Entry) -> Result<Pin> {
        Ok(Pin(self.claim(table, entry, Function::Plain)?.pin))
    }

    /// The same for a key that may be left out.
    pub fn optional(&mut self, table: &'a Entry, key: &str) -> Result<Pin> {
        table
            .get(key)
            .map_or(Ok(Pin::NONE), |entry| self.plain(table, entry))
    }

    /// The clock and data pins of a bus, which must belong to one unit that is still free.
    pub fn bus(&mut self, table: &'a Entry, kind: BusKind) -> Result<[Pin; 2]> {
        let (name, [clock, data]) = match kind {
            BusKind::Spi => ("SPI", [("sck", 2), ("mosi", 3)]),
            BusKind::I2c => ("I2C", [("scl", 5), ("sda", 4)]),
        };
        let chip = self.chip;
        let unit = |pin| unit_of(chip, kind, pin);
        let is_clock = |claim: &Claim| claim.function == Function::Clock(kind);
        let other_bus = self.taken.iter().copied().find(is_clock);
        let clock = self.claim(
            table,
            table.require(clock.0, clock.1)?,
            Function::Clock(kind),
        )?;
        let data = self.claim(table, table.require(data.0, data.1)?, Function::Data(kind))?;

        if unit(clock.pin) != unit(data.pin) {
            let [first, second] = by_recency(clock, data);
            let message = format!(
                "GPIO {} belongs to {name}{}, but `{}` is on {name}{}",
                second.pin,
                unit(second.pin),
                first.entry.key,
                unit(first.pin)
            );
            let able = self.list(second.function, |pin| unit(pin) == unit(first.pin));
            let (key, other) = (&second.entry.key, &first.entry.key);
            let help = format!("with `{other} = {}`, `{key}` can be {able}", first.pin);
            return Err(second.entry.error(message, help));
        }
        if let Some(other) = other_bus.filter(|other| unit(other.pin) == unit(clock.pin)) {
            let [first, second] = by_recency(other, clock);
            let used = unit(first.pin);
            let message = format!("`[{}]` already uses {name}{used}", first.table.key);
            let help = match self.list(second.function, |pin| unit(pin) != used).as_str() {
                "" => format!(
                    "the {} has no other, so put the panel on SPI",
                    chip_title(chip)
                ),
                able => format!("on the other unit, `{}` can be {able}", second.entry.key),
            };
            return Err(second.entry.error(message, help));
        }
        Ok([Pin(clock.pin), Pin(data.pin)])
    }

    fn claim(
        &mut self,
        table: &'a Entry,
        entry: &'a Entry,
        function: Function,
    ) -> Result<Claim<'a>> {
        let (chip, key) = (chip_title(self.chip), &entry.key);
        let help = || format!("`{key}` can be {}", self.list(function, |_| true));
        let Some(number) = entry.as_integer() else {
            let message = format!("`{key}` must be the number of a GPIO, with no quotes");
            return Err(entry.error(message, help()));
        };
        let find = |function| pins_for(self.chip, function).find(|&pin| i64::from(pin) == number);
        let Some(pin) = find(function) else {
            let message = match u8::try_from(number) {
                Ok(pin) if is_flash_pin(self.chip, pin) => {
                    format!("GPIO {pin} of the {chip} serves its flash")
                }
                _ if find(Function::Plain).is_none() => {
                    format!("the {chip}'s player has no GPIO {number}")
                }
                _ => format!("GPIO {number} of the {chip} cannot be `{key}`"),
            };
            let help = match number < 0 && function == Function::Plain {
                true => format!("{}, or \"none\" if it is not wired", help()),
                false => help(),
            };
            return Err(entry.error(message, help));
        };
        let claim = Claim {
            pin,
            function,
            table,
            entry,
        };
        if let Some(&earlier) = self.taken.iter().find(|earlier| earlier.pin == pin) {
            let [first, second] = by_recency(earlier, claim);
            let (table, key) = (&first.table.key, &first.entry.key);
            let message = format!("GPIO {pin} is used twice: it is also `{key}` of `[{table}]`");
            let help = format!("the base gives that; move it, or free it with `{key} = \"none\"`");
            return Err(second
                .entry
                .error(message, first.entry.is_inherited().then_some(help)));
        }
        self.taken.push(claim);
        Ok(claim)
    }

    /// The pins that can serve and are `wanted`, with each run as "3 to 7".
    fn list(&self, function: Function, wanted: impl Fn(u8) -> bool) -> String {
        let pins = Vec::from_iter(pins_for(self.chip, function).filter(|&pin| wanted(pin)));
        let runs = pins
            .chunk_by(|pin, next| pin + 1 == *next)
            .map(|run| match run {
                [first, .., last] => format!("{first} to {last}"),
                _ => run[0].to_string(),
            });
        Vec::from_iter(runs).join(", ")
    }
}

/// The one to blame comes second.
fn by_recency<'a>(one: Claim<'a>, other: Claim<'a>) -> [Claim<'a>; 2] {
    let mut claims = [one, other];
    claims.sort_by_key(|claim| claim.entry.recency());
    claims
}
