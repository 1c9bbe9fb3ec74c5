//! The properties that hold colours.

use super::datum::Datum;
use super::properties::Properties;
use super::readers::{Domain, Spread};
use crate::diagnostic::Span;
use crate::signal::{Signal, Triple};
use csscolorparser::NAMED_COLORS;
use glam::{DVec3, DVec4};

pub fn color_names<'a>() -> impl Iterator<Item = &'a str> {
    NAMED_COLORS.keys().map(|name| name.as_str())
}

/// The colour that CSS calls `name`, in lower case.
pub fn named_color(name: &str) -> Option<Datum> {
    let (known, bytes) = NAMED_COLORS.get_entry(name.into())?;
    let channels = bytes.map(|byte| Signal::Constant(f64::from(byte) / 255.0));
    (known.as_str() == name).then(|| Datum::Tuple(channels.into()))
}

impl Properties<'_, '_> {
    /// A colour, or a number for grey, whose channels reach `max`.
    pub fn color(&mut self, name: &'static str, max: f64) -> Option<Triple> {
        let (datum, span) = self.datum(name)?;
        self.channels(name, &datum, span, max)
    }

    /// The colours at the top and the bottom of a gradient, or one colour twice.
    pub fn gradient(&mut self, name: &'static str) -> Option<[Triple; 2]> {
        let (datum, span) = self.datum(name)?;
        let Datum::Gradient(ends) = datum else {
            return Some([self.channels(name, &datum, span, 1.0)?; 2]);
        };
        let [top, bottom] = ends
            .each_ref()
            .map(|end| self.channels(name, end, span, 1.0));
        Some([top?, bottom?])
    }

    /// A colour that cannot be animated, and may have alpha as a fourth channel.
    pub fn fixed_color(&mut self, name: &'static str) -> Option<DVec4> {
        let (datum, span) = self.datum(name)?;
        self.with_alpha(name, &datum, span)
    }

    /// A list of `count` such colours. `reason` says why there are that many.
    pub fn fixed_colors(
        &mut self,
        name: &'static str,
        count: usize,
        reason: &str,
    ) -> Option<Vec<DVec4>> {
        let (datum, span) = self.datum(name)?;
        self.checker.spend(count, span)?;
        match datum {
            Datum::List(list) if list.len() == count => list
                .iter()
                .map(|color| self.with_alpha(name, color, span))
                .collect(),
            _ => {
                let message = format!("`{name}` needs a list of {count} colours: {reason}");
                self.checker.fail(span, message)
            }
        }
    }

    fn with_alpha(&mut self, name: &str, datum: &Datum, span: Span) -> Option<DVec4> {
        let color = if matches!(datum, Datum::Tuple(channels) if channels.len() == 4) {
            let channels = self.channels(name, datum, span, 1.0)?;
            DVec4::from(self.fix::<4>(name, channels)?)
        } else {
            let channels = self.channels(name, datum, span, 1.0)?;
            DVec3::from(self.fix::<3>(name, channels)?).extend(1.0)
        };
        Some(color.clamp(DVec4::ZERO, DVec4::ONE))
    }

    fn channels<const N: usize>(
        &mut self,
        name: &str,
        datum: &Datum,
        span: Span,
        max: f64,
    ) -> Option<[Signal; N]> {
        let color = self.convert(name, datum, span, Domain::Any, Spread::Allowed)?;
        let mut channels = color.into_iter().filter_map(Signal::constant);
        // `hsl` may overshoot by a rounding error.
        if channels.any(|channel| !(-1e-9..=max + 1e-9).contains(&channel)) {
            let message = format!("the channels of `{name}` reach only from 0 to {max}");
            let warning = self.checker.report.warning(span, message);
            warning.help("`rgb` takes 0 to 1, not 0 to 255; so do saturation and lightness");
        }
        Some(color)
    }
}
