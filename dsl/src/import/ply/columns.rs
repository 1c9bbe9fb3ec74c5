//! Finds the properties that matter, under the names that exporters give them.

use super::records::Record;
use ply_rs_bw::ply::{ElementDef, PropertyType, ScalarType};

pub const POSITION: &[[&str; 3]] = &[["x", "y", "z"]];
pub const NORMAL: &[[&str; 3]] = &[["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]];
pub const UV: &[[&str; 2]] = &[
    ["s", "t"],
    ["u", "v"],
    ["texture_u", "texture_v"],
    ["texture_s", "texture_t"],
];
pub const COLOR: &[[&str; 3]] = &[
    ["red", "green", "blue"],
    ["diffuse_red", "diffuse_green", "diffuse_blue"],
    ["r", "g", "b"],
];
pub const ALPHA: &[[&str; 1]] = &[["alpha"], ["diffuse_alpha"], ["a"]];
pub const ENDS: &[[&str; 2]] = &[["vertex1", "vertex2"]];
pub const INDICES: &[&str] = &["vertex_indices", "vertex_index"];
pub const CORNER_UVS: &[&str] = &["texcoord"];

/// `N` properties of one number each.
#[derive(Clone, Copy)]
pub struct Columns<const N: usize> {
    names: [&'static str; N],
    indices: [usize; N],
    /// What stands for full brightness, if they are channels of a colour.
    full: f64,
}

impl<const N: usize> Columns<N> {
    /// By the first of the `spellings` that the element has.
    pub fn find(element: &ElementDef, spellings: &[[&'static str; N]]) -> Option<Self> {
        spellings.iter().find_map(|&names| {
            let (mut indices, mut full) = ([0; N], 1.0);
            for (index, name) in indices.iter_mut().zip(names) {
                let (found, PropertyType::Scalar(kind)) = property(element, name)? else {
                    return None;
                };
                *index = found;
                full = match kind {
                    ScalarType::Float | ScalarType::Double => 1.0,
                    ScalarType::UShort => u16::MAX.into(),
                    _ => u8::MAX.into(),
                };
            }
            Some(Self {
                names,
                indices,
                full,
            })
        })
    }

    pub fn numbers(&self, record: &Record) -> Result<[f64; N], String> {
        let numbers = self.indices.map(|index| record.get(index)[0]);
        for (name, number) in self.names.iter().zip(numbers) {
            ensure_finite(name, number)?;
        }
        Ok(numbers)
    }

    /// The numbers as shares of the full brightness of their type.
    pub fn channels(&self, record: &Record) -> Result<[f64; N], String> {
        Ok(self.numbers(record)?.map(|level| level / self.full))
    }
}

/// The index of a list, by the first of the `spellings` that the element has.
pub fn find_list(element: &ElementDef, spellings: &[&str]) -> Option<usize> {
    spellings
        .iter()
        .find_map(|name| match property(element, name)? {
            (index, PropertyType::List(..)) => Some(index),
            _ => None,
        })
}

pub fn ensure_finite(name: &str, number: f64) -> Result<(), String> {
    match (number as f32).is_finite() {
        true => Ok(()),
        false => Err(format!("`{name}` is {number:e}, not a finite number")),
    }
}

fn property<'a>(element: &'a ElementDef, name: &str) -> Option<(usize, &'a PropertyType)> {
    let mut properties = element.properties.values().enumerate();
    let (index, found) = properties.find(|(_, each)| each.name.eq_ignore_ascii_case(name))?;
    Some((index, &found.data_type))
}
