//! The root block: both sides, the memory port, and the registers between them.

use crate::capture::Capture;
use crate::display::Display;
use crate::general::General;
use crate::registers::RegisterFile;
use crate::{Design, Memory, Source};
use lartvio_colorconv::Layouts;
use lartvio_dma_master::{Arbiter, AxiPort, MemoryPort, Sa1100Port};
use lartvio_primitives::prelude::*;
use lartvio_regmap::{offset, SIGNATURE, SLOW_CLOCK_KEY};
use lartvio_videc::MasterClock;

#[derive(LogicInterface, Default)]
pub struct Pins {
    dec_clock_enable: Signal<Out, Bit>,
    dec_reset_n: Signal<Out, Bit>,
}

/// The `FEATURES` register.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Features {
    display: Bit,
    any_size: Bit,
    page_tables: Bit,
    axi: Bit,
    lean: Bit,
    source: Bits<4>,
    depth_log2: Bits<4>,
    formats: Bits<16>,
}

/// Wiring only. All of it is on the bus clock.
#[derive(LogicBlock, Default)]
pub struct Controller {
    pub pins: Pins,
    clock: Signal<Local, Clock>,
    signature: Param<Bits<32>>,
    slow_clock_key: Param<Bits<16>>,
    key_index: Param<Bits<6>>,
    features: Param<Features>,
    port: Slot<MemoryPort>,
    arbiter: Arbiter,
    registers: RegisterFile,
    general: General,
    capture: Capture,
    display: Slot<Display>,
    master_clock: Slot<MasterClock>,
    slow: Reg<Bit>,
    two_fields: Reg<Bit>,
    clearing: Reg<Bit>,
}

impl Controller {
    pub fn new(design: &Design) -> Self {
        Self {
            signature: param(SIGNATURE),
            slow_clock_key: param(SLOW_CLOCK_KEY),
            key_index: param(offset::BUS_TIMING / 4),
            features: Param::new(Features {
                display: design.display,
                any_size: design.any_size,
                page_tables: design.page_tables,
                axi: design.memory != Memory::Lart,
                lean: design.lean,
                source: bits(design.source as u64),
                depth_log2: design.fifo_depth.ilog2().to_bits(),
                formats: Layouts::mask(&design.formats).to_bits(),
            }),
            port: match design.memory {
                Memory::Lart => Slot::with(Sa1100Port::new()),
                Memory::Axi => Slot::with(AxiPort::new()),
            },
            registers: RegisterFile::new(design),
            general: General::new(design.display),
            master_clock: Slot::optional(design.source == Source::Ov7660, MasterClock::default()),
            capture: Capture::new(design),
            display: Slot::optional(design.display, Display::new(design)),
            ..Default::default()
        }
    }
}

impl Logic for Controller {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.port.clock.val();
        dff_setup!(self, clock, slow, two_fields, clearing);
        clock!(
            self,
            clock,
            arbiter,
            registers,
            general,
            capture,
            display,
            master_clock
        );

        self.arbiter.capture.next = self.capture.burst.val();
        self.arbiter.display.next = self.display.burst.val();
        self.arbiter.accept.next =
            self.port.capture_reply.val().accept | self.port.display_reply.val().accept;
        self.port.burst.next = self.arbiter.burst.val();
        self.port.owner.next = self.arbiter.owner.val();
        // The key is tried as it is written, which takes one flip-flop and not sixteen.
        if self.port.access.val().write & (self.port.access.val().index == self.key_index.val()) {
            self.slow.d.next = !self.features.val().axi
                & (bits_as::<16>(self.port.access.val().data) == self.slow_clock_key.val());
        }
        if self.clearing.q.val() {
            self.slow.d.next = false;
        }
        self.registers.SLOW_CLOCK.next = self.slow.q.val().into();
        self.port.slow.next = self.slow.q.val();
        self.port.write_data.next = self.capture.write_data.val();
        self.port.register_data.next = self.registers.read_data.val();

        self.clearing.d.next = self.port.reset.val() | self.registers.RESET.val().any();
        self.registers.reset.next = self.clearing.q.val();
        self.registers.reset_pin.next = self.port.reset.val();
        self.registers.access.next = self.port.access.val();
        self.registers.locked.next = (bits_as::<4>(self.capture.status.val().pending) << 1)
            | (bits_as::<4>(self.display.status.val().pending) << 2)
            | (bits_as::<4>(self.registers.DISPLAY_AWAKE.val()) << 3);
        self.registers.SIGNATURE.next = self.signature.val();
        self.registers.HAS_DISPLAY.next = self.features.val().display.into();
        self.registers.HAS_ANY_SIZE.next = self.features.val().any_size.into();
        self.registers.HAS_PAGE_TABLES.next = self.features.val().page_tables.into();
        self.registers.HAS_AXI.next = self.features.val().axi.into();
        self.registers.IS_LEAN.next = self.features.val().lean.into();
        self.registers.SOURCE_KIND.next = self.features.val().source;
        self.registers.FIFO_DEPTH_LOG2.next = self.features.val().depth_log2;
        self.registers.FORMAT_MASK.next = self.features.val().formats;

