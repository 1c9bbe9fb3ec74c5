//! Wireframes, lines and points.

use super::*;

/// OpenGL lets a line stray by a pixel from its own rule.
const THIN: Standard = Standard(
    Likeness {
        reach: 1,
        ..SOLID.0
    },
    150,
);

fn check_outline(draw: Draw) {
    check(THIN, |sketch, random| {
        sketch.polish(random);
        sketch.restyle(|material| {
            material.draw = draw;
            material.cull = random.pick(&[Cull::Back, Cull::Front, Cull::Off]);
            material.shading = random.pick(&[Shading::Unlit, Shading::Gouraud]);
        });
        // At a lit crease two colours tie in depth, and the compiler may reorder the faces.
        sketch.materials[2].shading = Shading::Unlit;
        // Mesa also outlines the cut where a triangle leaves the screen, so none may leave it.
        sketch.size = [640, 480];
        sketch.camera.projection = Projection::Perspective(70.0);
    });
}

#[test]
fn wireframe() {
    check_outline(Draw::Wireframe);
}

#[test]
fn points() {
    check_outline(Draw::Points);
}

#[test]
fn lines_that_leave_the_view() {
    check(THIN, |sketch, random| {
        let line = |index: usize| {
            let ends = [random.vector(-2.0..2.0), random.vector(-20.0..20.0)];
            let material = index % 3;
            Node::seeded(random, Content::Line { ends, material })
        };
        sketch.nodes = (0..20).map(line).collect();
    });
}

#[test]
fn lines_hidden_by_a_solid() {
    check(Standard(THIN.0, 1000), |sketch, random| {
        // A black solid hides without adding to the drawn pixels, which would drown the lines.
        sketch.materials[2].color = DVec3::ZERO;
        sketch.nodes[2].position = DVec3::ZERO;
        sketch.materials[0].draw = Draw::Wireframe;
        sketch.materials[0].shading = Shading::Unlit;
        sketch.nodes[0].position = random.vector(-0.5..0.5);
        sketch.nodes[0].scale *= 1.25;
        sketch.nodes.remove(1);
    });
}
