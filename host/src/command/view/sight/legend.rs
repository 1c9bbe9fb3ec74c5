//! The colours of the views.

/// Colours, each with what it stands for.
pub type Legend = Vec<([u8; 3], String)>;

/// From cool to hot. RGB565 holds each exactly.
const SCALE: [[u8; 3]; 8] = [
    [49, 81, 197],
    [33, 174, 222],
    [58, 190, 99],
    [239, 223, 66],
    [247, 142, 41],
    [222, 49, 49],
    [206, 81, 214],
    [255, 255, 255],
];

/// The last colour stands for all further steps too.
pub fn color_of_step(step: usize) -> [u8; 3] {
    SCALE[step.min(SCALE.len() - 1)]
}

/// The scale, with its steps counted from `first`.
pub fn counting_from(first: usize) -> Legend {
    let label = |step| {
        let more = if step + 1 == SCALE.len() { "+" } else { "" };
        format!("{}{more}", first + step)
    };
    Vec::from_iter((0..SCALE.len()).map(|step| (SCALE[step], label(step))))
}
