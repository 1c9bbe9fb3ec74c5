//! The properties that place a node.

use super::datum::Datum;
use super::properties::Properties;
use super::readers::{Domain, Spread};
use crate::scene::Transform;
use crate::signal::Signal;

pub fn transform(block: &mut Properties) -> Transform {
    let mut transform = Transform::IDENTITY;
    transform.position = block.triple("position").unwrap_or(transform.position);
    match block.datum("rotate") {
        Some((Datum::Rotation(quaternion), _)) => transform.quaternion = Some(quaternion),
        Some((Datum::Tuple(parts), span))
            if parts.len() == 4 && block.checker.decimal_comma_hint(span).is_none() =>
        {
            let error = block.checker.report.error(
                span,
                "`rotate` needs three angles or a rotation, found a tuple of 4 numbers",
            );
            error.help("write `quaternion(x, y, z, w)` or `axis_angle((x, y, z), degrees)`");
        }
        Some((datum, span)) => {
            let angles = block.convert("rotate", &datum, span, Domain::Any, Spread::Refused);
            transform.rotate = angles.unwrap_or(transform.rotate);
        }
        None => {}
    }
    transform.shear = shear(block).unwrap_or(transform.shear);
    let scale = block.tuple("scale", Domain::Any, Spread::Allowed);
    transform.scale = scale.unwrap_or(transform.scale);
    transform
}

fn shear(block: &mut Properties) -> Option<[Signal; 6]> {
    let (datum, span) = block.datum("shear")?;
    let all = match datum.parts() {
        Some(&[xy, xz, yz]) => {
            Datum::Tuple([xy, xz, Signal::ZERO, yz, Signal::ZERO, Signal::ZERO].into())
        }
        Some([_, _, _, _, _, _]) => datum,
        _ => {
            let message = format!("`shear` needs a tuple of 3 or 6 numbers, found {datum}");
            return block.checker.fail_with(
                span,
                message,
                "write `(xy, xz, yz)`, where x gains `xy` times y",
            );
        }
    };
    block.convert("shear", &all, span, Domain::Any, Spread::Refused)
}
