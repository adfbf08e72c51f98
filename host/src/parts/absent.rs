//! No source at all.

use super::{SourceChip, SourceRules};
use crate::{Bus, Error};

const NO_SOURCE: Error = Error::NotBuilt("source to capture from");

pub const RULES: SourceRules = SourceRules {
    signal: |_, _, _| Err(NO_SOURCE),
    ..SourceRules::STANDARD
};

pub fn chip<B: Bus>() -> SourceChip<B> {
    SourceChip {
        prepare: |_| Err(NO_SOURCE),
        ..SourceChip::NONE
    }
}
