//! What `--with` can add to a design, and `--without` leave out.

use crate::values::{choose_by, Parsed};
use lartvio_hdl::Design;
use lartvio_host::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Pages,
    Planar,
    Rgb555,
    Hsv,
    Edges,
    Statistics,
    Key,
    Adjuster,
    Area,
    FourTaps,
    Deinterlacer,
}

impl Extra {
    pub const ALL: [Extra; 11] = [
        Extra::Pages,
        Extra::Planar,
        Extra::Rgb555,
        Extra::Hsv,
        Extra::Edges,
        Extra::Statistics,
        Extra::Key,
        Extra::Adjuster,
        Extra::Area,
        Extra::FourTaps,
        Extra::Deinterlacer,
    ];
    /// Those that a design has by default, each with the word in the name of one that does not.
    pub const USUAL: [(Extra, &'static str); 3] = [
        (Extra::Area, "noarea"),
        (Extra::FourTaps, "twotaps"),
        (Extra::Deinterlacer, "nodeinterlacer"),
    ];

    /// Its name, what it is, and the formats that it brings.
    fn traits(self) -> (&'static str, &'static str, &'static [Format]) {
        match self {
            Extra::Pages => ("pages", "Page tables, for buffers on scattered pages.", &[]),
            Extra::Planar => (
                "planar",
                "The formats yuv422p, yuv420p and nv12.",
                &[Format::Yuv422p, Format::Yuv420p, Format::Nv12],
            ),
            Extra::Rgb555 => ("rgb555", "The format rgb555.", &[Format::Rgb555]),
            Extra::Hsv => ("hsv", "The format hsv24, for capture.", &[Format::Hsv24]),
            Extra::Edges => ("edges", "Edge detection: the format edges, for capture.", &[Format::Edges]),
            Extra::Statistics => (
                "statistics",
                "Sums of red, green, blue and focus, for each frame.",
                &[],
            ),
            Extra::Key => (
                "key",
                "Live video where the graphics hold a key colour.",
                &[],
            ),
            Extra::Adjuster => (
                "adjuster",
                "The output's brightness, contrast and saturation.",
                &[],
            ),
            Extra::Area => ("area", "Capture scales down by averaging over each pixel's area. It is the default, except in lart.", &[]),
            Extra::FourTaps => ("four-taps", "The upscaler's filters and scanlines, and downscaling in the display. It is the default.", &[]),
            Extra::Deinterlacer => ("deinterlacer", "For --deinterlace adaptive. It is the default beside an upscaler.", &[]),
        }
    }

    pub fn name(self) -> &'static str {
        self.traits().0
    }

    pub fn about(self) -> &'static str {
        self.traits().1
    }

    /// The one that brings a format, if the named designs lack it.
    pub fn for_format(format: Format) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|extra| extra.traits().2.contains(&format))
    }

    pub fn add_to(self, mut design: Design) -> Design {
        design.page_tables |= self == Extra::Pages;
        design.statistics |= self == Extra::Statistics;
        design.key |= self == Extra::Key;
        design.adjuster |= self == Extra::Adjuster;
        design.area_filter |= self == Extra::Area;
        design.deinterlacer |= self == Extra::Deinterlacer;
        if self == Extra::FourTaps {
            design.upscaler_taps = 4;
        }
        design.with_formats(self.traits().2)
    }

    /// For one of [`Self::USUAL`].
    pub fn take_from(self, mut design: Design) -> Design {
        design.area_filter &= self != Extra::Area;
        design.deinterlacer &= self != Extra::Deinterlacer;
        if self == Extra::FourTaps {
            design.upscaler_taps = 2;
        }
        design
    }

    /// Its word in the design's name, if it has one there.
    pub fn word_in(self, design: &Design) -> Option<&'static str> {
        match Self::USUAL.into_iter().find(|(usual, _)| *usual == self) {
            Some((_, word)) => {
                (!self.is_in(design) && self.is_in(&self.add_to(design.clone()))).then_some(word)
            }
            None => self.is_in(design).then(|| self.name()),
        }
    }

    pub fn is_in(self, design: &Design) -> bool {
        match self {
            Extra::Pages => design.page_tables,
            Extra::Statistics => design.statistics,
            Extra::Key => design.key,
            Extra::Adjuster => design.adjuster,
            Extra::Area => design.has_area_filter(),
            Extra::FourTaps => design.has_four_taps(),
            Extra::Deinterlacer => design.has_deinterlacer(),
            _ => self
                .traits()
                .2
                .iter()
                .all(|format| design.formats.contains(format)),
        }
    }
}

pub fn parse(text: &str) -> Parsed<Extra> {
    choose_by(text, Extra::ALL, Extra::name)
}

pub fn parse_usual(text: &str) -> Parsed<Extra> {
    choose_by(text, Extra::USUAL.map(|(extra, _)| extra), Extra::name)
}
