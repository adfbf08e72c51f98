//! What `--with` can add to a design.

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
}

impl Extra {
    pub const ALL: [Extra; 8] = [
        Extra::Pages,
        Extra::Planar,
        Extra::Rgb555,
        Extra::Hsv,
        Extra::Edges,
        Extra::Statistics,
        Extra::Key,
        Extra::Adjuster,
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
            Extra::Rgb555 => ("rgb555", "That format.", &[Format::Rgb555]),
            Extra::Hsv => ("hsv", "The format hsv24, for capture.", &[Format::Hsv24]),
            Extra::Edges => ("edges", "That format, for capture.", &[Format::Edges]),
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
        design.with_formats(self.traits().2)
    }

    pub fn is_in(self, design: &Design) -> bool {
        match self {
            Extra::Pages => design.page_tables,
            Extra::Statistics => design.statistics,
            Extra::Key => design.key,
            Extra::Adjuster => design.adjuster,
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
