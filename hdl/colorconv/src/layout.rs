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
    built: Param<Bits<16>>,
    sizes: Param<Bits<64>>,
    chosen: Signal<Local, Bits<16>>,
}

impl Layouts {
    /// With logic for these formats only.
    pub fn new(formats: &[Format]) -> Self {
        Self {
            built: param(Self::mask(formats)),
            sizes: Param::table(
                4,
                Format::ALL.iter().map(|f| {
                    if *f == Format::Sbggr8 {
                        2
                    } else {
                        f.bytes().into()
                    }
                }),
            ),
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
        self.layout.next.rgb24 = self.chosen.val().get_bit(0);
        self.layout.next.uyvy = self.chosen.val().get_bit(1);
        self.layout.next.bgr24 = self.chosen.val().get_bit(2);
        self.layout.next.rgb565 = self.chosen.val().get_bit(3);
        self.layout.next.xbgr32 = self.chosen.val().get_bit(4);
        self.layout.next.yuyv = self.chosen.val().get_bit(5);
        self.layout.next.grey = self.chosen.val().get_bit(6);
        self.layout.next.raw = self.chosen.val().get_bits::<2>(7).any();
        self.bytes.next = self
            .sizes
            .val()
            .get_bits::<3>((bits_as::<6>(self.code.val()) << 2).index());
    }
}
