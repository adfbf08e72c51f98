//! The C driver's tables, from the facts in `regmap/`.

use lartvio_regmap::chips::analogue::{FrontEnd, Sampling};
use lartvio_regmap::chips::decoder::{ColourStandard, Decoder, LACKING};
use lartvio_regmap::chips::ov7660::{self, Resolution, Sensor};
use lartvio_regmap::chips::{adv7171, lcd};
use lartvio_regmap::{edid, filter, hdmi, limit, wait, Chip, Fact, SinkKind, SourceKind, Step};
use lartvio_regmap::{AxisTiming, ColourMatrix, FixedMatrices, WriteTiming};
use lartvio_regmap::{Format, Size, Standard, VideoMode, CLOCKS_PER_TICK};
use std::fmt::Display;

/// As `play_script()` takes it: each write after its length, the other steps after their codes, and a 0.
fn script(steps: impl IntoIterator<Item = Step>) -> Vec<u8> {
    let encoded = |step: Step| match step {
        Step::Set(index, value) => vec![2, index, value],
        Step::Write(bytes) => [&[bytes.len() as u8], bytes].concat(),
        Step::Wait(ms) => vec![STEP_WAIT, ms],
        Step::Expect(first, values) => Vec::from_iter(
            (first..)
                .zip(values)
                .flat_map(|(index, value)| [STEP_EXPECT, index, 0xFF, *value]),
        ),
        Step::ExpectBits(index, mask, value) => vec![STEP_EXPECT, index, mask, value],
    };
    steps.into_iter().flat_map(encoded).chain([0]).collect()
}

const STEP_WAIT: u8 = 0xFF;
const STEP_EXPECT: u8 = 0xFE;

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

fn defines(prefix: &str, facts: &[Fact]) -> String {
    let line = |(name, value): &Fact| format!("#define {prefix}{name} {value}u\n");
    String::from_iter(facts.iter().map(line)) + "\n"
}

const CHIP_TYPE: &str = "\
/* Its addresses end with a 0. */
struct chip {\n\tconst char *is_deaf, *is_another;\n\tuint8_t addresses[3];
\tuint32_t deaf_ms, half_period_ns;\n\tconst uint8_t *start;\n};\n\n";

fn chip(chip: &Chip) -> String {
    let (name, own) = (chip.name, chip.name.to_lowercase());
    let members = [
        format!("\"the {name} does not answer on I2C\""),
        format!("\"the chip at the {name}'s I2C address has another ID\""),
        format!(
            "{}, {}, {}, {own}_start",
            braced(chip.addresses),
            chip.deaf_ms,
            chip.half_period_ns
        ),
    ];
    bytes(&format!("{own}_start"), &script(chip.start.iter().copied()))
        + &table(&format!("struct chip {own}"), members)
}

/// A struct for each source that has these members, and a table of them by `SOURCE_KIND`.
fn by_source(kind: &str, members: impl Fn(SourceKind) -> Option<Vec<String>>) -> String {
    let all = SourceKind::ALL
        .iter()
        .filter_map(|(source, name)| Some((*source as u32, name, members(*source)?)));
    let (structs, rows): (String, Vec<_>) = all
        .map(|(code, name, members)| {
            (
                table(&format!("struct {kind} {name}_{kind}"), members),
                format!("[{code}] = &{name}_{kind}"),
            )
        })
        .unzip();
    structs + &table(&format!("struct {kind} *const {kind}s[16]"), rows)
}

const DECODER_TYPE: &str = "\
/* As `Decoder` in regmap/src/chips/decoder.rs. */
struct decoder {
\tuint8_t status, lock_mask, locked, lost, standard_register, standard_shift;
\tuint16_t sixty_hz;
\tuint8_t input_registers[2], inputs[6][2], colour_register, colours[10];
\tuint8_t control_registers[5], nominal[3];
\tint8_t hue_steps;
};\n\n";

fn decoder(decoder: &Decoder) -> Vec<String> {
    let (status, controls, list) = (decoder.status, decoder.controls, |bytes: &[u8]| {
        braced([hex(bytes)])
    });
    vec![
        hex(&[
            status.register,
            status.mask,
            status.locked,
            status.lost,
            status.standard_register,
            status.standard_shift,
        ]),
        format!("{:#06x}", status.sixty_hz),
        list(&decoder.input_registers),
        braced(decoder.inputs.map(|values| list(&values))),
        hex(&[decoder.colour_register]),
        list(&decoder.colours),
        format!(
            "{}, {}, {}",
            list(&controls.indices),
            list(&controls.nominal),
            controls.hue_steps
        ),
    ]
}

const SENSOR_TYPE: &str = "\
struct sensor {
\tuint8_t resolutions, full_speed, clock_step;
\t/* The sizes of the six factors from RGB to the colour differences: for YUV, and for RGB565. */
\tuint8_t matrices[2][6];
\t/* Registers and their values. For each size: YUV, RGB565 and the raw mosaic. */
\tuint8_t modes[12][36];
};\n\n";

