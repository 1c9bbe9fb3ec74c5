//! The tracers, against the rasteriser and closed forms.
