//! The boards that come with the command.

/// A board file that is built in.
#[derive(Clone, Copy)]
pub struct Ready {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! ready {
    ($($name:literal),*) => {
        [$(Ready { name: $name, text: include_str!(concat!("../../boards/", $name, ".toml")) }),*]
    };
}

impl Ready {
    pub const ALL: [Self; 6] = ready![
        "pico-display-2",
        "pico-lcd-1.3",
        "rp2040-lcd-1.28",
        "pico-ssd1306",
        "pico2-display-2",
        "esp32-2424s012"
    ];

    /// The error is advice on the names that there are.
    pub fn named(name: &str) -> Result<Self, String> {
        let mut all = Self::ALL.into_iter();
        let found = all.find(|ready| ready.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            super::entry::alternatives(name, &Self::ALL.map(|ready| ready.name), "a ready board is")
        })
    }
}
