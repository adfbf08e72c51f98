//! The parts that a design can name. [`with_parts`] lists the sources and sinks.

use lartvio_dma_master::MemoryPart;
use lartvio_encoder_border::parts::*;
use lartvio_primitives::{SinkPart, SourcePart};
use lartvio_regmap::{with_parts, SourceKind, NO_SOURCE, OWN_PART};
use lartvio_sinks::parts::*;
use lartvio_sources::parts::*;
use lartvio_videc::parts::*;

macro_rules! parts {
    (
        sources { $($source:ident $source_code:tt $source_file:ident $source_name:tt $source_about:tt)* }
        sinks { $($sink:ident $sink_code:tt $sink_file:ident $sink_name:tt $sink_about:tt)* }
    ) => {



        /// Where pictures come from. The discriminant is what `SOURCE_KIND` reads.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Source {
            $(#[doc = $source_about] $source = $source_code,)*
            /// One that was given to [`Design::with_own_source`](crate::Design::with_own_source).
            Own = OWN_PART as isize,
            /// Nowhere: the design does not capture.
            Absent = NO_SOURCE as isize,
        }

        impl Source {
            /// lartvio's sources.
            pub const ALL: &'static [Source] = &[$(Source::$source),*];

            /// The name on the command line, and a line about it.
            const fn words(self) -> [&'static str; 2] {
                match self {
                    $(Source::$source => [$source_name, $source_about],)*
                    Source::Own => ["own", "One of the user's own."],
                    Source::Absent => ["none", "No capture."],
                }
            }

            /// Its description, if it is one of [`Self::ALL`].
            pub fn part(self) -> Option<SourcePart> {
                match self {
                    $(Source::$source => Some(SourcePart { code: self as u32, ..$source_file($source_name) }),)*
                    Source::Own | Source::Absent => None,
                }
            }
        }

        /// lartvio's sinks. The discriminant is what `SINK_KIND` reads.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Sink {
            $(#[doc = $sink_about] $sink = $sink_code,)*
        }

        impl Sink {
            /// All of them.
            pub const ALL: &'static [Sink] = &[$(Sink::$sink),*];

            /// A line about it.
            pub const fn about(self) -> &'static str {
                match self { $(Sink::$sink => $sink_about,)* }
            }

            /// Its description, for [`Design::with_sink`](crate::Design::with_sink).
            pub fn part(self) -> SinkPart {
                let part = match self { $(Sink::$sink => $sink_file($sink_name),)* };
                SinkPart { code: self as u32, ..part }
            }
        }
    };
}

with_parts!(parts);

impl Source {
    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        self.words()[0]
    }

    /// A line about it.
    pub const fn about(self) -> &'static str {
        self.words()[1]
    }

    /// As the drivers know it.
    pub fn kind(self) -> SourceKind {
        SourceKind::from_code(self as u32).unwrap_or(SourceKind::Own)
    }
}

/// How memory and registers are reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Memory {
    /// As bus master on LART's SA-1100.
    Lart,
    /// AXI4, with AXI4-Lite for the registers.
    Axi,
    /// None, and no host: a [converter](crate::Design::converter).
    Absent,
}

impl Memory {
    /// Those that are ports.
    pub const ALL: &'static [Memory] = &[Memory::Lart, Memory::Axi];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        self.part().name
    }

    /// A line about it.
    pub const fn about(self) -> &'static str {
        self.part().about
    }

    pub(crate) const fn part(self) -> MemoryPart {
        match self {
            Memory::Lart => MemoryPart::LART,
            Memory::Axi => MemoryPart::AXI,
            Memory::Absent => MemoryPart::ABSENT,
        }
    }
}
