//! The C driver's tables. They are what the Rust driver sends and answers, so the two cannot differ.

use super::registers::{SINK_KINDS, SOURCE_KINDS};
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use lartvio_hdl::Sink;
use lartvio_host::chips::*;
use lartvio_host::edid::{self, Edid, BLOCK_BYTES};
use lartvio_host::sa1100::DRAM_CHUNKS;
use lartvio_host::{Automatic, EdgeOptions, Timing, VideoMode};
use lartvio_host::{AxisTiming, Format, PanelOptions, Sampling, Size, SourceKind, Standard};
use lartvio_regmap::{ColourMatrix, FixedMatrices, WriteTiming};
use lartvio_regmap::{CLOCKS_PER_TICK, LART_FAST_HZ, LART_MIN_HZ, LART_SLOW_HZ, MAX_RASTER};
use std::fmt::Display;

/// A chip that notes each transaction's address, and the bytes that it is sent.
#[derive(Default)]
struct Listener {
    heard: Vec<(u8, Vec<u8>)>,
    is_deaf: bool,
}

impl ErrorType for Listener {
    type Error = ErrorKind;
}

impl I2c for Listener {
    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let written = steps.iter().flat_map(|step| match step {
            Operation::Write(bytes) => *bytes,
            Operation::Read(_) => &[],
        });
        self.heard.push((address, written.copied().collect()));
        (!self.is_deaf).then_some(()).ok_or(ErrorKind::Other)
    }
}

fn listen<T>(is_deaf: bool, talk: impl FnOnce(&mut Listener) -> T) -> Vec<(u8, Vec<u8>)> {
    let mut listener = Listener {
        is_deaf,
        ..Listener::default()
    };
    talk(&mut listener);
    listener.heard
}

/// Each write after its length, and then a 0. The first `skipped` only looked for the chip.
fn script<T>(skipped: usize, talk: impl FnOnce(&mut Listener) -> T) -> Vec<u8> {
    let writes = listen(false, talk).into_iter().skip(skipped);
    let counted = writes.flat_map(|(_, bytes)| [vec![bytes.len() as u8], bytes].concat());
    counted.chain([0]).collect()
}

fn decoder_script<T>(
    talk: impl FnOnce(&mut Saa7113<&mut Listener>) -> Result<T, ErrorKind>,
) -> Vec<u8> {
    script(1, |chip| talk(&mut Saa7113::find(chip)?))
}

fn braced(items: impl IntoIterator<Item = impl Display>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    format!("{{ {} }}", items.join(", "))
}

fn table(declaration: &str, rows: impl IntoIterator<Item = String>) -> String {
    let rows = String::from_iter(rows.into_iter().map(|row| format!("\t{row},\n")));
    format!("static const {declaration} = {{\n{rows}}};\n\n")
}

