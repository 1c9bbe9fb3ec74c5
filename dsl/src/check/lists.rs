//! The properties that hold lists of numbers which cannot be animated.

use super::datum::Datum;
use super::properties::Properties;
use super::readers::{Domain, Spread};
use crate::diagnostic::Span;
use crate::syntax::ast::Form;

/// The points of a closed line in the plane, and where the script gives them.
type Outline = (Vec<[f64; 2]>, Span);

impl Properties<'_, '_> {
    /// A list of tuples of `N` numbers.
    pub fn tuples<const N: usize>(&mut self, name: &'static str) -> Option<Vec<[f64; N]>> {
        let elements = self.elements(name)?;
        self.each_tuple(name, &elements)
    }

    /// A list of tuples or lists, each of any length.
    pub fn rows(&mut self, name: &'static str) -> Option<Vec<(Vec<f64>, Span)>> {
        let elements = self.elements(name)?;
        let row = |(datum, span): (Datum, Span)| {
            let numbers = match datum {
                Datum::Tuple(numbers) => numbers.iter().copied().map(Datum::Number).collect(),
                Datum::List(numbers) => numbers,
                _ => {
                    let message = format!("`{name}` needs a list of tuples, but holds {datum}");
                    return self.checker.fail(span, message);
                }
            };
            self.checker.spend(numbers.len(), span)?;
            let number = |datum| self.fixed::<1>(name, datum, span, Spread::Allowed);
            let numbers: Option<Vec<_>> = numbers.iter().map(number).collect();
            Some((numbers?.into_flattened(), span))
        };
        elements.into_iter().map(row).collect()
    }

    /// A list of pairs, or a list of such lists.
    pub fn outlines(&mut self, name: &'static str) -> Option<Vec<Outline>> {
        let elements = self.elements(name)?;
        if !matches!(elements[0].0, Datum::List(_)) {
            return Some(vec![(self.each_tuple(name, &elements)?, self.span(name)?)]);
        }
        let outline = |(datum, span)| {
            let points = self.unpack(name, datum, span)?;
            Some((self.each_tuple(name, &points)?, span))
        };
        elements.into_iter().map(outline).collect()
    }

    /// At least one. Where the list is spelt out, each has its own place, and may be a list.
    fn elements(&mut self, name: &'static str) -> Option<Vec<(Datum, Span)>> {
        let expression = self.expression(name)?;
        let mut evaluate = |each| self.checker.evaluate(each, self.scope);
        match &expression.form {
            Form::List(all) if !all.is_empty() => all
                .iter()
                .map(|each| Some((evaluate(each)?, each.span)))
                .collect(),
            _ => {
                let datum = evaluate(expression)?;
                self.unpack(name, datum, expression.span)
            }
        }
    }

    fn unpack(&mut self, name: &str, datum: Datum, span: Span) -> Option<Vec<(Datum, Span)>> {
        let message = match datum {
            Datum::List(list) if !list.is_empty() => {
                self.checker.spend(list.len(), span)?;
                return Some(list.iter().map(|each| (each.clone(), span)).collect());
            }
            Datum::List(_) => format!("`{name}` cannot be empty"),
            _ => format!("`{name}` needs a list `[(…), …]`, found {datum}"),
        };
        self.checker.fail(span, message)
    }

    fn each_tuple<const N: usize>(
        &mut self,
        name: &str,
        elements: &[(Datum, Span)],
    ) -> Option<Vec<[f64; N]>> {
        let tuple = |(datum, span): &(Datum, Span)| self.fixed(name, datum, *span, Spread::Refused);
        elements.iter().map(tuple).collect()
    }

    fn fixed<const N: usize>(
        &mut self,
        name: &str,
        datum: &Datum,
        span: Span,
        spread: Spread,
    ) -> Option<[f64; N]> {
        let numbers = self.convert(name, datum, span, Domain::Any, spread)?;
        self.fix(name, numbers)
    }
}
