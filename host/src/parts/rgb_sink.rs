//! A panel with parallel RGB.

pub use super::panel::chip;
pub use super::screen::RULES;