        self.general.reset.next = self.clearing.q.val();
        self.general.reset_pin.next = self.port.reset.val();
        self.general.events.next = bits_as::<4>(self.capture.status.val().began)
            | (bits_as::<4>(self.capture.status.val().ended) << 1)
            | (bits_as::<4>(self.display.status.val().began) << 2)
            | (bits_as::<4>(self.display.status.val().ended) << 3);
        self.general.clear.next = self.registers.IRQ_CLEAR.val();
        self.general.mask.next = self.registers.IRQ_ENABLE.val();
        self.general.scl_low.next = self.registers.SCL_LOW.val().any();
        self.general.sda_low.next = self.registers.SDA_LOW.val().any();
        self.registers.IRQ_RAISED.next = self.general.raised.val();
        self.registers.SCL_LEVEL.next = self.general.scl_level.val();
        self.registers.SDA_LEVEL.next = self.general.sda_level.val();
        self.registers.TICKS.next = self.general.ticks.val();

        self.pins.dec_clock_enable.next = self.registers.SOURCE_CLOCK.val().any();
        self.pins.dec_reset_n.next = self.registers.SOURCE_RUN.val().any();
        self.master_clock.enable.next = self.registers.SOURCE_CLOCK.val().any();
        self.master_clock.step.next = self.registers.XCLK_STEP.val();
        self.capture.reset.next = self.port.reset.val();
        self.capture.awake.next = self.registers.CAPTURE_AWAKE.val().any();
        self.capture.enable.next = self.registers.CAPTURE_ENABLE.val().any();
        self.capture.queue.next = self.registers.CAPTURE_QUEUE.val().any();
        self.capture.ticks.next = self.general.ticks.val();
        self.capture.tick.next = self.general.tick.val();
        self.capture.reply.next = self.port.capture_reply.val();
        self.capture.read_data.next = self.port.read_data.val();
        self.capture.take.next = self.port.take.val();
        self.capture.geometry.next.start0 = self.registers.CAPTURE_START0_WORD.val();
        self.capture.geometry.next.start1 = self.registers.CAPTURE_START1_WORD.val();
        self.capture.geometry.next.limit = self.registers.CAPTURE_LIMIT_WORD.val();
        self.capture.geometry.next.stride = self.registers.CAPTURE_STRIDE_WORDS.val();
        self.capture.geometry.next.last_word = self.registers.CAPTURE_LAST_WORD.val();
        self.capture.geometry.next.lines0 = self.registers.CAPTURE_LINES0.val();
        self.capture.geometry.next.lines1 = self.registers.CAPTURE_LINES1.val();
        self.capture.raster.next.last_pixel = self.registers.SOURCE_LAST_PIXEL.val();
        self.capture.raster.next.lines_525 = self.registers.SOURCE_525.val().any();
        self.capture.crop.next.left = self.registers.CROP_LEFT.val();
        self.capture.crop.next.right = self.registers.CROP_RIGHT.val();
        self.capture.crop.next.top = self.registers.CROP_TOP.val();
        self.capture.crop.next.lines = self.registers.CROP_LINES.val();
        self.capture.crop.next.kept0 = self.registers.CAPTURE_LINES0.val();
        self.capture.crop.next.kept1 = self.registers.CAPTURE_LINES1.val();
        self.capture.scale.next.width = self.registers.SCALE_WIDTH.val();
        self.capture.scale.next.whole = self.registers.SCALE_WHOLE.val();
        self.capture.scale.next.remainder = self.registers.SCALE_REMAINDER.val();
        self.capture.mode.next.format = self.registers.CAPTURE_FORMAT.val();
        self.capture.mode.next.convert = self.registers.CAPTURE_CONVERT.val().any();
        self.capture.mode.next.any_field = self.registers.CAPTURE_ANY_FIELD.val().any();
        self.two_fields.d.next = self.registers.CAPTURE_LINES1.val().any();
        self.capture.mode.next.two_fields = self.two_fields.q.val();
        self.capture.raster.next.lines = self.registers.SOURCE_LINES.val();
        self.capture.raster.next.raw = self.registers.SOURCE_RAW.val().any();
        self.capture.raster.next.back_porch = self.registers.BACK_PORCH.val();
        self.capture.raster.next.skip_lines = self.registers.SKIP_LINES.val();
        self.capture.raster.next.pixel_wait = self.registers.PIXEL_WAIT.val();
        self.capture.raster.next.gain = self.registers.LEVEL_GAIN.val();
        self.capture.raster.next.offset = self.registers.LEVEL_OFFSET.val();
        self.capture.raster.next.rgb565 = self.registers.SOURCE_RGB565.val().any();
        self.capture.raster.next.href_low = self.registers.HREF_LOW.val().any();
        self.capture.raster.next.vsync_low = self.registers.VSYNC_LOW.val().any();
        self.capture.mapping.next.enabled = self.registers.CAPTURE_PAGED.val().any();
        self.capture.mapping.next.address = self.registers.CAPTURE_TABLE_WORD.val();
        self.registers.SOURCE_SIGNAL.next = self.capture.has_signal.val().into();
        self.registers.CAPTURE_PENDING.next = self.capture.status.val().pending.into();
        self.registers.CAPTURE_BUSY.next = self.capture.status.val().busy.into();
        self.registers.CAPTURE_DONE.next = self.capture.status.val().done;
        self.registers.CAPTURE_SEQUENCE.next = self.capture.status.val().frames;
        self.registers.FAULTS0.next = self.capture.outcomes[0].val().faults;
        self.registers.FIELD0.next = self.capture.outcomes[0].val().field.into();
        self.registers.SEQUENCE0.next = self.capture.outcomes[0].val().number;
        self.registers.TICKS0.next = self.capture.outcomes[0].val().ticks;
        self.registers.FAULTS1.next = self.capture.outcomes[1].val().faults;
        self.registers.FIELD1.next = self.capture.outcomes[1].val().field.into();
        self.registers.SEQUENCE1.next = self.capture.outcomes[1].val().number;
        self.registers.TICKS1.next = self.capture.outcomes[1].val().ticks;

