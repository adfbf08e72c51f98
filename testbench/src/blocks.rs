//! Single blocks, each compiled by Verilator when a test first needs it.
//!
//! `make mutants` knows a block by its root module's name, so each has that of its module in a design, and a variant a number.

use crate::converter_designs::small;
use crate::designs::{
    colour, fast_hdmi, lvds_panel, monitor, monitor_processing, small_monitor, ssd1289, ssd1963,
    streams, television_processing, widest,
};
use crate::fifo_bench::FifoBench;
use lartvio_colorconv::{full_rate, rgb_to_ycbcr, ycbcr_to_rgb, Packer, RgbToHsv, Unpacker};
use lartvio_converter::{I2cMaster, LineRing, Player};
use lartvio_dma_master::AddressGenerator;
use lartvio_hdl::{emit, Design, Emitted, Error, Source};
use lartvio_pipeline::EdgeFinder;
use lartvio_primitives::prelude::{Block, Fifo, PipelinedFifo};
use lartvio_regmap::Format;
use lartvio_sim::verilator::{Compiled, Optimise};
use std::sync::LazyLock;

fn within(design: Design, path: &str) -> impl Fn(&str) -> Result<Emitted, Error> + use<'_> {
    move |root| design.emit_block(root, path)
}

fn alone(block: impl Block) -> impl Fn(&str) -> Result<Emitted, Error> {
    move |root| emit(root, &block)
}

fn compiled(
    name: &str,
    optimise: Optimise,
    emit: impl Fn(&str) -> Result<Emitted, Error>,
) -> &'static Compiled {
    let root = name.to_lowercase();
    Compiled::with(
        emit(&root).expect("a block that can be emitted"),
        &root,
        optimise,
    )
}

/// A design's register file.
pub fn registers(design: &Design) -> &'static Compiled {
    compiled(
        &format!("registers_{}", design.name.replace('-', "_")),
        Optimise::Not,
        within(design.clone(), "registers"),
    )
}

/// The converter's script player with this program, and without I2C.
pub fn player(program: Vec<u32>, clock_hz: u32) -> &'static Compiled {
    compiled(
        "script_player",
        Optimise::Not,
        alone(Player::new(program, clock_hz, None)),
    )
}

/// Only a block whose tests run for long repays the optimiser.
macro_rules! blocks {
    ($($name:ident $optimise:ident = $emit:expr;)*) => {
        $(pub static $name: LazyLock<&Compiled> = LazyLock::new(|| compiled(stringify!($name), Optimise::$optimise, $emit));)*
    };
}

