//! Shadows, against closed forms and ray casting.
