//! The settings of the format `edges`.

use crate::error::check_range;
use crate::Error;
use lartvio_regmap::field;
use lartvio_regmap::limit::{MAX_EDGE_PULL, USUAL_EDGE_PULL, USUAL_EDGE_THRESHOLD};

/// Which edges are dropped as noise (Baumann 2001).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeFilter {
    /// None.
    #[default]
    None,
    /// Those that touch no other.
    Single,
    /// The sides of a pixel, if they touch none but each other.
    Pattern,
}

/// How edges are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeOptions {
    /// An edge is a difference in Y of more than this.
    pub threshold: u8,
    /// Which are dropped.
    pub filter: EdgeFilter,
    /// In a design with smoothing, how hard each node is held to its pixel: from 1, which smooths
    /// most, to 4. 0 turns smoothing off.
    pub pull: u8,
}

impl Default for EdgeOptions {
    fn default() -> Self {
        Self {
            threshold: USUAL_EDGE_THRESHOLD as u8,
            filter: EdgeFilter::None,
            pull: USUAL_EDGE_PULL as u8,
        }
    }
}

impl EdgeOptions {
    pub(super) fn check(self) -> Result<(), Error> {
        check_range("the pull of smoothing", self.pull.into(), 0, MAX_EDGE_PULL)
    }

    pub(super) fn register(self) -> u32 {
        field::EDGE_THRESHOLD.put(self.threshold.into())
            | field::EDGE_FILTER.put(self.filter as u32)
            | field::EDGE_PULL.put(self.pull.into())
    }
}
