//! The built-in functions.

use super::Checker;
use super::datum::Datum;
use super::scope::Scope;
use crate::diagnostic::{either, suggestion};
use crate::signal::{Signal, Signals};
use crate::syntax::ast::{Expression, Word};
use rastrum_core::format::Operation::{Add, Cosine, Max, Min, Modulo, Multiply, Sine, Subtract};

struct Function {
    name: &'static str,
    parameters: &'static [&'static str],
    apply: fn(&mut Signals, &[Signal]) -> Datum,
}

/// The one function whose arguments are not numbers.
const GRADIENT: &str = "gradient";

const FUNCTIONS: &[Function] = &[
    Function {
        name: "sin",
        parameters: &["degrees"],
        apply: |signals, arguments| Datum::Number(signals.wave(Sine, arguments[0])),
    },
    Function {
        name: "cos",
        parameters: &["degrees"],
        apply: |signals, arguments| Datum::Number(signals.wave(Cosine, arguments[0])),
    },
    Function {
        name: "rgb",
        parameters: &["red", "green", "blue"],
        apply: |_, channels| Datum::Tuple(channels.into()),
    },
    Function {
        name: "hsl",
        parameters: &["hue", "saturation", "lightness"],
        apply: |signals, arguments| hsl(signals, arguments[0], arguments[1], arguments[2]),
    },
];

pub fn function_names<'a>() -> impl Iterator<Item = &'a str> + Clone {
    FUNCTIONS
        .iter()
        .map(|function| function.name)
        .chain([GRADIENT])
}

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        name: Word,
        arguments: &[Expression],
        scope: &Scope,
    ) -> Option<Datum> {
        if name.text == GRADIENT {
            return self.gradient(name, arguments, scope);
        }
        let Some(function) = FUNCTIONS.iter().find(|each| each.name == name.text) else {
            let names = function_names();
            let help = suggestion(name.text, names.clone());
            let message = format!("unknown function `{}`", name.text);
            let error = self.report.error(name.span, message);
            error.help(help.unwrap_or_else(|| format!("use {}", either(names))));
            return None;
        };
        if arguments.len() != function.parameters.len() {
            let (text, parameters) = (name.text, function.parameters.join(", "));
            let message = format!("wrong number of arguments: write `{text}({parameters})`");
            return self.fail(name.span, message);
        }
        let numbers = self.numbers(arguments, scope)?;
        for (number, argument) in numbers.iter().zip(arguments) {
            self.ensure_fits(*number, argument.span)?;
        }
        Some((function.apply)(&mut self.stage.signals, &numbers))
    }

    fn gradient(&mut self, name: Word, arguments: &[Expression], scope: &Scope) -> Option<Datum> {
        let [top, bottom] = arguments else {
            return self.fail(
                name.span,
                "wrong number of arguments: write `gradient(top, bottom)`",
            );
        };
        let [top, bottom] = [top, bottom].map(|end| match self.evaluate(end, scope)? {
            color @ (Datum::Number(_) | Datum::Tuple(_)) => Some(color),
            other => self.fail(end.span, format!("expected a colour, found {other}")),
        });
        Some(Datum::Gradient([top?, bottom?].into()))
    }
}

/// Each channel is a trapezoid wave over the hue, about the lightness.
fn hsl(signals: &mut Signals, hue: Signal, saturation: Signal, lightness: Signal) -> Datum {
    use Signal::Constant;
    let mut apply = |operation, a, b| signals.binary(operation, a, b);
    let darkness = apply(Subtract, Signal::ONE, lightness);
    let room = apply(Min, lightness, darkness);
    let amplitude = apply(Multiply, saturation, room);
    let slope = apply(Multiply, amplitude, Constant(1.0 / 30.0));
    let channel = |phase| {
        let turned = apply(Add, hue, Constant(phase));
        let degrees = apply(Modulo, turned, Constant(360.0));
        let rising = apply(Subtract, degrees, Constant(90.0));
        let falling = apply(Subtract, Constant(270.0), degrees);
        let peak = apply(Min, rising, falling);
        let capped = apply(Min, peak, Constant(30.0));
        let trapezoid = apply(Max, capped, Constant(-30.0));
        let dip = apply(Multiply, trapezoid, slope);
        apply(Subtract, lightness, dip)
    };
    Datum::Tuple([0.0, 240.0, 120.0].map(channel).into())
}
