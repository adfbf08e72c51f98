//! Pixel formats, as the logic sees them.

use lartvio_primitives::prelude::*;
use lartvio_regmap::Format::{self, *};

/// How a pixel's bytes lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FormatFlags {
    pub rgb24: Bit,
    pub uyvy: Bit,
    pub bgr24: Bit,
    /// With `rgb555` too, in which green has five bits.
    pub rgb565: Bit,
    pub rgb555: Bit,
    pub xbgr32: Bit,
    pub yuyv: Bit,
    pub grey: Bit,
    /// Two bytes as the source gave them: one `y16` sample, or two of a Bayer mosaic.
    pub raw: Bit,
}

/// The formats that have each flag, in the same order. Planes pass the FIFO as YUYV.
const FLAGS: [&[Format]; 9] = [
    &[Rgb24, Hsv24],
    &[Uyvy],
    &[Bgr24],
    &[Rgb565, Rgb555],
    &[Rgb555],
    &[Xbgr32],
    &[Yuyv, Yuv422p, Yuv420p, Nv12],
    &[Grey, Edges],
    &[Y16, Sbggr8],
];

/// Decodes a format code. A format that is not built never shows, so its logic is shed.
#[derive(LogicBlock, Default)]
pub struct FormatDecoder {
    pub code: Signal<In, Bits<4>>,
    pub flags: Signal<Out, FormatFlags>,
    /// Bytes a pixel.
    pub bytes: Signal<Out, Bits<3>>,

    /// For each flag, one bit a format code.
    codes: [Param<Bits<16>>; 9],
    sizes: Param<Bits<64>>,
    chosen: Signal<Local, Bits<16>>,
}

impl FormatDecoder {
    /// With logic for these formats only.
    pub fn new(formats: &[Format]) -> Self {
        let size = |format: &Format| match format {
            Sbggr8 => 2,
            _ if format.code() > Sbggr8.code() && !formats.contains(format) => 0,
            _ => format.packed().bytes().into(),
        };
        let mask = |formats: &[Format]| Format::mask(formats.iter().copied());
        Self {
            codes: FLAGS.map(|own| param(mask(own) & mask(formats))),
            sizes: Param::table(4, Format::ALL.iter().map(size)),
            ..Default::default()
        }
    }
}

impl Logic for FormatDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module format_decoder");
        self.chosen.next = bits::<16>(1) << self.code.val();
        self.flags.next.rgb24 = (self.chosen.val() & self.codes[0].val()).any();
        self.flags.next.uyvy = (self.chosen.val() & self.codes[1].val()).any();
        self.flags.next.bgr24 = (self.chosen.val() & self.codes[2].val()).any();
        self.flags.next.rgb565 = (self.chosen.val() & self.codes[3].val()).any();
        self.flags.next.rgb555 = (self.chosen.val() & self.codes[4].val()).any();
        self.flags.next.xbgr32 = (self.chosen.val() & self.codes[5].val()).any();
        self.flags.next.yuyv = (self.chosen.val() & self.codes[6].val()).any();
        self.flags.next.grey = (self.chosen.val() & self.codes[7].val()).any();
        self.flags.next.raw = (self.chosen.val() & self.codes[8].val()).any();
        self.bytes.next = self
            .sizes
            .val()
            .get_bits::<3>((bits_as::<6>(self.code.val()) << 2).index());
    }
}