        self.display.reset.next = self.port.reset.val();
        self.display.awake.next = self.registers.DISPLAY_AWAKE.val().any();
        self.display.enable.next = self.registers.DISPLAY_ENABLE.val().any();
        self.display.queue.next = self.registers.DISPLAY_QUEUE.val().any();
        self.display.withdraw.next = self.registers.DISPLAY_WITHDRAW.val().any();
        self.display.encoder_clock.next = self.registers.ENCODER_CLOCK.val().any();
        self.display.encoder_run.next = self.registers.ENCODER_RUN.val().any();
        self.display.reply.next = self.port.display_reply.val();
        self.display.read_data.next = self.port.read_data.val();
        self.display.timing.next.standard = self.registers.DISPLAY_STANDARD.val();
        self.display.timing.next.embedded = self.registers.EMBEDDED_CODES.val().any();
        self.display.timing.next.trim = self.registers.HSYNC_TRIM.val();
        self.display.geometry.next.start0 = self.registers.DISPLAY_START0_WORD.val();
        self.display.geometry.next.start1 = self.registers.DISPLAY_START1_WORD.val();
        self.display.geometry.next.limit = self.registers.DISPLAY_LIMIT_WORD.val();
        self.display.geometry.next.stride = self.registers.DISPLAY_STRIDE_WORDS.val();
        self.display.geometry.next.last_word = self.registers.DISPLAY_LAST_WORD.val();
        self.display.geometry.next.lines0 = self.registers.DISPLAY_LINES0.val();
        self.display.geometry.next.lines1 = self.registers.DISPLAY_LINES1.val();
        self.display.mapping.next.enabled = self.registers.DISPLAY_PAGED.val().any();
        self.display.mapping.next.address = self.registers.DISPLAY_TABLE_WORD.val();
        self.display.place.next.left = self.registers.PICTURE_LEFT.val();
        self.display.place.next.right = self.registers.PICTURE_RIGHT.val();
        self.display.place.next.top = self.registers.PICTURE_TOP.val();
        self.display.place.next.bottom = self.registers.PICTURE_BOTTOM.val();
        self.display.place.next.double = self.registers.DISPLAY_DOUBLE.val().any();
        self.display.mode.next.format = self.registers.DISPLAY_FORMAT.val();
        self.display.mode.next.convert = self.registers.DISPLAY_CONVERT.val().any();
        self.display.mode.next.skip = self.registers.DISPLAY_SKIP.val();
        self.display.colour.next.y_r = self.registers.BORDER_Y.val();
        self.display.colour.next.cb_g = self.registers.BORDER_CB.val();
        self.display.colour.next.cr_b = self.registers.BORDER_CR.val();
        self.registers.DISPLAY_PENDING.next = self.display.status.val().pending.into();
        self.registers.DISPLAY_TAKEN.next = self.display.status.val().taken.into();
        self.registers.DISPLAY_BUSY.next = self.display.status.val().busy.into();
        self.registers.DISPLAY_FRAMES.next = self.display.status.val().frames;
        self.registers.DISPLAY_DAMAGED.next = self.display.status.val().damaged;
        self.registers.DISPLAY_FAULTS.next = self.display.status.val().faults;
    }
}
