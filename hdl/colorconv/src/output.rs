//! From memory's formats to the colours that a sink takes.

use crate::converter::Converter;
use crate::fast::FastUnpacker;
use crate::full_rate;
use crate::matrix::{rgb_to_ycbcr, ycbcr_to_rgb};
use crate::programmable::ProgrammableMatrix;
use crate::unpack::Unpacker;
use lartvio_primitives::prelude::*;
use lartvio_primitives::SinkPart;
use lartvio_regmap::Format;

/// What a display's colour blocks are built for.
#[derive(Clone, Copy, Debug)]
pub struct ColourOptions<'a> {
    pub formats: &'a [Format],
    pub sink: SinkPart,
    /// The matrix is the `MATRIX` registers'.
    pub programmable: bool,
    /// The pixel clock is above 75 MHz.
    pub is_fast: bool,
}

/// The one for the sink's rate.
pub fn unpacker(
    ColourOptions {
        formats,
        sink,
        is_fast,
        ..
    }: ColourOptions<'_>,
) -> Slot<Unpacker> {
    let width = 1024 << (2 * u32::from(sink.video.is_wide()));
    match sink.video.full_rate {
        true if is_fast => Slot::with(FastUnpacker::of(full_rate::Unpacker::new(formats, width))),
        true => Slot::with(full_rate::Unpacker::new(formats, width)),
        false => Slot::with(Unpacker::new(formats, width)),
    }
}

/// The display's converter, if any format needs one, or the programmable matrix in its place.
#[derive(LogicBlock, Default)]
pub struct OutputColours {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The time to copy a new job's matrix.
    pub load: Signal<In, Bit>,
    /// Otherwise pixels go round a fixed converter.
    pub convert: Signal<In, Bit>,
    pub bt709: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    converter: Slot<Converter>,
    matrix: Slot<ProgrammableMatrix>,
    converts: Param<Bit>,
    programmable: Param<Bit>,
}

impl OutputColours {
    /// The block for these options.
    pub fn slot(options: ColourOptions<'_>) -> Slot<Self> {
        let colours = Self::new(options);
        match options.is_fast {
            true => Slot::with(FastColours {
                colours,
                ..Default::default()
            }),
            false => Slot::with(colours),
        }
    }

    pub fn new(
        ColourOptions {
            formats,
            sink,
            programmable,
            is_fast,
        }: ColourOptions<'_>,
    ) -> Self {
        let converts = formats.iter().any(|f| f.is_rgb() != sink.takes_rgb) && !programmable;
        let has_bt709 = sink.video.has_bt709();
        Self {
            converter: match (sink.takes_rgb, sink.video.full_rate) {
                (false, false) => Slot::optional(converts, rgb_to_ycbcr(has_bt709)),
                (false, true) => Slot::optional(converts, full_rate::rgb_to_ycbcr(has_bt709)),
                (true, false) => Slot::optional(converts, ycbcr_to_rgb(has_bt709)),
                (true, true) if is_fast => {
                    Slot::optional(converts, full_rate::fast_ycbcr_to_rgb(has_bt709))
                }
                (true, true) => Slot::optional(converts, full_rate::ycbcr_to_rgb(has_bt709)),
            },
            matrix: Slot::optional(programmable, ProgrammableMatrix::new(sink.video.full_rate)),
            converts: Param::new(converts),
            programmable: Param::new(programmable),
            ..Default::default()
        }
    }
}

impl Logic for OutputColours {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module output_colours");
        self.converter.reset.next = self.reset.val();
        self.converter.bt709.next = self.bt709.val();
        self.converter.pixel_in.next = self.pixel_in.val();
        self.converter.marks_in.next = self.marks_in.val();
        self.converter.ready_out.next = self.ready_out.val();
        self.matrix.reset.next = self.reset.val();
        self.matrix.load.next = self.load.val();
        self.matrix.pixel_in.next = self.pixel_in.val();
        self.matrix.marks_in.next = self.marks_in.val();
        self.matrix.ready_out.next = self.ready_out.val();

        if self.programmable.val() {
            self.pixel_out.next = self.matrix.pixel_out.val();
            self.marks_out.next = self.matrix.marks_out.val();
            self.ready_in.next = self.matrix.ready_in.val();
        } else if self.converts.val() & self.convert.val() {
            self.pixel_out.next = self.converter.pixel_out.val();
            self.marks_out.next = self.converter.marks_out.val();
            self.ready_in.next = self.converter.ready_in.val();
        } else {
            self.pixel_out.next = self.pixel_in.val();
            self.marks_out.next = self.marks_in.val();
            self.ready_in.next = self.ready_out.val();
        }
    }
}

/// The same with a skid buffer behind it.
#[derive(LogicBlock, Default)]
struct FastColours {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    load: Signal<In, Bit>,
    convert: Signal<In, Bit>,
    bt709: Signal<In, Bit>,
    pixel_in: Signal<In, Pixel>,
    marks_in: Signal<In, Marks>,
    ready_in: Signal<Out, Bit>,
    pixel_out: Signal<Out, Pixel>,
    marks_out: Signal<Out, Marks>,
    ready_out: Signal<In, Bit>,
    colours: OutputColours,
    skid: PixelSkid,
}

impl Logic for FastColours {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module fast_colours");
        self.colours.reset.next = self.reset.val();
        self.colours.load.next = self.load.val();
        self.colours.convert.next = self.convert.val();
        self.colours.bt709.next = self.bt709.val();
        self.colours.pixel_in.next = self.pixel_in.val();
        self.colours.marks_in.next = self.marks_in.val();
        self.ready_in.next = self.colours.ready_in.val();
        self.colours.ready_out.next = self.skid.ready_in.val();
        self.skid.reset.next = self.reset.val();
        self.skid.pixel_in.next = self.colours.pixel_out.val();
        self.skid.marks_in.next = self.colours.marks_out.val();
        self.skid.ready_out.next = self.ready_out.val();
        self.pixel_out.next = self.skid.pixel_out.val();
        self.marks_out.next = self.skid.marks_out.val();
    }
}
