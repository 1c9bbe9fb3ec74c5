//! How much of the sky a point sees.
