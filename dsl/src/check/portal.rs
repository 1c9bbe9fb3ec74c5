//! The `portal` block.

use super::properties::Properties;
use super::readers::{Domain, Spread};
use crate::diagnostic::Span;
use crate::geometry::{Extent, polygon};
use crate::scene::Portal;
use crate::signal::Signal;
use crate::syntax::ast::{Expression, Form};
use glam::{DMat3, DVec3};

/// Points may leave their plane by this share of their span.
const FLATNESS: f64 = 1e-3;

pub fn portal(block: &mut Properties) -> Option<Portal> {
    let between = between(block);
    let open = block.number("open", Domain::Any).unwrap_or(Signal::ONE);
    let size = block.constants("size", Domain::Positive, Spread::Allowed);
    let points = block.points("points");
    let (center, half_sides) = if block.span("points").is_some() {
        block.refuse("size", "a portal has a `size` or `points`, not both");
        let rectangle = rectangle_around(&points?);
        rectangle
            .map_err(|message| block.refuse("points", message))
            .ok()?
    } else {
        block.require("size", "(1, 2)");
        let [width, height] = size?;
        (
            DVec3::ZERO,
            [DVec3::X * width / 2.0, DVec3::Y * height / 2.0],
        )
    };
    Some(Portal {
        between,
        center,
        half_sides,
        open,
    })
}

fn between(block: &mut Properties) -> Option<[(String, Span); 2]> {
    let Expression { form, span } = block.expression("between")?;
    if let Form::Tuple(names) = form
        && let [a, b] = &names[..]
        && let (Form::Name(first), Form::Name(second)) = (&a.form, &b.form)
        && first != second
    {
        return Some([(first.to_string(), a.span), (second.to_string(), b.span)]);
    }
    let message = "`between` needs the names of two different cells, such as `(hall, kitchen)`";
    block.checker.fail(*span, message)
}

/// Its centre and half sides. The renderer narrows the view to a rectangle anyway.
fn rectangle_around(points: &[DVec3]) -> Result<(DVec3, [DVec3; 2]), &'static str> {
    let normal = polygon::normal(points);
    let edges = points.windows(2).map(|edge| edge[1] - edge[0]);
    let longest = edges.max_by(|a, b| a.length().total_cmp(&b.length()));
    let along = longest
        .filter(|_| normal != DVec3::ZERO)
        .and_then(DVec3::try_normalize);
    let along = along.ok_or("a portal needs at least three points that are not on a line")?;
    let axes = DMat3::from_cols(along, normal.cross(along), normal);
    let extent = Extent::of(points.iter().map(|&point| axes.transpose() * point));
    let half = extent.size() / 2.0;
    if half.z > FLATNESS * half.max_element() {
        return Err("the points of a portal must lie in one plane");
    }
    Ok((
        axes * extent.center(),
        [axes.x_axis * half.x, axes.y_axis * half.y],
    ))
}
