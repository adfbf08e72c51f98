//! A panel with LVDS.

pub use super::panel::chip;
pub use super::screen::RULES;