fn hex(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{byte:#04x}"))).join(", ")
}

fn bytes(name: &str, bytes: &[u8]) -> String {
    table(&format!("uint8_t {name}[]"), bytes.chunks(12).map(hex))
}

fn scripts(name: &str, scripts: impl IntoIterator<Item = Vec<u8>>) -> String {
    let scripts = Vec::from_iter(scripts);
    let longest = scripts.iter().map(Vec::len).max().unwrap_or(0);
    let row = |script: &Vec<u8>| {
        let lines = Vec::from_iter(script.chunks(12).map(hex));
        format!("{{ {} }}", lines.join(",\n\t  "))
    };
    table(
        &format!("uint8_t {name}[][{longest}]"),
        scripts.iter().map(row),
    )
}

fn defines(values: &[(&str, u32)]) -> String {
    let line = |(name, value): &(&str, u32)| format!("#define {name} {value}u\n");
    String::from_iter(values.iter().map(line)) + "\n"
}

fn addresses(name: &str, find: impl FnOnce(&mut Listener)) -> String {
    let tried = listen(true, find).into_iter().map(|(address, _)| address);
    bytes(name, &Vec::from_iter(tried))
}

fn decoder() -> String {
    let nominal = Controls::default();
    let controls = decoder_script(|chip| chip.set_controls(nominal));
    let composite = Input::ALL.map(|input| decoder_script(|chip| chip.set_input(input)));
    let s_video =
        [SVideo::First, SVideo::Second].map(|input| decoder_script(|chip| chip.set_s_video(input)));
    let colours = ColourStandard::ALL.iter();
    [
        defines(&[
            ("SAA7113_CONTROLS", controls[1].into()),
            (
                "SAA7113_STATUS",
                decoder_script(|chip| chip.signal())[1].into(),
            ),
        ]),
        addresses("saa7113_addresses", |chip| _ = Saa7113::find(chip)),
        bytes("saa7113_set_up", &decoder_script(|chip| chip.set_up())),
        table(
            "struct lartvio_controls saa7113_nominal",
            [hex(&controls[2..6])],
        ),
        scripts("saa7113_inputs", composite.into_iter().chain(s_video)),
        scripts(
            "saa7113_colours",
            colours.map(|colour| decoder_script(|chip| chip.set_colour_standard(*colour))),
        ),
    ]
    .concat()
}

fn encoder() -> String {
    let set_ups = Standard::ALL.iter().flat_map(|standard| {
        [Timing::EncoderMaster, Timing::EmbeddedCodes]
            .map(|timing| script(1, |chip| Adv7171::find(chip)?.set_up(*standard, timing)))
    });
    addresses("adv7171_addresses", |chip| _ = Adv7171::find(chip))
        + "/* For each standard, as master and as slave. */\n"
        + &scripts("adv7171_set_ups", set_ups)
}

fn sensor() -> String {
    type Sensor = Ov7660<Listener>;
    let modes = Resolution::ALL.into_iter().flat_map(|resolution| {
        let mut mode = SensorMode::default();
        (mode.resolution, mode.always_yuv) = (resolution, false);
        [Format::Yuyv, Format::Rgb565, Format::Sbggr8]
            .map(|format| script(0, |chip| Ov7660(chip).set_mode(mode, format)))
    });
    let sizes = |size: fn(Resolution) -> Size| {
        Resolution::ALL.map(|one| braced([size(one).width, size(one).height]))
    };
    let reset = |chip: &mut Listener| Ov7660(chip).reset();
    [
        defines(&[
            ("OV7660_ADDRESS", listen(false, reset)[0].0.into()),
            ("OV7660_HZ", Sensor::CLOCK_HZ),
            ("OV7660_MAX_HZ", SensorClock::MAX_HZ),
            ("OV7660_RESET_US", Sensor::RESET_TIME.as_micros() as u32),
            ("OV7660_ID", Sensor::ID.into()),
        ]),
        bytes("ov7660_reset", &script(0, reset)),
        table("struct lartvio_size ov7660_sizes[]", sizes(Resolution::size)),
        table("struct lartvio_size ov7660_rasters[]", sizes(Resolution::raster)),
        "/* The sizes of the six factors from RGB to the colour differences: for YUV, and for RGB565. */\n".into(),
        scripts("ov7660_matrices", Sensor::MATRICES.map(|factors| factors.map(|factor| factor.unsigned_abs() as u8).to_vec())),
        "/* For each size: YUV, RGB565 and the raw mosaic. */\n".into(),
        scripts("ov7660_modes", modes),
    ]
    .concat()
}

fn samplings() -> String {
    let row = |source: SourceKind| {
        braced([Standard::Pal, Standard::Ntsc].map(|standard| {
            let s = Sampling::bt601(source, standard);
            braced([
                i32::from(s.back_porch),
                s.skip_lines.into(),
                s.pixels.into(),
                s.pixel_wait.into(),
                s.offset.into(),
                s.gain.into(),
                s.automatic_gain.into(),
            ])
        }))
    };
    "/* For the composite source and for Videc: PAL's and NTSC's. */\n".to_owned()
        + &table(
            "struct lartvio_sampling bt601_samplings[][2]",
            [SourceKind::Composite, SourceKind::Videc].map(row),
        )
}

pub(super) fn mode(mode: VideoMode) -> String {
    let axis = |a: AxisTiming| braced([a.active, a.front, a.sync, a.back, a.sync_high.into()]);
    braced([
        mode.pixel_hz.to_string(),
        axis(mode.across),
        axis(mode.down),
    ])
}

const TYPES: &str = "\
struct format {\n\tuint8_t bytes, packed_bytes, chroma_planes, chroma_lines;
\tbool is_rgb, is_paired, comes_from_rgb, can_be_shown;\n};\n
struct standard {\n\tstruct lartvio_size size, total;\n\tstruct lartvio_mode mode;\n};\n
struct named_mode {\n\tconst char *name;\n\tstruct lartvio_mode mode;\n};\n
/* A table of them ends with code 0. */
struct coded_mode {\n\tuint32_t code;\n\tstruct lartvio_mode mode;\n};\n\n";

