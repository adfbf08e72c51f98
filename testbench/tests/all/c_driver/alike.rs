//! For any format, both drivers refuse it, or both leave the same in the core and in its chips.

use crate::seeded;
use fastrand::Rng;
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::chips::{ColourStandard, Controls, Input, Resolution, SVideo};
use lartvio_host::*;
use lartvio_regmap::{field, offset};
use lartvio_sim::i2c::{Registers, Slave};
use lartvio_sim::{Log, Time, NS};
use lartvio_testbench::bench_parts;
use lartvio_testbench::c_driver::{types, CDriver, Handle};
use proptest::prelude::*;
use std::collections::BTreeMap;
use std::time::Duration;

const MEMORY: Segment = Segment {
    address: 0xC000_0000,
    bytes: 8 << 20,
};

struct Chip([u8; 256]);

impl Registers for Chip {
    fn exists(&self, _: u8) -> bool {
        true
    }

    fn write(&mut self, index: u8, value: u8, _: Time) {
        self.0[usize::from(index)] = value;
    }

    /// The camera's ID.
    fn read(&mut self, index: u8) -> u8 {
        [0x76, 0x60][usize::from(index % 2)]
    }
}

/// A core that keeps what is written to it and never takes a job, and three chips that keep theirs.
struct Ledger {
    design: Design,
    hz: u32,
    registers: BTreeMap<u32, u32>,
    edid: [u8; 256],
    chips: [(Slave, Chip); 3],
    now: Time,
    log: Log,
}

impl Ledger {
    fn new(design: &Design, hz: u32) -> Self {
        let slaves = [Slave::new(0x24), Slave::new(0x2B), Slave::sccb(0x21)];
        Self {
            design: design.clone(),
            hz,
            registers: BTreeMap::new(),
            edid: [0; 256],
            chips: slaves.map(|slave| (slave, Chip([0xEE; 256]))),
            now: 0,
            log: Log::default(),
        }
    }

    fn held(&self, register: u32) -> u32 {
        self.registers.get(&register).copied().unwrap_or(0)
    }

    /// SCL and SDA.
    fn wires(&self) -> [bool; 2] {
        let pulled = self.chips.iter().any(|(slave, _)| slave.pulling());
        let low = self.held(offset::I2C);
        [low & 1 == 0, low & 2 == 0 && !pulled]
    }

    fn contents(&self) -> impl PartialEq + std::fmt::Debug {
        assert_eq!(self.log.first(), []);
        let chips = Vec::from_iter(self.chips.iter().map(|(_, chip)| chip.0));
        (self.registers.clone(), self.edid, chips)
    }
}

impl Bus for Ledger {
    fn read(&mut self, register: u32) -> u32 {
        let queued = self.held(offset::COMMAND);
        match register {
            offset::CONTROL => self.held(register),
            offset::I2C => {
                let [scl, sda] = self.wires().map(u32::from);
                field::SCL_LEVEL.put(scl) | field::SDA_LEVEL.put(sda)
            }
            offset::STATUS => field::DISPLAY_PENDING.put(field::DISPLAY_QUEUE.get(queued)),
            _ => self.design.constant_register(register),
        }
    }

    fn write(&mut self, register: u32, value: u32) {
        self.now += 20 * NS;
        // Whether a driver serves interrupts during some wait is its own affair.
        if register != offset::INTERRUPT {
            self.registers.insert(register, value);
        }
        if register == offset::EDID {
            self.edid[field::EDID_ADDRESS.get(value) as usize] = value as u8;
        }
        for _ in 0..2 * usize::from(register == offset::I2C) {
            let [scl, sda] = self.wires();
            for (slave, chip) in &mut self.chips {
                slave.watch(self.now, scl, sda, Some(chip), &mut self.log);
            }
        }
    }

    fn delay_ns(&mut self, ns: u32) {
        self.now += Time::from(ns) * NS;
    }

    fn wait_for_interrupt(&mut self, _: Duration) -> bool {
        false
    }

    fn clock_hz(&self) -> u32 {
        self.hz
    }

    fn region(&self) -> &[Segment] {
        &[]
    }

    fn read_memory(&mut self, _: Physical, _: &mut [u8]) {}

    fn write_memory(&mut self, _: Physical, _: &[u8]) {}
}

fn pick<T: Clone>(random: &mut Rng, all: &[T]) -> T {
    all[random.usize(..all.len())].clone()
}

fn rarely(random: &mut Rng) -> bool {
    random.u8(..16) == 0
}

