//! Pixel formats, as the logic sees them.

use lartvio_primitives::documented::*;
use lartvio_regmap::Format;

/// One flag a format, in the order of their register codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Layout {
    pub rgb24: Bit,
    pub uyvy: Bit,
    pub bgr24: Bit,
    pub rgb565: Bit,
    pub xbgr32: Bit,
    pub yuyv: Bit,
    pub grey: Bit,
    /// Two bytes as the source gave them: one `y16` sample, or two of a Bayer mosaic.
    pub raw: Bit,
}

/// Decodes a format code. A format that is not built never shows, so its logic is shed.
#[derive(LogicBlock, Default)]
pub struct Layouts {
    pub code: Signal<In, Bits<4>>,
    pub layout: Signal<Out, Layout>,
    /// Bytes a pixel.
    pub bytes: Signal<Out, Bits<3>>,
    /// With `rgb565`: green has five bits.
    pub rgb555: Signal<Out, Bit>,
    built: Param<Bits<16>>,
    sizes: Param<Bits<64>>,
    chosen: Signal<Local, Bits<16>>,
}

impl Layouts {
    /// With logic for these formats only.
    pub fn new(formats: &[Format]) -> Self {
        let size = |format: &Format| match format {
            Format::Sbggr8 => 2,
            _ if format.code() > Format::Sbggr8.code() && !formats.contains(format) => 0,
            _ => format.packed().bytes().into(),
        };
        Self {
            built: param(Self::mask(formats)),
            sizes: Param::table(4, Format::ALL.iter().map(size)),
            ..Default::default()
        }
    }

    /// One bit a format code.
    pub fn mask(formats: &[Format]) -> u32 {
        formats.iter().fold(0, |mask, f| mask | 1 << f.code())
    }
}

impl Logic for Layouts {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module layouts");
        self.chosen.next = (bits::<16>(1) << self.code.val()) & self.built.val();
        // HSV has RGB24's bytes and edges have grey's. Planes pass the FIFO as YUYV.
        self.layout.next.rgb24 = (self.chosen.val() & 0x2001).any();
        self.layout.next.uyvy = self.chosen.val().get_bit(1);
        self.layout.next.bgr24 = self.chosen.val().get_bit(2);
        self.layout.next.rgb565 = (self.chosen.val() & 0x208).any();
        self.rgb555.next = self.chosen.val().get_bit(9);
        self.layout.next.xbgr32 = self.chosen.val().get_bit(4);
        self.layout.next.yuyv = (self.chosen.val() & 0x1C20).any();
        self.layout.next.grey = (self.chosen.val() & 0x4040).any();
        self.layout.next.raw = self.chosen.val().get_bits::<2>(7).any();
        self.bytes.next = self
            .sizes
            .val()
            .get_bits::<3>((bits_as::<6>(self.code.val()) << 2).index());
    }
}
