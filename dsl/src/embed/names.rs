//! From the names of a script to those of Rust. The errors are messages for the user.

use indexmap::IndexMap;
use unicode_normalization::UnicodeNormalization;

/// A constant for the first of `names` that has each spelling. `kind` says what they name.
///
/// A script's names are Unicode identifiers, as Rust's are, and no keyword is in upper case.
pub fn constants<'a>(
    kind: &str,
    names: impl Iterator<Item = (usize, &'a str)>,
) -> Result<String, String> {
    let (mut known, mut code) = (IndexMap::new(), String::new());
    for (index, name) in names {
        let constant = constant_name(name);
        if constant == "_" {
            return Err(format!(
                "the {kind} `_` cannot be a constant in Rust: rename it"
            ));
        }
        match known.insert(constant.clone(), name) {
            None => {
                code += &format!("    /// The index of `{name}`.\n");
                code += &format!("    pub const {constant}: usize = {index};\n");
            }
            Some(earlier) if earlier == name => {}
            Some(earlier) => {
                return Err(format!(
                    "the {kind}s `{earlier}` and `{name}` would both be the constant \
                     `{constant}` in Rust: rename one"
                ));
            }
        }
    }
    Ok(code)
}

/// Rust compares identifiers in their composed form.
fn constant_name(name: &str) -> String {
    name.to_uppercase().nfc().collect()
}

/// The module's name is that of its files too.
pub fn check_module(name: &str) -> Result<(), String> {
    let is_letter = |letter: char| letter.is_ascii_lowercase() || letter == '_';
    let is_plain = name.chars().all(|it| is_letter(it) || it.is_ascii_digit());
    if is_plain && name.starts_with(is_letter) {
        return Ok(());
    }
    Err(format!(
        "{name:?} cannot name a module: use a to z, `_`, and digits after the first"
    ))
}

#[cfg(test)]
mod tests {
    use super::constant_name;
    use pest::unicode::{XID_CONTINUE, XID_START};

    #[test]
    fn every_letter_of_a_name_stays_one_of_an_identifier() {
        for letter in (char::MIN..=char::MAX).filter(|&letter| XID_CONTINUE(letter)) {
            let constant = constant_name(&letter.to_string());
            assert!(constant.chars().all(XID_CONTINUE), "{letter:?}");
            assert!(
                constant.starts_with(XID_START) || !XID_START(letter),
                "{letter:?}"
            );
        }
    }
}
