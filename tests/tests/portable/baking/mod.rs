//! Baked light, against the path tracer and closed forms.