fn sensor(sensor: &Sensor) -> Vec<String> {
    let modes = sensor.resolutions.iter().flat_map(|resolution| {
        [Format::Yuyv, Format::Rgb565, Format::Sbggr8].map(|wire| {
            let lines = Vec::from_iter(
                (sensor.mode)(*resolution, wire)
                    .concat()
                    .chunks(12)
                    .map(hex),
            );
            braced([lines.join(",\n\t    ")])
        })
    });
    vec![
        format!(
            "{}, {:#04x}, {}",
            sensor.resolutions.len(),
            sensor.full_speed,
            sensor.clock_step
        ),
        braced(
            sensor
                .matrices
                .map(|factors| braced(factors.map(i16::unsigned_abs))),
        ),
        braced([Vec::from_iter(modes).join(",\n\t  ")]),
    ]
}

fn chips() -> String {
    let sources = Vec::from_iter(
        SourceKind::ALL
            .iter()
            .filter_map(|(kind, _)| Some((*kind as u32, kind.chip()?))),
    );
    let row = |(code, chip): &(u32, &Chip)| format!("[{code}] = &{}", chip.name.to_lowercase());
    let all = sources
        .iter()
        .map(|(_, chip)| *chip)
        .chain([&adv7171::CHIP]);
    let set_ups = Standard::ALL.iter().flat_map(|standard| {
        [false, true].map(|is_slave| script(adv7171::set_up(*standard, is_slave)))
    });
    [
        defines(
            "STEP_",
            &[("WAIT", STEP_WAIT.into()), ("EXPECT", STEP_EXPECT.into())],
        ),
        CHIP_TYPE.into(),
        String::from_iter(all.map(chip)),
        table(
            "struct chip *const source_chips[16]",
            sources.iter().map(row),
        ),
        "/* For each standard, as master and as slave. */\n".into(),
        scripts("adv7171_set_ups", set_ups),
        defines("", &[("LACKING", LACKING.into())]),
        DECODER_TYPE.into(),
        by_source("decoder", |kind| kind.decoder().map(decoder)),
        table(
            "uint8_t black_levels[]",
            ColourStandard::ALL
                .iter()
                .map(|one| one.black_level().to_string()),
        ),
    ]
    .concat()
}

fn sensors() -> String {
    let sizes = |size: fn(Resolution) -> Size| {
        Resolution::ALL.map(|one| braced([size(one).width, size(one).height]))
    };
    let corners = |of: fn(&(u32, u32)) -> u32| {
        [Vec::from_iter(
            ov7660::CURVE[1..]
                .iter()
                .map(|corner| of(corner).to_string()),
        )
        .join(", ")]
    };
    [
        defines("OV7660_", ov7660::FACTS),
        table("struct lartvio_size ov7660_sizes[]", sizes(Resolution::size)),
        table("struct lartvio_size ov7660_rasters[]", sizes(Resolution::raster)),
        "/* The corners of its gamma curve: their light, and the levels that they usually give. */\n".into(),
        table("int16_t curve_lights[]", corners(|corner| corner.0)),
        table("int16_t curve_levels[]", corners(|corner| corner.1)),
        SENSOR_TYPE.into(),
        by_source("sensor", |kind| kind.sensor().map(sensor)),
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
    let gains = |source: SourceKind| {
        braced([
            FrontEnd::of(source).gain_step,
            FrontEnd::of(source).most_gain,
        ])
    };
    "/* For the composite source and for Videc: the quarters in a step of gain, and the most steps. */\n".to_owned()
+ &table("uint32_t front_end_gains[][2]", [SourceKind::Composite, SourceKind::Videc].map(gains))
+ "/* For both again: PAL's and NTSC's. */\n"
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
        u8::from(mode.interlaced).to_string(),
    ])
}

const TYPES: &str = "\
struct format {\n\tuint8_t bytes, packed_bytes, chroma_planes, chroma_lines;
\tbool is_rgb, is_paired, comes_from_rgb, can_be_shown, has_byte_components;\n};\n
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
            one.has_byte_components().into(),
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
        + &table(
            "struct lartvio_size four_by_three[]",
            lartvio_regmap::FOUR_BY_THREE.into_iter().map(braced),
        )
}

fn coded_modes(
    name: &str,
    codes: impl Iterator<Item = u16>,
    find: fn([u8; 2]) -> Option<VideoMode>,
) -> String {
    let row = |code: u16| {
        Some(braced([
            format!("{code:#06x}"),
            mode(find(code.to_be_bytes())?),
        ]))
    };
    table(
        &format!("struct coded_mode {name}[]"),
        codes.filter_map(row).chain([braced([0])]),
    )
}