fn any_design(random: &mut Rng) -> (Design, u32) {
    let mut design = match random.u8(..12) {
        0 => Design::lart_mini(),
        1 => bench_parts::high_definition(),
        2 => bench_parts::waiting(),
        _ => {
            let mut design = Design::with_source(pick(random, Source::ALL))
                .with_sink(pick(random, Sink::ALL).part());
            design.memory = pick(random, Memory::ALL);
            design.enlarger_width =
                pick(random, &[0, 1024, 2048]) * u32::from(design.sink.takes_modes);
            design
        }
    };
    design.fifo_depth = pick(random, &[design.fifo_depth, 2048]);
    let hz = pick(random, &[55_296_000, 73_728_000, 100_000_000, 110_592_000]);
    (design, hz)
}

fn any_mode(random: &mut Rng) -> VideoMode {
    let mut mode = pick(random, VideoMode::NAMED).1;
    if random.bool() {
        let mut axis = |most: u32| {
            AxisTiming::new(
                [
                    random.u32(1..most),
                    random.u32(..most / 2),
                    random.u32(..90),
                    random.u32(..90),
                ],
                random.bool(),
            )
        };
        let (mut across, down) = (axis(2100), axis(1100));
        across.active &= !1;
        mode = VideoMode::new(random.u32(900_000..76_000_000), across, down);
    }
    mode
}

fn any_own(random: &mut Rng) -> OwnRaster {
    let size = Size::new(
        random.u32(1..1100),
        2 * random.u32(1..600) + u32::from(rarely(random)),
    );
    bench_parts::raster(size, true, random.u32(..60_000_000))
}

/// Mostly a multiple of `step`, up to a little over `most`.
fn any_length(random: &mut Rng, most: u32, step: u32) -> u32 {
    let length = random.u32(1..=most.max(1) + most / 16);
    if rarely(random) {
        length
    } else {
        length.next_multiple_of(step)
    }
}

fn any_capture_format(random: &mut Rng, source: SourceKind) -> CaptureFormat {
    let mut format =
        CaptureFormat::new(pick(random, Standard::ALL)).with_format(pick(random, Format::ALL));
    format.fields = pick(random, &[Fields::Woven, Fields::Woven, Fields::Alternate]);
    format.on_damage = pick(random, &[OnDamage::Drop, OnDamage::Keep]);
    format.tolerant &= random.bool();
    format.sensor.resolution = pick(random, &Resolution::ALL);
    (
        format.sensor.always_yuv,
        format.sensor.href_low,
        format.sensor.vsync_low,
    ) = (random.bool(), random.bool(), random.bool());
    let mut fits = |kinds: &[SourceKind]| kinds.contains(&source) != rarely(random);
    let wanted = [
        fits(&[SourceKind::Rgb]),
        fits(&[SourceKind::Own]),
        fits(&[SourceKind::Videc, SourceKind::Composite]),
    ];
    format.mode = wanted[0].then(|| any_mode(random));
    format.own = wanted[1].then(|| any_own(random));
    if wanted[2] && random.bool() {
        let mut sampling = Sampling::bt601(source, format.standard);
        (sampling.pixels, sampling.pixel_wait) =
            (any_length(random, 720, 4) as u16, random.u8(..3));
        (sampling.gain, sampling.offset, sampling.automatic_gain) =
            (random.u8(..20), random.i16(..), random.bool());
        format.sampling = Some(sampling);
    }
    let mut window = format.source_size(source);
    if random.bool() {
        let (x, y) = (
            any_length(random, window.width / 3, 2),
            any_length(random, window.height / 3, 2),
        );
        window = Size::new(
            any_length(random, window.width * 2 / 3, 4),
            any_length(random, window.height * 2 / 3, 1),
        );
        format.crop = Some(Rect::new(window.width, window.height, x, y));
    }
    let drawn = Size::new(
        any_length(random, window.width, 2),
        any_length(random, window.height, 1),
    );
    let half = Size::new(window.width.div_ceil(2), window.height.div_ceil(2).max(1));
    format.size = pick(random, &[None, Some(drawn), Some(drawn), Some(half)]);
    format
}

