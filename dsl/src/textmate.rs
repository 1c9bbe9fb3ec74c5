//! Keeps the words of the editors' grammar in step with the language.

use crate::check::vocabulary;
use crate::syntax::tokens::KEYWORDS;
use serde_json::Value;

#[test]
fn the_grammar_lists_every_keyword_block_and_function_and_no_other() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../host/textmate/scene.tmLanguage.json"
    );
    let grammar: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let lists = [
        ("keyword", KEYWORDS.into()),
        ("block", vocabulary::blocks()),
        ("function", vocabulary::functions()),
    ];
    let stale = lists.into_iter().filter_map(|(rule, words)| {
        let group = format!("({})", Vec::from_iter(words).join("|"));
        let pattern = grammar["repository"][rule]["match"].as_str().unwrap();
        (!pattern.contains(&group)).then(|| format!("the rule {rule} needs {group}"))
    });
    assert_eq!(Vec::from_iter(stale), [""; 0]);
}
