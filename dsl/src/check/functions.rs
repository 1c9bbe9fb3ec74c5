//! The built-in functions.

use super::datum::{Argument, Datum};
use super::scope::Scope;
use super::{Checker, vectors};
use crate::diagnostic::{either, suggestion};
use crate::signal::{Signal, Signals};
use crate::syntax::ast::{Expression, Word};
use Body::{Each, Whole};
use rastrum_core::format::Operation::{
    Add, Arctangent, Cosine, Max, Min, Modulo, Multiply, Sine, Subtract,
};
use std::ops::RangeInclusive;

enum Body {
    /// Of numbers, or of each element of tuples.
    Each(fn(&mut Signals, &[Signal]) -> Signal),
    Whole(fn(&mut Checker, &[Argument]) -> Option<Datum>),
}

/// A name, its parameters as a message shows them, how many arguments it takes, and what it does.
type Function = (&'static str, &'static str, RangeInclusive<usize>, Body);

/// The one function with words among its arguments.
const KEYFRAMES: &str = "keyframes";

#[rustfmt::skip]
const FUNCTIONS: &[Function] = &[
    ("sin", "degrees", 1..=1, Each(|signals, it| signals.wave(Sine, it[0]))),
    ("cos", "degrees", 1..=1, Each(|signals, it| signals.wave(Cosine, it[0]))),
    ("atan2", "y, x", 2..=2, Each(|signals, it| signals.binary(Arctangent, it[0], it[1]))),
    ("abs", "x", 1..=1, Each(|signals, it| signals.abs(it[0]))),
    ("floor", "x", 1..=1, Each(|signals, it| signals.floor(it[0]))),
    ("min", "a, b", 2..=usize::MAX, Each(|signals, it| signals.fold(Min, it))),
    ("max", "a, b", 2..=usize::MAX, Each(|signals, it| signals.fold(Max, it))),
    ("clamp", "x, least, greatest", 3..=3, Each(|signals, it| signals.clamp(it[0], it[1], it[2]))),
    ("mix", "a, b, share", 3..=3, Each(|signals, it| signals.mix(it[0], it[1], it[2]))),
    ("mod", "x, period", 2..=2, Whole(modulo)),
    ("sqrt", "x", 1..=1, Whole(square_root)),
    ("noise", "x, y, z", 1..=3, Whole(noise)),
    ("length", "vector", 1..=1, Whole(vectors::length)),
    ("normalize", "vector", 1..=1, Whole(vectors::normalize)),
    ("dot", "a, b", 2..=2, Whole(vectors::dot)),
    ("cross", "a, b", 2..=2, Whole(vectors::cross)),
    ("axis_angle", "axis, degrees", 2..=2, Whole(vectors::axis_angle)),
    ("quaternion", "x, y, z, w", 1..=4, Whole(vectors::quaternion)),
    ("rgb", "red, green, blue", 3..=3, Whole(rgb)),
    ("hsl", "hue, saturation, lightness", 3..=3, Whole(hsl)),
    ("gradient", "top, bottom", 2..=2, Whole(gradient)),
];

pub fn function_names<'a>() -> impl Iterator<Item = &'a str> + Clone {
    FUNCTIONS.iter().map(|(name, ..)| *name).chain([KEYFRAMES])
}

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        name: Word,
        arguments: &[Expression],
        scope: &Scope,
    ) -> Option<Datum> {
        if name.text == KEYFRAMES {
            return self.keyframes(name, arguments, scope);
        }
        let values = arguments
            .iter()
            .map(|it| Some((self.evaluate(it, scope)?, it.span)));
        let values: Option<Vec<_>> = Vec::from_iter(values).into_iter().collect();
        match FUNCTIONS.iter().find(|(known, ..)| *known == name.text) {
            None => self.unknown_function(name),
            Some((_, parameters, counts, _)) if !counts.contains(&arguments.len()) => {
                self.wrong_count(name, parameters, arguments)
            }
            Some((.., Each(apply))) => self.elementwise(&values?, apply),
            Some((.., Whole(apply))) => apply(self, &values?),
        }
    }

    pub(super) fn wrong_count(
        &mut self,
        Word { text, span }: Word,
        parameters: &str,
        arguments: &[Expression],
    ) -> Option<Datum> {
        let message = format!("wrong number of arguments: write `{text}({parameters})`");
        let whole = arguments.last().map_or(span, |last| span.to(last.span));
        let hint = self.decimal_comma_hint(whole);
        let error = self.report.certain_error(span, message);
        error.label(format!("given {}", arguments.len()));
        hint.into_iter().for_each(|hint| error.help(hint));
        None
    }

    /// Arguments that are one number each.
    pub(super) fn scalars<const N: usize>(
        &mut self,
        arguments: &[Argument],
    ) -> Option<[Signal; N]> {
        let mut numbers = [Signal::ZERO; N];
        for (number, argument) in numbers.iter_mut().zip(arguments) {
            [*number] = self.sized(argument)?;
        }
        Some(numbers)
    }

    fn unknown_function(&mut self, name: Word) -> Option<Datum> {
        let meant = match name.text {
            "lerp" => "mix",
            "atan" => "atan2",
            "random" | "rand" => "noise",
            other => other,
        };
        let help = suggestion(meant, function_names());
        let message = format!("unknown function `{}`", name.text);
        let error = self.report.certain_error(name.span, message);
        error.label("not a function");
        error.help(help.unwrap_or_else(|| format!("use {}", either(function_names()))));
        None
    }
}

fn modulo(checker: &mut Checker, arguments: &[Argument]) -> Option<Datum> {
    let ((a, first), (b, last)) = (arguments[0].clone(), arguments[1].clone());
    checker.arithmetic(Modulo, a, b, first.to(last))
}

fn square_root(checker: &mut Checker, arguments: &[Argument]) -> Option<Datum> {
    let mut numbers = checker.vector(&arguments[0])?.iter();
    if numbers.any(|number| number.constant().is_some_and(|number| number < -1e-9)) {
        let message = "the square root of a negative number is taken as 0";
        checker.report.warning(arguments[0].1, message);
    }
    checker.elementwise(arguments, |signals, it| signals.square_root(it[0]))
}

fn noise(checker: &mut Checker, arguments: &[Argument]) -> Option<Datum> {
    let mut point = Vec::new();
    for argument in arguments {
        point.extend(checker.vector(argument)?);
        if point.len() > 3 {
            return checker.fail(argument.1, "`noise` takes up to three numbers");
        }
    }
    let point = [0, 1, 2].map(|axis| point.get(axis).copied().unwrap_or_default());
    Some(Datum::Number(checker.stage.signals.noise(point)))
}

fn gradient(checker: &mut Checker, arguments: &[Argument]) -> Option<Datum> {
    let [top, bottom] = [&arguments[0], &arguments[1]].map(|(end, span)| match end.parts() {
        Some(_) => Some(end.clone()),
        None => checker.fail(*span, format!("expected a colour, found {end}")),
    });
    Some(Datum::Gradient([top?, bottom?].into()))
}

fn rgb(checker: &mut Checker, arguments: &[Argument]) -> Option<Datum> {
    Some(Datum::Tuple(checker.scalars::<3>(arguments)?.into()))
}

/// Each channel is a trapezoid wave over the hue, about the lightness.
fn hsl(checker: &mut Checker, arguments: &[Argument]) -> Option<Datum> {
    use Signal::Constant;
    let [hue, saturation, lightness] = checker.scalars(arguments)?;
    let signals = &mut checker.stage.signals;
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
    Some(Datum::Tuple([0.0, 240.0, 120.0].map(channel).into()))
}