fn any_display_format(random: &mut Rng, features: Features) -> DisplayFormat {
    let mut format =
        DisplayFormat::new(pick(random, Standard::ALL)).with_format(pick(random, Format::ALL));
    let mut is = |kinds: &[SinkKind]| {
        features.sink.is_some_and(|sink| kinds.contains(&sink)) != rarely(random)
    };
    let wanted = [
        is(&[SinkKind::Rgb, SinkKind::Lvds, SinkKind::Dvi]),
        is(&[SinkKind::Own]),
        is(&[SinkKind::Rgb]),
        is(&[SinkKind::Lvds]),
    ];
    format.mode = wanted[0].then(|| any_mode(random));
    format.own = wanted[1].then(|| any_own(random));
    let panel = &mut format.panel;
    (panel.falling_edge, panel.de_low, panel.jeida) = (
        wanted[2] && random.bool(),
        wanted[2] && random.bool(),
        wanted[3] && random.bool(),
    );
    (panel.bits_18, panel.dither) = ((wanted[2] || wanted[3]) && random.bool(), random.bool());
    (panel.pwm_hz, panel.waits) = (random.u32(1..52_000), PanelWaits::BRIEF);
    let raster = format.raster();
    let drawn = Size::new(
        any_length(random, raster.width, 2),
        any_length(random, raster.height, 1),
    );
    let small = Size::new(drawn.width.div_ceil(8) * 2, drawn.height.div_ceil(4));
    format.size = pick(
        random,
        &[
            raster,
            drawn,
            drawn,
            small,
            Size::new(720, 480),
            Size::new(720, 288),
        ],
    );
    format.size = Size::new(format.size.width.max(1), format.size.height.max(1));
    format.virtual_size = random
        .bool()
        .then(|| Size::new(format.size.width + 10, format.size.height + 9));
    format.timing = pick(random, &[Timing::EncoderMaster, Timing::EmbeddedCodes]);
    format.hsync_trim = random.i8(-9..9);
    let [r, g, b] = [(); 3].map(|()| random.u8(..));
    (format.border, format.border_rgb) = (Colour::from_rgb(r, g, b), Some([r, g, b]));
    if features.enlarger_width > 0 || rarely(random) {
        format.enlarge = pick(random, &[Enlarge::None, Enlarge::Integer, Enlarge::Fit]);
        format.deinterlace = pick(random, &[Deinterlace::Weave, Deinterlace::Bob]);
        format.fields = pick(random, &[Fields::Woven, Fields::Woven, Fields::Alternate]);
        format.aspect = rarely(random).then(|| (random.u32(1..20), random.u32(1..20)));
    }
    format
}

fn both(design: &Design, hz: u32) -> (Lartvio<Ledger>, CDriver<Ledger>) {
    let rust = Lartvio::open(Ledger::new(design, hz)).unwrap();
    (rust, CDriver::open(Ledger::new(design, hz), true).unwrap())
}

fn whole_memory() -> (Buffer, Handle) {
    let c = Handle::new(types::Buffer {
        address: MEMORY.address,
        bytes: MEMORY.bytes,
        ..Default::default()
    });
    // SAFETY: there is no hardware.
    (unsafe { Buffer::from_segment(MEMORY) }, c)
}

fn assert_same_layout(
    rust: Result<Layout, Error>,
    c: Result<types::Layout, impl std::fmt::Debug>,
    what: &dyn std::fmt::Debug,
) -> bool {
    let rust_said = rust
        .as_ref()
        .ok()
        .map(|l| (l.size.into(), l.line_bytes, l.stride, l.bytes()));
    let c_said = c
        .as_ref()
        .ok()
        .map(|l| (l.size, l.line_bytes, l.stride, l.bytes));
    assert_eq!(rust_said, c_said, "{rust:?} and {c:?} for {what:?}");
    rust.is_ok_and(|layout| layout.bytes() <= MEMORY.bytes)
}

fn set_chips(random: &mut Rng, rust: &mut Lartvio<Ledger>, c: &mut CDriver<Ledger>) {
    let (input, colour) = (random.usize(..6), random.usize(..ColourStandard::ALL.len()));
    let (brightness, contrast, saturation, hue) =
        (random.u8(..), random.u8(..), random.u8(..), random.i8(..));
    let table = Vec::from_iter(
        (0..8).map(|_| [pick(random, &[0x12, 0x15, 0x40, 0x11, 0x55]), random.u8(..)]),
    )
    .leak();
    let answers = [
        match Input::ALL.get(input) {
            Some(composite) => rust.set_input(*composite),
            None => rust.set_s_video([SVideo::First, SVideo::Second][input - 4]),
        }
        .is_ok(),
        rust.set_colour_standard(ColourStandard::ALL[colour])
            .is_ok(),
        rust.set_controls(Controls {
            brightness,
            contrast,
            saturation,
            hue,
        })
        .is_ok(),
        rust.set_sensor_table(table).is_ok(),
    ];
    let others = [
        c.set_input(input as u32),
        c.set_colour_standard(colour as u32),
        c.set_controls(&types::Controls {
            brightness,
            contrast,
            saturation,
            hue,
        }),
        c.set_sensor_table(&table[0][0], table.len()),
    ];
    assert_eq!(answers, others.map(|outcome| outcome.is_ok()));
}

