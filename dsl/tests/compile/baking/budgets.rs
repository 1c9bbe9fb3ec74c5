//! The room that baked light takes.

use super::{STORES, baked_bytes};
use crate::support::{compile, errors};

fn script(bake: &str, budget: usize) -> String {
    format!(
        "world {{ {bake}; bake_budget: {budget} }}; point_light {{ position: (1, 2, 0) }}
         plane {{ size: 3 }}; box {{ position: (0, 0.6, 0) }}"
    )
}

fn bakes() -> impl Iterator<Item = String> {
    let with = |method| STORES.map(|store| format!("bake: {method}; {store}"));
    ["radiosity", "occlusion"].into_iter().flat_map(with)
}

#[test]
fn a_budget_is_kept_and_used() {
    for bake in bakes() {
        for budget in [2000, 6000] {
            let compiled = compile(&script(&bake, budget));
            let bytes = baked_bytes(&compiled);
            assert!(
                (budget / 2..=budget).contains(&bytes),
                "{bytes} of {budget}: {bake}"
            );
            let unbaked = compile(&script("bake: off", budget)).bytes().len();
            assert!(compiled.bytes().len() <= unbaked + budget, "{bake}");
        }
    }
}

#[test]
fn a_budget_that_is_too_small_names_the_least_that_does() {
    for bake in bakes() {
        let error = errors(&script(&bake, 10));
        let (_, rest) = error.split_once("needs at least ").expect(&error);
        let least: usize = rest.split_whitespace().next().unwrap().parse().unwrap();
        assert!(baked_bytes(&compile(&script(&bake, least))) <= least);
        assert!(errors(&script(&bake, least - 1)).contains(&format!("at least {least}")));
    }
}