fn rasters() -> String {
    let formats = Format::ALL.iter().map(|one| {
        braced([
            one.bytes(),
            one.packed().bytes(),
            one.chroma_planes(),
            one.chroma_lines(),
            one.is_rgb().into(),
            one.is_paired().into(),
            one.comes_from_rgb().into(),
            one.can_be_shown().into(),
        ])
    });
    let standards = Standard::ALL.iter().map(|standard| {
        let raster = standard.raster();
        braced([
            braced([raster.width, raster.height]),
            braced([raster.line_clocks, raster.frame_lines]),
            mode(VideoMode::of(*standard)),
        ])
    });
    let named = VideoMode::NAMED
        .iter()
        .map(|(name, one)| braced([format!("{name:?}"), mode(*one)]));
    table("struct format formats[]", formats)
        + &table("struct standard standards[]", standards)
        + &table("struct named_mode named_modes[]", named)
}

/// The modes that the Rust driver finds in an EDID that holds nothing but a code.
fn coded_modes(
    name: &str,
    codes: impl Iterator<Item = u16>,
    plant: impl Fn(&mut [u8], [u8; 2]),
) -> String {
    let row = |code: u16| {
        let mut bytes = [0; 2 * BLOCK_BYTES];
        bytes[..8].copy_from_slice(&edid::HEADER);
        (bytes[18], bytes[126]) = (1, 1);
        plant(&mut bytes, code.to_be_bytes());
        for block in bytes.chunks_mut(BLOCK_BYTES) {
            block[BLOCK_BYTES - 1] = block.iter().fold(0, |sum, byte| sum.wrapping_sub(*byte));
        }
        let found = Edid::parse(&bytes).ok()?.modes().next()?;
        Some(braced([format!("{code:#06x}"), mode(found)]))
    };
    table(
        &format!("struct coded_mode {name}[]"),
        codes.filter_map(row).chain([braced([0])]),
    )
}

fn edids() -> String {
    let put =
        |at: usize| move |bytes: &mut [u8], code: [u8; 2]| bytes[at..at + 2].copy_from_slice(&code);
    let template = edid::write(VideoMode::of(Standard::Pal)).unwrap_or([0; BLOCK_BYTES]);
    [
        bytes("edid_template", &template),
        coded_modes("established_codes", (0..16).map(|bit| 1 << bit), put(35)),
        coded_modes("standard_codes", 1..=u16::MAX, put(38)),
        coded_modes("video_codes", 1..128, |bytes, [_, code]| {
            // A CTA-861 block, with a video data block of one code.
            bytes[BLOCK_BYTES..][..6].copy_from_slice(&[2, 3, 6, 0, 0x41, code]);
        }),
    ]
    .concat()
}

const LCD_TYPES: &str = "\
/* Nanoseconds. */
struct write_timing {\n\tuint32_t low, high, cycle, setup, hold;\n};\n
struct lcd_chip {
\tuint32_t sink;
\tstruct write_timing timing;
\tstruct lartvio_mode usual_mode;
\tstruct lartvio_size largest;
\tbool any_size, can_turn, backlight_pin;
\t/* Each command and its data, after their count; and then a 0. */
\tuint16_t set_up[40];
};\n\n";

