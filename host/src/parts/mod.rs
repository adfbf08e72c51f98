//! Each part's driver. [`with_parts`] lists them.
//!
//! A source's file has its `State`, its `RULES` and its `chip`; a sink's has the last two.

mod absent;
mod contract;
mod lcd;
pub mod own;
pub mod panel;
mod screen;

pub(crate) use contract::{Screen, Signal, SinkChip, SinkRules, SourceChip, SourceRules};

use crate::Bus;
use lartvio_regmap::{with_parts, NO_SOURCE, OWN_PART};

macro_rules! parts {
    (
        sources { $($source:ident $source_code:tt $source_file:ident $source_name:tt $source_about:tt)* }
        sinks { $($sink:ident $sink_code:tt $sink_file:ident $sink_name:tt $sink_about:tt)* }
    ) => {
        $(pub mod $source_file;)*
        $(pub mod $sink_file;)*

        /// Where a design's pictures come from.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum SourceKind {
            $(#[doc = $source_about] $source = $source_code,)*
            /// One of the user's own. See [`OwnRaster`](crate::OwnRaster).
            Own = OWN_PART as isize,
            /// Nowhere: the design does not capture.
            Absent = NO_SOURCE as isize,
        }

        impl SourceKind {
            pub(crate) fn from_code(code: u32) -> Option<Self> {
                let all = [$(Self::$source,)* Self::Own, Self::Absent];
                all.into_iter().find(|kind| *kind as u32 == code)
            }

            pub(crate) fn rules(self) -> SourceRules {
                match self {
                    $(Self::$source => $source_file::RULES,)*
                    Self::Own => own::SOURCE_RULES,
                    Self::Absent => absent::RULES,
                }
            }

            pub(crate) fn chip<B: Bus>(self) -> SourceChip<B> {
                match self {
                    $(Self::$source => $source_file::chip(),)*
                    Self::Own => SourceChip::NONE,
                    Self::Absent => absent::chip(),
                }
            }
        }

        /// What the user has chosen for each source's chip.
        #[derive(Default)]
        #[allow(dead_code)] // Some have nothing to keep.
        pub(crate) struct States {
            $($source_file: $source_file::State,)*
        }

        /// Where a design's display goes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum SinkKind {
            $(#[doc = $sink_about] $sink = $sink_code,)*
            /// One of the user's own. See [`OwnRaster`](crate::OwnRaster).
            Own = OWN_PART as isize,
        }

        impl SinkKind {
            pub(crate) fn from_code(code: u32) -> Option<Self> {
                let all = [$(Self::$sink,)* Self::Own];
                all.into_iter().find(|kind| *kind as u32 == code)
            }

            pub(crate) fn rules(self) -> SinkRules {
                match self {
                    $(Self::$sink => $sink_file::RULES,)*
                    Self::Own => own::SINK_RULES,
                }
            }

            pub(crate) fn chip<B: Bus>(self) -> SinkChip<B> {
                match self {
                    $(Self::$sink => $sink_file::chip(),)*
                    Self::Own => own::sink_chip(),
                }
            }
        }
    };
}

with_parts!(parts);
