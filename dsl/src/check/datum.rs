//! What an expression comes to.

use crate::diagnostic::Span;
use crate::signal::{Quaternion, Signal};
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Datum {
    Number(Signal),
    Tuple(Rc<[Signal]>),
    /// Of numbers, tuples and keys.
    List(Rc<[Datum]>),
    /// The colours at the top and the bottom.
    Gradient(Rc<[Datum; 2]>),
    Rotation(Quaternion),
    /// A time and a tuple, which only a list can hold.
    Key(Signal, Rc<[Signal]>),
}

/// A value, and where it stands.
pub type Argument = (Datum, Span);

impl Datum {
    /// The numbers of a tuple, or one number alone.
    pub fn parts(&self) -> Option<&[Signal]> {
        match self {
            Self::Number(number) => Some(std::slice::from_ref(number)),
            Self::Tuple(numbers) => Some(numbers),
            _ => None,
        }
    }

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
            Self::Rotation(_) => f.write_str("a rotation"),
            Self::Key(..) => f.write_str("a key"),
        }
    }
}