fn lcds() -> String {
    let row = |sink: &Sink| {
        let chip = sink.part().lcd?;
        let (timing, commands) = (chip.timing, chip.set_up.iter());
        let script =
            commands.flat_map(|(code, data)| [&[1 + data.len() as u16, *code], *data].concat());
        let script = Vec::from_iter(script.chain([0]).map(|word| format!("{word:#06x}")));
        let lines = Vec::from_iter(script.chunks(9).map(|line| line.join(", ")));
        let fields = [
            (*sink as u32).to_string(),
            braced([
                timing.low,
                timing.high,
                timing.cycle,
                timing.setup,
                timing.hold,
            ]),
            mode(chip.mode_of(Standard::Pal)),
            braced(chip.largest),
            format!(
                "{}, {}, {}",
                chip.any_size, chip.can_turn, chip.backlight_pin
            ),
            format!("{{ {} }}", lines.join(",\n\t    ")),
        ];
        Some(format!("{{ {} }}", fields.join(",\n\t  ")))
    };
    defines(&[
        ("LCD_SKEW_NS", WriteTiming::SKEW_NS),
        ("LCD_MARGIN_NS", WriteTiming::MARGIN_NS),
    ]) + LCD_TYPES
        + &table(
            "struct lcd_chip lcd_chips[]",
            Sink::ALL.iter().filter_map(row),
        )
}

fn matrices() -> String {
    let both = |name: &str, matrices: [[[i32; 3]; 3]; 2]| {
        let rows = matrices.map(|rows| braced(rows.map(braced)));
        table(&format!("int32_t {name}[2][3][3]"), rows)
    };
    let [width, height] = ColourMatrix::HD_FROM;
    [
        defines(&[("HD_WIDTH", width), ("HD_HEIGHT", height)]),
        "/* BT.601's and BT.709's, without their offsets: in millionths, and both ways in 65,536ths. */\n".into(),
        both("ycbcr_millionths", FixedMatrices::MILLIONTHS.to_ycbcr),
        both("to_ycbcr", FixedMatrices::BINARY.to_ycbcr),
        both("to_rgb", FixedMatrices::BINARY.to_rgb),
    ]
    .concat()
}

fn limits() -> String {
    let known = |kinds: &[(&str, u32)]| kinds.iter().map(|(_, code)| 1 << code).sum();
    let panel = PanelOptions::default();
    defines(&[
        ("KNOWN_SOURCES", known(SOURCE_KINDS)),
        ("KNOWN_SINKS", known(SINK_KINDS)),
        ("CLOCKS_A_TICK", CLOCKS_PER_TICK),
        ("MAX_RASTER", MAX_RASTER),
        ("STANDARD_HZ", Standard::CLOCK_HZ),
        ("MAX_PIXEL_HZ", VideoMode::MAX_PIXEL_HZ),
        ("MIN_DVI_HZ", VideoMode::MIN_DVI_HZ),
        ("PANEL_PWM_HZ", panel.pwm_hz),
        ("PANEL_POWER_US", panel.waits.power.as_micros() as u32),
        (
            "PANEL_BACKLIGHT_US",
            panel.waits.backlight.as_micros() as u32,
        ),
        ("PANEL_OFF_US", panel.waits.off.as_micros() as u32),
        (
            "USUAL_EDGE_THRESHOLD",
            EdgeOptions::default().threshold.into(),
        ),
        ("USUAL_EDGE_PULL", EdgeOptions::default().pull.into()),
        (
            "USUAL_EXPOSURE_TARGET",
            Automatic::new(true, true).target.into(),
        ),
        ("LART_MIN_HZ", LART_MIN_HZ),
        ("LART_SLOW_HZ", LART_SLOW_HZ),
        ("LART_FAST_HZ", LART_FAST_HZ),
        ("LART_CHUNK_BYTES", DRAM_CHUNKS[0].bytes),
    ]) + &table(
        "uint32_t lart_chunks[]",
        DRAM_CHUNKS.map(|chunk| format!("{:#x}u", chunk.address)),
    )
}

/// `c/parts/tables.c`.
pub fn tables() -> String {
    let parts = [
        "// SPDX-License-Identifier: MIT OR Apache-2.0\n\
         /* Tables. Generated from the Rust driver by `make generated`; do not edit. */\n\n"
            .into(),
        limits(),
        TYPES.into(),
        rasters(),
        matrices(),
        edids(),
        samplings(),
        decoder(),
        encoder(),
        sensor(),
        lcds(),
    ];
    parts.concat().trim_end().to_owned() + "\n"
}
