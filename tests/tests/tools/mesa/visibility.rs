//! Every method of removing hidden surfaces, on the scenes that are hardest to order.

use super::*;

const ORDERED: Standard = Standard(Likeness::new(0.985, 8), 5000);

fn check_tangles(method: Visibility) {
    for tangle in Tangle::ALL {
        check_each(ORDERED, &[(method, tangle)], |sketch, random, _| {
            sketch.visibility = Some(method);
            mix_shading(sketch, random);
            sketch.entangle(random, tangle);
        });
    }
}

#[test]
fn zbuffer() {
    check_tangles(Visibility::Zbuffer);
}

#[test]
fn hierarchical() {
    check_tangles(Visibility::Hierarchical);
}

#[test]
fn painter() {
    check_tangles(Visibility::Painter);
}

#[test]
fn bsp() {
    check_tangles(Visibility::Bsp);
}

#[test]
fn warnock() {
    check_tangles(Visibility::Warnock);
}
