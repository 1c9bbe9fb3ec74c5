//! Turns the parse of a faultless script into its syntax tree.

use super::ast::{Assignment, Block, Expression, Form, Item, Range, Repeat, Word};
use super::{Pair, Rule, span};
use rastrum_core::format::Operation;

/// The items of a script or a body.
pub fn items(pair: Pair<'_>) -> Vec<Item<'_>> {
    let pairs = pair.into_inner().filter(|pair| pair.as_rule() != Rule::EOI);
    pairs.map(item).collect()
}

/// The parts of a rule, without its keywords.
struct Parts<'a>(std::iter::Peekable<std::vec::IntoIter<Pair<'a>>>);

impl<'a> Parts<'a> {
    fn of(pair: Pair<'a>) -> Self {
        use Rule::{EOI, in_word, let_word, param_word, repeat_word};
        let keywords = [let_word, param_word, repeat_word, in_word, EOI];
        let mut parts: Vec<_> = pair.into_inner().collect();
        parts.retain(|part| !keywords.contains(&part.as_rule()));
        Self(parts.into_iter().peekable())
    }

    fn required(&mut self) -> Pair<'a> {
        self.0.next().expect("the grammar demands this part")
    }

    fn optional(&mut self, rule: Rule) -> Option<Pair<'a>> {
        self.0.next_if(|part| part.as_rule() == rule)
    }

    fn assignment(&mut self) -> Assignment<'a> {
        Assignment {
            name: word(self.required()),
            value: expression(self.required()),
        }
    }
}

fn item(pair: Pair<'_>) -> Item<'_> {
    let rule = pair.as_rule();
    let mut parts = Parts::of(pair);
    match rule {
        Rule::property => Item::Property(parts.assignment()),
        Rule::binding => Item::Let(parts.assignment()),
        Rule::param => Item::Param(parts.assignment(), parts.optional(Rule::range).map(range)),
        Rule::repeat => Item::Repeat(Repeat {
            counter: word(parts.required()),
            range: range(parts.required()),
            items: items(parts.required()),
        }),
        _ => Item::Block(Block {
            kind: word(parts.required()),
            name: parts.optional(Rule::name).map(word),
            file: parts.optional(Rule::string).map(word),
            items: parts.optional(Rule::body).map(items).unwrap_or_default(),
        }),
    }
}

fn word(pair: Pair<'_>) -> Word<'_> {
    Word {
        text: pair.as_str().trim_matches('"'),
        span: span(&pair),
    }
}

fn range(pair: Pair<'_>) -> Range<'_> {
    let mut parts = Parts::of(pair);
    Range {
        start: expression(parts.required()),
        end: expression(parts.required()),
    }
}

fn elements(pair: Pair<'_>) -> Vec<Expression<'_>> {
    pair.into_inner().map(expression).collect()
}

fn expression(pair: Pair<'_>) -> Expression<'_> {
    let span = span(&pair);
    let form = match pair.as_rule() {
        Rule::sum | Rule::product => return chain(Parts::of(pair)),
        Rule::signed => return signed(pair),
        Rule::name => Form::Name(pair.as_str()),
        Rule::color => Form::Color(&pair.as_str()[1..]),
        Rule::string => Form::Text(word(pair).text),
        Rule::list => Form::List(elements(pair)),
        Rule::tuple => match <[_; 1]>::try_from(elements(pair)) {
            Ok([bracketed]) => bracketed.form,
            Err(elements) => Form::Tuple(elements),
        },
        Rule::call => {
            let mut parts = Parts::of(pair);
            Form::Call(word(parts.required()), elements(parts.required()))
        }
        _ => {
            let mut parts = Parts::of(pair);
            let number = parts.required().as_str().parse();
            let number = number.expect("the grammar admits only numbers");
            Form::Number(number, parts.optional(Rule::name).map(word))
        }
    };
    Expression { form, span }
}

fn chain(mut parts: Parts<'_>) -> Expression<'_> {
    let first = expression(parts.required());
    let mut rest = Vec::new();
    while let Some(operator) = parts.0.next() {
        let operation = match operator.as_str() {
            "+" => Operation::Add,
            "-" => Operation::Subtract,
            "*" => Operation::Multiply,
            "/" => Operation::Divide,
            _ => Operation::Modulo,
        };
        rest.push((operation, expression(parts.required())));
    }
    match rest.last() {
        None => first,
        Some((_, last)) => Expression {
            span: first.span.to(last.span),
            form: Form::Chain(Box::new(first), rest),
        },
    }
}

fn signed(pair: Pair<'_>) -> Expression<'_> {
    let start = span(&pair);
    let mut parts = Parts::of(pair);
    let mut is_negated = false;
    while let Some(sign) = parts.optional(Rule::add) {
        is_negated ^= sign.as_str() == "-";
    }
    let operand = expression(parts.required());
    match is_negated {
        false => operand,
        true => Expression {
            span: start.to(operand.span),
            form: Form::Negation(Box::new(operand)),
        },
    }
}
