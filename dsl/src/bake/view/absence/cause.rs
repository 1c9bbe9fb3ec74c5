//! The reasons for which nothing is in view.

/// Why a figure does not show.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Behind,
    TooFar,
    TooNear,
    Aside,
    TooSmall,
    FacingAway,
    Hidden,
}

impl Cause {
    /// What the figure is, and advice.
    pub fn wording(self) -> (&'static str, &'static str) {
        const AIM: &str =
            "check the camera's `position` and `look_at`, or leave `camera` out to frame the scene";
        match self {
            Self::Behind => ("behind the camera", AIM),
            Self::TooFar => (
                "beyond `far`",
                "raise `far`, or leave it out to have it fitted",
            ),
            Self::TooNear => (
                "closer than `near`",
                "lower `near`, or leave it out to have it fitted",
            ),
            Self::Aside => ("outside the field of view", AIM),
            Self::TooSmall => (
                "too small to cover a pixel",
                "check the units: use `scale`, or a model's `fit`, or move the camera closer",
            ),
            Self::FacingAway => (
                "seen only from inside, from behind or edge-on",
                "back faces are not drawn: move the camera, or give the material `cull: off`",
            ),
            Self::Hidden => (
                "hidden",
                "a node shows while its `visible` is above 0, and that of each group around it",
            ),
        }
    }
}
