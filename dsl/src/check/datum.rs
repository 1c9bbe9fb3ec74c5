//! What an expression comes to.

use crate::signal::Signal;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Datum {
    Number(Signal),
    Tuple(Rc<[Signal]>),
    /// Of numbers and tuples.
    List(Rc<[Datum]>),
    /// The colours at the top and the bottom.
    Gradient(Rc<[Datum; 2]>),
}

impl Datum {
    pub fn constant(number: f64) -> Self {
        Self::Number(Signal::Constant(number))
    }
}

/// Names its kind, to follow "found".
impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(_) => f.write_str("a number"),
            Self::Tuple(numbers) => write!(f, "a tuple of {} numbers", numbers.len()),
            Self::List(_) => f.write_str("a list"),
            Self::Gradient(_) => f.write_str("a gradient"),
        }
    }
}