fn edids() -> String {
    [
        defines("", edid::FACTS),
        defines("", hdmi::FACTS),
        bytes("edid_template", &edid::TEMPLATE),
        coded_modes("established_codes", (0..16).map(|bit| 1 << bit), |bits| {
            edid::established(bits).next()
        }),
        coded_modes("standard_codes", 1..=u16::MAX, edid::standard),
        coded_modes("video_codes", 1..128, |[_, code]| edid::by_video_code(code)),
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

fn commands(commands: lcd::Commands) -> String {
    let words = commands
        .iter()
        .flat_map(|(code, data)| [&[1 + data.len() as u16, *code], *data].concat());
    let words = Vec::from_iter(words.chain([0]).map(|word| format!("{word:#06x}")));
    Vec::from_iter(words.chunks(9).map(|line| line.join(", "))).join(",\n\t    ")
}

fn lcds() -> String {
    let timing = |of: WriteTiming| {
        format!(
            "{}, {}, {}, {}, {}",
            of.low, of.high, of.cycle, of.setup, of.hold
        )
    };
    let row = |(sink, _): &(SinkKind, &str)| {
        let chip = sink.lcd()?;
        let members = [
            format!("{}, {}", *sink as u32, braced([timing(chip.timing)])),
            mode(chip.mode_of(Standard::Pal)),
            format!(
                "{}, {}, {}, {}",
                braced(chip.largest),
                chip.any_size,
                chip.can_turn,
                chip.backlight_pin
            ),
            braced([commands(chip.set_up)]),
        ];
        Some(braced([members.join(",\n\t  ")]))
    };
    [
        defines(
            "LCD_",
            &[
                ("SKEW_NS", WriteTiming::SKEW_NS),
                ("MARGIN_NS", WriteTiming::MARGIN_NS),
            ],
        ),
        defines("", lcd::FACTS),
        LCD_TYPES.into(),
        table(
            "struct lcd_chip lcd_chips[]",
            SinkKind::ALL.iter().filter_map(row),
        ),
        table(
            "struct write_timing ssd1963_slow",
            [timing(lcd::SSD1963_SLOW)],
        ),
        table("uint16_t ssd1963_pll_on[]", [commands(lcd::SSD1963_PLL_ON)]),
        table(
            "uint16_t ssd1963_pll_in_use[]",
            [commands(lcd::SSD1963_PLL_IN_USE)],
        ),
    ]
    .concat()
}

fn matrices() -> String {
    let both = |name: &str, matrices: [[[i32; 3]; 3]; 2]| {
        let rows = matrices.map(|rows| braced(rows.map(braced)));
        table(&format!("int32_t {name}[2][3][3]"), rows)
    };
    let [width, height] = ColourMatrix::HD_FROM;
    [
        defines("", &[("HD_WIDTH", width), ("HD_HEIGHT", height)]),
        "/* BT.601's and BT.709's, without their offsets: in millionths, and both ways in 65,536ths. */\n".into(),
        both("ycbcr_millionths", FixedMatrices::MILLIONTHS.to_ycbcr),
        both("to_ycbcr", FixedMatrices::BINARY.to_ycbcr),
        both("to_rgb", FixedMatrices::BINARY.to_rgb),
    ]
    .concat()
}

fn filters() -> String {
    let kernel = |name: &str, kernel: filter::Kernel| {
        let phases = kernel
            .chunks(4)
            .map(|some| Vec::from_iter(some.iter().map(braced)).join(", "));
        table(&format!("int16_t {name}[PHASES][4]"), phases)
    };
    defines("", filter::FACTS)
        + &kernel("cubic_kernel", filter::CUBIC)
        + &kernel("lanczos_kernel", filter::LANCZOS)
}

fn limits() -> String {
    let sources = SourceKind::ALL.iter().map(|(kind, _)| 1 << *kind as u32);
    let sinks = SinkKind::ALL.iter().map(|(kind, _)| 1 << *kind as u32);
    let facts = [
        ("KNOWN_SOURCES", sources.sum()),
        ("KNOWN_SINKS", sinks.sum()),
        ("CLOCKS_A_TICK", CLOCKS_PER_TICK),
        ("STANDARD_HZ", Standard::CLOCK_HZ),
    ];
    defines("", &[&facts, wait::FACTS].concat())
        + &table(
            "uint32_t lart_chunks[]",
            limit::LART_CHUNKS.map(|address| format!("{address:#x}u")),
        )
}

/// `c/parts/tables.c`.
pub fn tables() -> String {
    let parts = [
        "// SPDX-License-Identifier: MIT OR Apache-2.0\n\
         /* Tables. Generated from regmap/ by `make generated`; do not edit. */\n\n"
            .into(),
        limits(),
        TYPES.into(),
        rasters(),
        matrices(),
        filters(),
        edids(),
        samplings(),
        chips(),
        sensors(),
        lcds(),
    ];
    parts.concat().trim_end().to_owned() + "\n"
}
