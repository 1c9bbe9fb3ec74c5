//! Warns when `near` and `far` leave too few of the 16 bits of depth for the scene.

use crate::diagnostic::Report;
use crate::geometry::Extent;
use crate::scene::Stage;
use glam::DVec3;
use rastrum_core::format::Projection;

const DEPTH_STEPS: f64 = 65_536.0;

/// In perspective, a scene this many times as far as `near` has steps of 3% of its distance.
const MAX_NEAR_RATIO: f64 = 2000.0;

/// In a parallel view, a range this many times the scene's size leaves it a thousand steps.
const MAX_RANGE_RATIO: f64 = 64.0;

pub fn warn_of_waste(stage: &Stage, eye: DVec3, outline: &[DVec3], report: &mut Report) {
    let (camera, scene) = (&stage.camera, Extent::of(outline.iter().copied()));
    let [near, far] = [camera.near, camera.far].map(|end| Some(stage.signals.start(end?)));
    let [near_span, far_span] = camera.depth_spans;
    let (size, middle) = (scene.size().length(), eye.distance(scene.center()));
    if outline.is_empty() || size == 0.0 {
        return;
    }
    let waste = |step| {
        let step = rounded(step);
        format!(
            "wastes the depth range: surfaces less than {step} apart will show through each other"
        )
    };
    if camera.projection == Projection::Perspective {
        let distance = middle.max(size / 4.0).min(far.unwrap_or(f64::INFINITY));
        if let Some((near, span)) = near.zip(near_span)
            && near > 0.0
            && distance > MAX_NEAR_RATIO * near
        {
            let waste = waste(distance * distance / near / DEPTH_STEPS);
            let warning = report.warning(span, format!("so small a `near` {waste}"));
            let better = rounded(distance / 100.0);
            warning.help(format!(
                "raise `near` to about {better}, or leave it out to have it fitted"
            ));
        }
        return;
    }
    let (front, back) = (middle - size / 2.0, middle + size / 2.0);
    let (near, far) = (near.unwrap_or(front), far.unwrap_or(back));
    let (name, span) = match far - back > front - near {
        true => ("far", far_span),
        false => ("near", near_span),
    };
    if let Some(span) = span.filter(|_| far - near > MAX_RANGE_RATIO * size) {
        let waste = waste((far - near) / DEPTH_STEPS);
        let warning = report.warning(
            span,
            format!("`{name}` lies so far from the scene that it {waste}"),
        );
        warning.help("leave `near` and `far` out to have them fitted");
    }
}

/// To two significant digits.
fn rounded(number: f64) -> f64 {
    format!("{number:.1e}").parse().unwrap_or(number)
}
