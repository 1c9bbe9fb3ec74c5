//! `keyframes(at, [(time, value), …], easing, ending)`.

use super::Checker;
use super::datum::{Argument, Datum};
use super::scope::Scope;
use crate::diagnostic::{Span, either, suggestion};
use crate::signal::{Easing, Ending, Timeline};
use crate::syntax::ast::{Expression, Form, Word};

const EASINGS: [(&str, Easing); 6] = [
    ("linear", Easing::Linear),
    ("step", Easing::Step),
    ("ease_in", Easing::In),
    ("ease_out", Easing::Out),
    ("ease_in_out", Easing::InOut),
    ("smooth", Easing::Smooth),
];

const ENDINGS: [(&str, Ending); 3] = [
    ("once", Ending::Hold),
    ("loop", Ending::Loop),
    ("ping_pong", Ending::PingPong),
];

impl Checker<'_> {
    pub(super) fn keyframes(
        &mut self,
        name: Word,
        arguments: &[Expression],
        scope: &Scope,
    ) -> Option<Datum> {
        let [at, keys, options @ ..] = arguments else {
            return self.wrong_count(name, "time, [(0, first), (1, second)]", arguments);
        };
        let place = self.number(at, scope);
        let (list, options) = (self.evaluate(keys, scope), self.options(options));
        let (times, values) = self.keys(list?, keys.span)?;
        let (place, (easing, ending)) = (place?, options?);
        self.ensure_fits(place, at.span)?;
        let timeline = Timeline {
            times: &times,
            easing,
            ending,
        };
        // Each value that varies takes a table of its own.
        let parts = values
            .iter()
            .flat_map(|(value, _)| value.parts().unwrap_or_default());
        let tables = 1 + parts.filter(|part| part.constant().is_none()).count();
        self.spend(tables * times.len(), keys.span)?;
        self.elementwise(&values, |signals, values| {
            signals.keyframes(&timeline, values, place)
        })
    }

    /// The times and the values of a list of keys.
    fn keys(&mut self, list: Datum, span: Span) -> Option<(Vec<f64>, Vec<Argument>)> {
        let form = "write keys as `[(time, value), (time, value)]`";
        let keys = match &list {
            Datum::List(keys) if !keys.is_empty() => keys,
            Datum::List(_) => return self.fail_with(span, "this list has no keys", form),
            _ => {
                return self.fail_with(
                    span,
                    format!("expected a list of keys, found {list}"),
                    form,
                );
            }
        };
        let (mut times, mut values) = (Vec::new(), Vec::new());
        for (number, key) in (1..).zip(keys.iter()) {
            let (time, value) = match key {
                Datum::Key(time, value) => (*time, Datum::Tuple(value.clone())),
                Datum::Tuple(pair) if pair.len() == 2 => (pair[0], Datum::Number(pair[1])),
                _ => return self.fail_with(span, format!("key {number} is {key}"), form),
            };
            self.ensure_fits(time, span)?;
            let time = self.ensure_constant(time, "the time of a key", span)?;
            if let Some(last) = times.last().filter(|&&last| last >= time) {
                let message = format!("the times of keys must rise, but {time} follows {last}");
                return self.fail(span, message);
            }
            times.push(time);
            values.push((value, span));
        }
        Some((times, values))
    }

    fn options(&mut self, options: &[Expression]) -> Option<(Easing, Ending)> {
        let (mut easing, mut ending) = (None, None);
        for Expression { form, span } in options {
            let word = if let Form::Name(word) = form {
                *word
            } else {
                ""
            };
            let is_repeated = if let Some((_, new)) = EASINGS.iter().find(|it| it.0 == word) {
                easing.replace(*new).is_some()
            } else if let Some((_, new)) = ENDINGS.iter().find(|it| it.0 == word) {
                ending.replace(*new).is_some()
            } else {
                let words = EASINGS
                    .map(|it| it.0)
                    .into_iter()
                    .chain(ENDINGS.map(|it| it.0));
                let help = suggestion(word, words.clone());
                let error = self
                    .report
                    .certain_error(*span, "unknown option of `keyframes`");
                error.help(help.unwrap_or_else(|| format!("use {}", either(words))));
                return None;
            };
            if is_repeated {
                return self.fail(*span, "`keyframes` takes one easing and one ending");
            }
        }
        Some((
            easing.unwrap_or(Easing::Linear),
            ending.unwrap_or(Ending::Hold),
        ))
    }
}
