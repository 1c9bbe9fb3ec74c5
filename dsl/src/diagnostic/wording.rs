//! Phrases that many messages share.

/// The least Jaro-Winkler likeness of a slip.
const ALIKE: f64 = 0.8;

/// The names as "`a`, `b` or `c`".
pub fn either<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

/// "did you mean …?", if `wrong` looks like a slip for one of the `known` names.
pub fn suggestion<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let wrong = abridged(wrong).to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        // One wrong letter is too much of a short word for the usual measure.
        let is_one_slip = name.len() > 2 && strsim::osa_distance(&wrong, &name) == 1;
        strsim::jaro_winkler(&wrong, &name).max(if is_one_slip { ALIKE } else { 0.0 })
    };
    let scored = known.into_iter().map(|name| (likeness(name), name));
    let (score, name) = scored.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(a.1)))?;
    (score >= ALIKE).then(|| format!("did you mean `{name}`?"))
}

/// A message without the middle of any word that would fill the screen.
pub fn abridged(message: &str) -> String {
    const KEPT_LETTERS: usize = 150;
    let words = message.split(' ').map(|word| {
        let mut starts = word.char_indices().map(|(start, _)| start);
        match starts.nth(KEPT_LETTERS).zip(starts.nth_back(KEPT_LETTERS)) {
            Some((head, tail)) => format!("{}…{}", &word[..head], &word[tail..]),
            None => word.to_owned(),
        }
    });
    Vec::from_iter(words).join(" ")
}