/// Says whether the format was one that works.
fn captures_alike(seed: u64) -> bool {
    let random = &mut Rng::with_seed(seed);
    let (design, hz) = any_design(random);
    let (mut rust, mut c) = both(&design, hz);
    let format = any_capture_format(random, rust.features().source);
    let mut layout = types::Layout::default();
    let answer = c
        .set_capture_format(&format.into(), &mut layout)
        .map(|()| layout);
    if !assert_same_layout(rust.set_capture_format(format), answer, &format) {
        return false;
    }
    if random.bool() {
        set_chips(random, &mut rust, &mut c);
    }
    let buffers = whole_memory();
    rust.queue_capture(buffers.0).unwrap();
    rust.capture_on().unwrap();
    c.queue_capture(buffers.1)
        .and_then(|()| c.capture_on())
        .unwrap();
    assert_eq!(rust.bus().contents(), c.bus().contents(), "{format:?}");
    // And the bus that is left suffices for the same displays.
    let shown = any_display_format(random, rust.features());
    let answer = c
        .set_display_format(&shown.into(), &mut layout)
        .map(|()| layout);
    assert_same_layout(rust.set_display_format(shown), answer, &(format, shown));
    true
}

fn displays_alike(seed: u64) -> bool {
    let random = &mut Rng::with_seed(seed);
    let (design, hz) = any_design(random);
    let (mut rust, mut c) = both(&design, hz);
    let format = any_display_format(random, rust.features());
    let mut layout = types::Layout::default();
    let answer = c
        .set_display_format(&format.into(), &mut layout)
        .map(|()| layout);
    if !assert_same_layout(rust.set_display_format(format), answer, &format) {
        return false;
    }
    let (x, y, level) = (random.u32(..12), random.u32(..12), random.u8(..));
    assert_eq!(rust.pan(x, y).is_ok(), c.pan(x, y).is_ok());
    assert_eq!(
        rust.set_backlight(level).is_ok(),
        c.set_backlight(level).is_ok()
    );
    let buffers = whole_memory();
    rust.flip(buffers.0).unwrap();
    rust.display_on().unwrap();
    c.queue_display(buffers.1, 1)
        .and_then(|()| c.display_on())
        .unwrap();
    assert_eq!(rust.bus().contents(), c.bus().contents(), "{format:?}");
    true
}

/// An EDID with random timings and codes, and a CTA-861 block.
fn any_edid(random: &mut Rng) -> [u8; 512] {
    let mut bytes = [0; 512];
    bytes[..128].copy_from_slice(&edid::write(VideoMode::of(Standard::Pal)).unwrap());
    bytes[126] = 1;
    bytes[128..133].copy_from_slice(&[2, random.u8(2..4), 12, 0, 0x47]);
    bytes[133..140].fill_with(|| pick(random, &[1, 3, 4, 16, 19, 32, 34, 60, 0x84, 0xC1]));
    for at in [54, 108, 140, 158] {
        if let Ok(other) = edid::write(any_mode(random)) {
            bytes[at..at + 18].copy_from_slice(&other[54..72]);
        }
    }
    (bytes[35], bytes[36], bytes[38], bytes[39]) = (random.u8(..), random.u8(..), 0x81, 0xC0);
    for _ in 0..random.u8(..8) {
        bytes[random.usize(35..180)] = random.u8(..);
    }
    bytes[126] = 1;
    for block in bytes.chunks_mut(128) {
        block[127] = block[..127]
            .iter()
            .fold(0, |sum, byte| sum.wrapping_sub(*byte));
    }
    bytes
}

fn chooses_alike(seed: u64) -> bool {
    let random = &mut Rng::with_seed(seed);
    let mut design = Design::lart().with_sink(Sink::Dvi.part());
    design.memory = pick(random, Memory::ALL);
    let (rust, mut c) = both(&design, pick(random, &[55_296_000, 100_000_000]));
    let bytes = any_edid(random);
    let works = |mode| {
        rust.try_display_format(DisplayFormat::of_mode(mode))
            .is_ok()
    };
    let best = edid::Edid::parse(&bytes).unwrap().best(works);
    let mut format = types::DisplayFormat::default();
    let chosen = c.choose_mode(&bytes, bytes.len(), &mut format).ok();
    assert_eq!(
        best.map(types::Mode::from),
        chosen.map(|()| format.raster.mode)
    );
    best.is_some()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn both_drivers_do_the_same_with_any_format_or_edid(first in 0..u64::MAX / 2) {
        for alike in [captures_alike, displays_alike, chooses_alike] {
            let worked = (first..first + 200).filter(|seed| alike(*seed)).count();
            prop_assert!(worked >= 10, "only {worked} draws were of any use");
        }
    }
}
