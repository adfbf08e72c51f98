//! A source and sinks that exist only to try the slots, at every size and rate that they allow.

pub mod mixer;
mod models;
mod sink;
mod source;

pub use models::{BenchScreen, BenchSignal, Pixels};
pub use sink::LINE_BLANKING;
pub use source::BenchSource;

use lartvio_hdl::{Design, Memory, SinkPart, Source, SourcePart, StagePart, Video};
use lartvio_host::{OwnRaster, Size};
use lartvio_primitives::prelude::*;
use sink::BenchSink;

/// That of 1080p30.
pub const PIXEL_HZ: u32 = 74_250_000;
pub const FIELD_BLANKING: u32 = 4;

const PROGRESSIVE: Video = Video::progressive(2048, 2048, PIXEL_HZ).at_full_rate();
const INTERLACED: Video = Video::interlaced(2048, 2048, PIXEL_HZ).at_full_rate();
const NARROW: Video = Video::progressive(1000, 500, PIXEL_HZ);

/// For the driver, and for the models. A sink takes its size from its settings.
pub fn raster(size: Size, interlaced: bool, hz: u32) -> OwnRaster {
    let fields = 1 + u32::from(interlaced);
    let total = Size::new(
        size.width + LINE_BLANKING,
        size.height + fields * FIELD_BLANKING,
    );
    let mut raster = OwnRaster::new(size, total, hz);
    raster.settings = (size.height - 1) << 16 | (size.width - 1);
    raster
}

fn with_source(design: Design, video: Video) -> Design {
    design.with_own_source(SourcePart::new(
        "bench",
        || Box::<BenchSource>::default(),
        video,
    ))
}

/// Progressive, wide and at full rate both ways, on AXI. Its sink takes RGB and cannot wait.
pub fn high_definition() -> Design {
    let mut sink = SinkPart::new("bench", || BenchSink::of(PROGRESSIVE, false), PROGRESSIVE);
    sink.takes_rgb = true;
    let mut design = with_source(Design::axi(), PROGRESSIVE).with_sink(sink);
    (design.name, design.fifo_depth) = ("bench-hd", 2048);
    design
}

/// Interlaced, wide and at full rate both ways, on LART, with three stages. Its sink takes YCbCr and waits.
pub fn waiting() -> Design {
    let mut sink = SinkPart::new("bench", || BenchSink::of(INTERLACED, true), INTERLACED);
    sink.can_wait = true;
    let mut design = with_source(Design::lart(), INTERLACED).with_sink(sink);
    design.name = "bench-waiting";
    design.stages = stages().map(StagePart::at_full_rate).to_vec();
    design
}

/// No capture, on AXI. Its sink is progressive, narrow and at half rate, takes RGB and waits.
pub fn display_only() -> Design {
    let mut sink = SinkPart::new("bench", || BenchSink::of(NARROW, true), NARROW);
    (sink.can_wait, sink.takes_rgb) = (true, true);
    let mut design = Design::with_source(Source::Absent).with_sink(sink);
    (design.name, design.memory) = ("bench-display", Memory::Axi);
    design
}

/// `lart` on either bus, with a [`Mixer`](mixer::Mixer) beside both sides.
pub fn five_channels(memory: Memory) -> Design {
    let mut design = Design::lart();
    (design.name, design.memory) = ("bench-channels", memory);
    design.custom_block = Some(mixer::Mixer::of);
    design
}

/// Three whose order shows: [`after_stages`] is what they make of Y.
pub fn stages() -> [StagePart; 3] {
    [
        StagePart::new(|| Box::<Mix<0, 5>>::default()),
        StagePart::new(|| Box::<Mix<3, 0>>::default()),
        StagePart::new(|| Box::<Mix<0, 2>>::default()),
    ]
}

pub fn after_stages(y: u8) -> u8 {
    ((y + 5) ^ 3) + 2
}

/// Inverts some bits of Y and adds to it, with a clock of delay.
#[derive(LogicBlock, Default)]
struct Mix<const INVERT: usize, const ADD: usize> {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    pixel_in: Signal<In, Pixel>,
    marks_in: Signal<In, Marks>,
    pixel_out: Signal<Out, Pixel>,
    marks_out: Signal<Out, Marks>,
    inverted: Number<INVERT>,
    added: Number<ADD>,
    pixel: Reg<Pixel>,
    marks: Reg<Marks>,
}

impl<const INVERT: usize, const ADD: usize> Logic for Mix<INVERT, ADD> {
    #[hdl_gen]
    fn update(&mut self) {
        self.pixel.d.next = self.pixel_in.val();
        self.pixel.d.next.y_r = (self.pixel_in.val().y_r ^ self.inverted.val()) + self.added.val();
        self.marks.d.next = self.marks_in.val();
        self.marks.d.next.valid = self.marks_in.val().valid & !self.reset.val();
        self.pixel_out.next = self.pixel.q.val();
        self.marks_out.next = self.marks.q.val();
    }
}