blocks! {
    MASTER Not = within(Design::lart(), "port.master");
    BANK Not = within(Design::lart(), "port.bank");
    CODES Not = within(Design::lart(), "capture.source.codes");
    BT656_SOURCE Not = within(Design::lart(), "capture.source");
    FIELD_PARITY Not = within(Design::lart(), "capture.field_parity");
    LINE_REPAIR Not = within(Design::lart(), "capture.line_repair");
    FRAMER Not = within(Design::lart(), "capture.framer");
    CROP Not = within(Design::lart(), "capture.crop");
    DOWNSCALER Not = within(Design::lart(), "capture.downscaler");
    RASTER Fully = within(Design::lart(), "display.sink.raster");
    BORDER Not = within(Design::lart(), "display.border");
    BT656_ENCODER Not = within(Design::lart(), "display.sink.bytes");
    GENERAL Not = within(Design::axi(), "general");
    CONTROL_2 Fully = within(Design::axi(), "display.control");
    CHANNEL Not = within(Design::axi(), "capture.dma.channels_0");
    CHANNEL_2 Not = within(Design::axi(), "display.dma.channels_0");
    AXI_PORT Not = within(Design::axi(), "port");
    GENERAL_2 Not = within(Design::lart_mini(), "general");
    CONTROL_3 Fully = within(Design::lart_mini(), "capture.control");
    CHANNEL_3 Not = within(Design::lart_mini(), "capture.dma.channels_0");
    DOWNSCALER_2 Not = within(Design::lart_mini(), "capture.downscaler");
    NOTCH Not = within(Design::with_source(Source::Composite), "capture.source.filter.notch");
    SLICER Not = within(Design::with_source(Source::Composite), "capture.source.slicer");
    FLYWHEEL Fully = within(Design::with_source(Source::Composite), "capture.source.flywheel");
    GAIN Not = within(Design::with_source(Source::Composite), "capture.source.gain");
    DIGITISER Fully = within(Design::with_source(Source::Composite), "capture.source.digitiser");
    COMPOSITE_SOURCE Fully = within(Design::with_source(Source::Composite), "capture.source");
    CAMERA_SOURCE Fully = within(Design::with_source(Source::Ov7660), "capture.source");
    RECEIVER Not = within(monitor(), "capture.source.receiver");
    RASTER_METER Not = within(monitor(), "capture.source.meter");
    EDID_SERVER Not = within(monitor(), "source_bus_logic.server");
    SCREEN_RASTER Not = within(monitor(), "display.sink.raster");
    TMDS_ENCODER Not = within(monitor(), "display.sink.link.lanes_0");
    UPSCALER Not = within(monitor(), "display.upscaler");
    UPSCALER_2 Not = within(small_monitor(), "display.upscaler");
    DEINTERLACER Not = within(monitor(), "display.deinterlacing.deinterlacer");
    AREA_FILTER Not = within(Design::axi(), "capture.area_filter.filter");
    CONTROL Fully = within(streams(), "capture.control");
    STREAM_IN Not = within(streams(), "capture.source.stream");
    STREAM_OUT Not = within(streams(), "display.sink.stream");
    WAITING_RASTER Not = within(streams(), "display.sink.raster");
    SOURCE_FLOW Not = within(streams(), "capture.source_flow");
    SINK_FLOW Not = within(streams(), "display.sink_flow");
    PIXEL_QUEUE Not = within(streams(), "display.queue");
    BACKLIGHT Not = within(ssd1963(), "sink_bus_logic.pwm");
    LCD_JOBS Not = within(ssd1963(), "display.jobs");
    LCD_UPDATE Not = within(ssd1963(), "display.update");
    LCD_BUS Not = within(ssd1963(), "display.bus");
    FRAME_TIMER Not = within(ssd1963(), "display.frame_timer");
    UPDATE_COST Not = within(ssd1963(), "display.update.update_cost");
    ROW_ADDRESS Not = within(ssd1963(), "display.frame_reader.row_address");
    COMPARER Not = within(ssd1963(), "display.comparer");
    LINE_BANKS Not = within(ssd1963(), "display.lines");
    SHADOW_DMA Not = within(ssd1963(), "display.shadow_dma");
    KEYER Not = within(television_processing(), "display.overlay.keyer");
    STATISTICS Not = within(television_processing(), "capture.statistics.sums");
    PROGRAMMABLE_MATRIX Not = within(television_processing(), "display.colours.matrix");
    EDGE_FILTER Fully = within(television_processing(), "capture.edges.finder.filter");
    PROGRAMMABLE_MATRIX_2 Not = within(monitor_processing(), "display.colours.matrix");
    ARBITER Not = within(monitor_processing(), "arbiter");
    AXI_PORT_2 Not = within(monitor_processing(), "port");
    ALIGNER Not = within(colour(), "capture.source.aligner");
    OSCILLATOR Not = within(colour(), "capture.source.decoder.oscillator");
    DEMODULATOR Not = within(colour(), "capture.source.decoder.demodulator");
    BURST_METER Not = within(colour(), "capture.source.decoder.meter");
    BURST_LOCK Not = within(colour(), "capture.source.decoder.lock");
    COMB Not = within(colour(), "capture.source.decoder.comb");
    CHROMA_GAIN Not = within(colour(), "capture.source.decoder.gain");
    LUMA_CONTROLS Not = within(colour(), "capture.source.luma_controls");
    FREQUENCY_CHECK Not = within(colour(), "capture.source.decoder.check");
    SETUP_DETECTOR Not = within(colour(), "capture.source.setup");
    WIDE_SCREEN Not = within(colour(), "capture.source.digitiser.wide_screen");
    MASTER_CLOCK Not = within(Design::with_source(Source::Ov7660), "source_bus_logic.master_clock");
    DITHER Not = within(lvds_panel(), "display.sink.link.depth.dither");
    PANEL_SUPPLY Not = within(lvds_panel(), "sink_bus_logic");
    CLOCK_WATCH Not = within(lvds_panel(), "display.watch");
    DDC Not = within(fast_hdmi(), "sink_bus_logic");
    RGB_RANGE Not = within(fast_hdmi(), "display.sink.link.range");
    ISLAND_TIMING Not = within(fast_hdmi(), "display.sink.link.hdmi.island");
    AUDIO_QUEUE Not = within(fast_hdmi(), "display.sink.link.hdmi.packets.audio");
    I2S_RECEIVER Not = within(fast_hdmi(), "display.sink.link.hdmi.packets.audio.receiver");
    SAMPLE_RATE Not = within(fast_hdmi(), "display.sink.link.hdmi.packets.audio.meter");
    BCH_ENCODER Not = within(fast_hdmi(), "display.sink.link.hdmi.packets.encoders_0");
    BCH_ENCODER_2 Not = within(fast_hdmi(), "display.sink.link.hdmi.packets.encoders_1");
    HDMI_PERIODS Not = within(fast_hdmi(), "display.sink.link.hdmi");
    BEATS_IN Not = within(widest(), "display.fifo");
    BEATS_OUT Not = within(widest(), "capture.fifo");
    PLANE_SPLITTER Not = within(television_processing(), "capture.dma.planes.shuffle");
    PLANE_MERGER Not = within(television_processing(), "display.dma.planes.shuffle");
    LCD_WINDOW Not = within(ssd1963(), "display.sender.window");
    LCD_WINDOW_2 Not = within(ssd1289(), "display.sender.window");
    LVDS_WORDS Not = within(lvds_panel(), "display.sink.link.order");
    FRAME_LOCK Not = within(small(Source::Tvp5150), "lock");
    PIXEL_SKID Not = within(small(Source::Tvp5150), "ring.skid");
    SOURCE_PACE Not = within(small(Source::Tvp5150), "lock.pace");
    TEST_CARD Not = within(small(Source::Tvp5150), "display.test_card");

    YCBCR_TO_RGB Fully = alone(ycbcr_to_rgb(true));
    RGB_TO_YCBCR Fully = alone(rgb_to_ycbcr(true));
    FULL_RATE_TO_RGB Fully = alone(full_rate::ycbcr_to_rgb(true));
    FULL_RATE_TO_YCBCR Fully = alone(full_rate::rgb_to_ycbcr(true));
    PACKER Not = alone(Packer::new(Format::ALL));
    FULL_RATE_PACKER Not = alone(full_rate::Packer::new(Format::ALL));
    UNPACKER Not = alone(Unpacker::new(Format::ALL, 1024));
    FULL_RATE_UNPACKER Not = alone(full_rate::Unpacker::new(Format::ALL, 4096));
    RGB_TO_HSV Fully = alone(RgbToHsv::default());
    EDGE_FINDER Fully = alone(EdgeFinder::<10, 9>::new(64, false, 0));
    EDGE_FINDER_2 Fully = alone(EdgeFinder::<12, 12>::new(1024, true, 4));
    ADDRESS_GENERATOR Not = alone(AddressGenerator::<10, 9, 11>::new(32));
    LINE_RING Not = alone(LineRing::new(17, 360, true));
    LINE_RING_2 Not = alone(LineRing::new(5, 500, false));
    I2C_MASTER Not = alone(I2cMaster::new(5));
    PIPELINED_FIFO Not = alone(PipelinedFifo::new(16));
    FIFO_8 Fully = alone(FifoBench::new(Fifo::new(8), true));
    FIFO_512 Fully = alone(FifoBench::new(Fifo::new(512), false));
    FIFO_LEAN Fully = alone(FifoBench::new(Fifo::lean(512), false));
}
