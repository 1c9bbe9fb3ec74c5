//! STL files.

use super::{assert_as_clean, open, refusal, savings};
use crate::support::assert_has;
use rastrum_dsl::Compiled;

type Facet = [[f32; 3]; 3];

const FACETS: [Facet; 2] = [
    [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.5]],
    [[2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.5]],
];

fn clean() -> Compiled {
    open(
        "m.obj",
        "v 0 0 0\nv 2 0 0\nv 0 2 0.5\nv 2 2 0\nf 1 2 3\nf 2 4 3",
    )
    .unwrap()
}

fn text(facets: &[Facet]) -> String {
    let facet = |facet: &Facet| {
        let vertices = facet
            .map(|[x, y, z]| format!("vertex {x:e} {y} {z}\n"))
            .concat();
        format!("facet normal 0 0 0\nouter loop\n{vertices}endloop\nendfacet\n")
    };
    let facets: String = facets.iter().map(facet).collect();
    format!("solid pièce\n{facets}endsolid pièce\n")
}

fn binary(title: &str, count: u32, normal: f32, facets: &[Facet]) -> Vec<u8> {
    let mut bytes = format!("{title:80}").into_bytes();
    bytes.extend(count.to_le_bytes());
    for facet in facets {
        let numbers = [normal; 3].into_iter().chain(facet.concat());
        bytes.extend(numbers.flat_map(f32::to_le_bytes).chain([0; 2]));
    }
    bytes
}

#[test]
fn every_text_file_gives_the_pack_of_the_obj_file() {
    let (plain, clean) = (text(&FACETS), clean());
    let spellings = [
        text(&FACETS[..1]) + &text(&FACETS[1..]),
        plain.to_uppercase(),
        plain.replace(" pièce", ""),
        plain.replace("endsolid pièce", ""),
        plain.replace("normal 0 0 0", "normal nan -1.#IND 0"),
    ];
    for file in savings(&plain)
        .into_iter()
        .chain(spellings.map(String::into_bytes))
    {
        assert_as_clean(open("m.STL", file), &clean);
    }
}

#[test]
fn every_binary_file_gives_the_pack_of_the_obj_file() {
    for file in [
        binary("", 2, 1.0, &FACETS),
        binary("solid part\nfacet\n", 2, 0.0, &FACETS),
        binary("solid part", 0, f32::NAN, &FACETS),
        [binary("solid part\n", 2, 0.0, &FACETS), vec![b'\n'; 99]].concat(),
    ] {
        assert_as_clean(open("m.stl", file), &clean());
    }
}

#[test]
fn a_fault_gives_its_place() {
    let mut spoilt = FACETS;
    spoilt[1][2][1] = f32::NAN;
    let plain = text(&FACETS);
    let cut = &plain[..plain.rfind("endloop").unwrap()];
    for (file, expected) in [
        (
            text(&spoilt).into_bytes(),
            "m.stl:13:12: `NaN` is not a finite number",
        ),
        (cut.into(), "m.stl:9:1: this facet has no `endfacet`"),
        (
            plain.replace("vertex 0e0 0 0\n", "").into(),
            "m.stl:2:1: this facet has too few",
        ),
        (
            plain.replace("outer", "otter").into(),
            "m.stl:3:1: `otter` is no word of STL",
        ),
        (text(&[]).into(), "it has no facets"),
        (binary("", 2, 0.0, &spoilt), "facet 2, at byte 134,"),
        (
            binary("solid a", u32::MAX, 0.0, &FACETS),
            "states 4294967295 facets but holds 2",
        ),
        (Vec::new(), "too short"),
    ] {
        assert_has(&refusal("m.stl", file), expected);
    }
}
