//! Works out expressions.

use super::Checker;
use super::colors::named_color;
use super::datum::Datum;
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::limits::{MAX_EVALUATION_DEPTH, MAX_NUMBER};
use crate::signal::{Interval, Signal};
use crate::syntax::ast::{Expression, Form, Range, Word};
use rastrum_core::format::Operation;

impl Checker<'_> {
    pub(super) fn evaluate(&mut self, expression: &Expression, scope: &Scope) -> Option<Datum> {
        self.spend(1, expression.span)?;
        if self.depth == MAX_EVALUATION_DEPTH {
            let message = format!("values depend on others more than {MAX_EVALUATION_DEPTH} deep");
            return self.fail(expression.span, message);
        }
        self.depth += 1;
        let datum = self.evaluate_form(expression, scope);
        self.depth -= 1;
        datum
    }

    /// Works out all of the expressions, even after a faulty one.
    pub(super) fn numbers(&mut self, all: &[Expression], scope: &Scope) -> Option<Vec<Signal>> {
        let numbers: Vec<_> = all.iter().map(|each| self.number(each, scope)).collect();
        numbers.into_iter().collect()
    }

    /// A number that is known when compiling. `what` names it in the error.
    pub(super) fn constant(
        &mut self,
        value: &Expression,
        what: &str,
        scope: &Scope,
    ) -> Option<f64> {
        let number = self.number(value, scope)?;
        self.ensure_fits(number, value.span)?;
        self.ensure_constant(number, what, value.span)
    }

    pub(super) fn range(&mut self, range: &Range, scope: &Scope) -> Option<Interval> {
        let ends = [&range.start, &range.end].map(|end| self.constant(end, "a range", scope));
        let (min, max) = (ends[0]?, ends[1]?);
        if min > max {
            return self.fail(
                range.span(),
                format!("the range {min}..{max} runs backward"),
            );
        }
        Some(Interval::new(min, max))
    }

    pub(super) fn ensure_constant(
        &mut self,
        number: Signal,
        what: &str,
        span: Span,
    ) -> Option<f64> {
        if number.constant().is_none() {
            let message = format!("{what} cannot be animated: it depends on `time` or a `param`");
            let error = self.report.error(span, message);
            error.label("this changes on the device");
            error.help("the compiler works it into the pack's meshes, pictures or tables");
        }
        number.constant()
    }

    pub(super) fn ensure_fits(&mut self, number: Signal, span: Span) -> Option<()> {
        match number {
            Signal::Constant(number) if number.abs() > MAX_NUMBER => {
                let message = format!("{number:e} is too large: numbers reach ±2.1 billion");
                self.fail(span, message)
            }
            _ => Some(()),
        }
    }

    pub(super) fn number(&mut self, expression: &Expression, scope: &Scope) -> Option<Signal> {
        match self.evaluate(expression, scope)? {
            Datum::Number(number) => Some(number),
            other => self.fail(expression.span, format!("expected a number, found {other}")),
        }
    }

    fn evaluate_form(&mut self, expression: &Expression, scope: &Scope) -> Option<Datum> {
        let span = expression.span;
        match &expression.form {
            Form::Number(number, unit) => self.literal(*number, *unit, span),
            Form::Color(digits) => self.hex_color(digits, span),
            Form::Text(text) if named_color(text).is_some() => self.fail_with(
                span,
                "a colour's name takes no quotes",
                format!("write `{text}`"),
            ),
            Form::Text(_) => self.fail(span, "expected a value, found a file's name"),
            Form::Name(text) => self.named_value(Word { text, span }, scope),
            Form::Call(function, arguments) => self.call(*function, arguments, scope),
            Form::Tuple(elements) => Some(Datum::Tuple(self.numbers(elements, scope)?.into())),
            Form::List(elements) => self.list(elements, scope),
            Form::If(choice) => self.branch_value(choice, scope),
            Form::Comparison(comparison, operands) => self.compare(*comparison, operands, scope),
            Form::Logic(junction, operands) => self.logic(*junction, operands, scope),
            Form::Not(operand) => self.not(operand, scope),
            Form::Parts(whole, parts) => {
                let whole = self.evaluate(whole, scope)?;
                parts
                    .iter()
                    .try_fold(whole, |whole, letters| self.parts(whole, *letters))
            }
            Form::Negation(operand) => {
                let operand = self.evaluate(operand, scope)?;
                self.arithmetic(Operation::Multiply, operand, Datum::constant(-1.0), span)
            }
            Form::Chain(first, rest) => {
                let mut result = self.evaluate(first, scope);
                for (operation, operand) in rest {
                    let span = first.span.to(operand.span);
                    let operands = result.zip(self.evaluate(operand, scope));
                    result = operands.and_then(|(a, b)| self.arithmetic(*operation, a, b, span));
                }
                result
            }
        }
    }

    fn literal(&mut self, number: f64, unit: Option<Word>, span: Span) -> Option<Datum> {
        let number = match unit {
            None => number,
            Some(Word { text: "rad", .. }) => number * (180.0 / std::f64::consts::PI),
            Some(unit) => {
                let message = format!("unknown unit `{}`", unit.text);
                let error = self.report.certain_error(unit.span, message);
                error.help("the only unit is `rad`; write a product with `*`");
                return None;
            }
        };
        self.finite(Signal::Constant(number), span)
            .map(Datum::Number)
    }

    fn hex_color(&mut self, digits: &str, span: Span) -> Option<Datum> {
        let (width, value) = match (digits.len(), u32::from_str_radix(digits, 16)) {
            (length @ (3 | 6), Ok(value)) => (length as u32 / 3 * 4, value),
            _ => return self.fail(span, "a colour is `#` and six or three hexadecimal digits"),
        };
        let full = (1 << width) - 1;
        let channel = |index: u32| f64::from(value >> (index * width) & full) / f64::from(full);
        let channels = [2, 1, 0].map(channel).map(Signal::Constant);
        Some(Datum::Tuple(channels.into()))
    }

    fn list(&mut self, elements: &[Expression], scope: &Scope) -> Option<Datum> {
        let elements = Vec::from_iter(elements.iter().map(|it| self.element(it, scope)));
        elements.into_iter().collect::<Option<_>>().map(Datum::List)
    }

    fn element(&mut self, element: &Expression, scope: &Scope) -> Option<Datum> {
        if let Form::Tuple(pair) = &element.form
            && let [first, second] = &pair[..]
        {
            let (first, value) = (self.number(first, scope), self.evaluate(second, scope));
            return match value? {
                Datum::Number(second) => Some(Datum::Tuple([first?, second].into())),
                Datum::Tuple(value) => Some(Datum::Key(first?, value)),
                other => self.fail(
                    second.span,
                    format!("expected a number or a tuple, found {other}"),
                ),
            };
        }
        match self.evaluate(element, scope)? {
            Datum::List(_) => self.fail(element.span, "a list cannot hold another list"),
            datum => Some(datum),
        }
    }

    /// Advice for a tuple that is too long, if its commas are spaced as decimal commas are.
    pub(super) fn decimal_comma_hint(&self, span: Span) -> Option<&'static str> {
        let (file, span) = self.report.place(span)?;
        let text = &file.text[span.start..span.end];
        let is_decimal = |it: &[u8]| matches!(it, [b'0'..=b'9', b',', b'0'..=b'9']);
        let has_decimal = text.as_bytes().windows(3).any(is_decimal);
        let is_all_tight = text.matches(',').count() > 1 && !text.contains(", ");
        (has_decimal && !is_all_tight).then_some("write a decimal with a point, as `1.5`")
    }

    /// Tuples combine element by element, and a number combines with each element.
    pub(super) fn arithmetic(
        &mut self,
        operation: Operation,
        a: Datum,
        b: Datum,
        span: Span,
    ) -> Option<Datum> {
        let pairs: Vec<_> = match (&a, &b) {
            (Datum::Number(a), Datum::Number(b)) => {
                return self.operate(operation, *a, *b, span).map(Datum::Number);
            }
            (Datum::Number(a), Datum::Tuple(b)) => b.iter().map(|b| (*a, *b)).collect(),
            (Datum::Tuple(a), Datum::Number(b)) => a.iter().map(|a| (*a, *b)).collect(),
            (Datum::Tuple(a), Datum::Tuple(b)) if a.len() == b.len() => {
                a.iter().copied().zip(b.iter().copied()).collect()
            }
            (Datum::Rotation(a), Datum::Rotation(b)) if operation == Operation::Multiply => {
                return Some(Datum::Rotation(self.stage.signals.compose(*a, *b)));
            }
            (Datum::Rotation(a), Datum::Tuple(_)) if operation == Operation::Multiply => {
                let vector = self.sized(&(b, span))?;
                return Some(Datum::Tuple(self.stage.signals.turned(*a, vector).into()));
            }
            _ => return self.fail(span, format!("cannot combine {a} with {b}")),
        };
        self.spend(pairs.len(), span)?;
        let results = pairs
            .iter()
            .map(|&(a, b)| self.operate(operation, a, b, span));
        results.collect::<Option<_>>().map(Datum::Tuple)
    }

    fn operate(
        &mut self,
        operation: Operation,
        a: Signal,
        b: Signal,
        span: Span,
    ) -> Option<Signal> {
        if matches!(operation, Operation::Divide | Operation::Modulo) && b == Signal::ZERO {
            return self.fail(span, "this divides by zero");
        }
        if a.constant().is_none() || b.constant().is_none() {
            self.ensure_fits(a, span)?;
            self.ensure_fits(b, span)?;
        }
        let result = self.stage.signals.binary(operation, a, b);
        self.finite(result, span)
    }

    fn finite(&mut self, number: Signal, span: Span) -> Option<Signal> {
        match number.constant().is_none_or(f64::is_finite) {
            true => Some(number),
            false => self.fail(span, "this number is too large"),
        }
    }
}
