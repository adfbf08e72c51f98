//! Videc: an ADC with a sync separator, clamped and trimmed.

pub use super::composite::{chip, State};

use super::composite::{self, Front};
use super::SourceRules;

pub(super) const FRONT: Front = Front {
    delay: 21,
    gain_step: 4,
    most_gain: 15,
    levels: [(14, 40 * 14); 2],
};

pub const RULES: SourceRules = SourceRules {
    signal: |asked, _, _| FRONT.signal(asked),
    write: |asked, write| FRONT.write(asked, write),
    ..composite::RULES
};
