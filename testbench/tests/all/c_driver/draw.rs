//! Random designs, formats and EDIDs, some of which must be refused.

use fastrand::Rng;
use lartvio::extras::Extra;
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_testbench::bench_parts;

pub fn pick<T: Clone>(random: &mut Rng, all: &[T]) -> T {
    all[random.usize(..all.len())].clone()
}

fn rarely(random: &mut Rng) -> bool {
    random.u8(..16) == 0
}

pub fn any_design(random: &mut Rng) -> (Design, u32) {
    let mut design = match random.u8(..12) {
        0 => Design::lart_mini(),
        1 => bench_parts::high_definition(),
        2 => bench_parts::waiting(),
        _ => {
            let mut design = Design::with_source(pick(random, Source::ALL))
                .with_sink(pick(random, Sink::ALL).part());
            design.memory = pick(random, Memory::ALL);
            design.upscaler_width = pick(random, &[0, 1024, 2048])
                * u32::from(
                    design
                        .sink
                        .is_some_and(|sink| sink.programmable_timing && !sink.can_wait),
                );
            let (mut wider, mut faster) = (design.clone(), design.clone());
            wider.axi_width = pick(random, &[32, 64, 128]);
            faster.axi_width = wider.axi_width;
            faster.max_sink_hz = Some(pick(random, &[40_000_000, 165_000_000]));
            let variants = [faster, wider].into_iter();
            design = variants.fold(design, |own, other| match other.validate() {
                Ok(()) if own.max_sink_hz.is_none() && !rarely(random) => other,
                _ => own,
            });
            for extra in Extra::ALL[1..].iter().filter(|_| random.u8(..4) > 0) {
                let more = extra.add_to(design.clone());
                if more.validate().is_ok() {
                    design = more;
                }
            }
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
        let most = pick(random, &[76_000_000, 76_000_000, 166_000_000]);
        let pixel_hz = random.u32(900_000..most);
        mode = VideoMode::new(pixel_hz, across, down);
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

fn any_matrix(random: &mut Rng) -> Option<ColourMatrix> {
    ColourMatrix::ALL.get(random.usize(..8)).copied()
}

pub fn any_capture_format(random: &mut Rng, source: SourceKind) -> CaptureFormat {
    let mut format =
        CaptureFormat::new(pick(random, Standard::ALL)).with_format(pick(random, Format::ALL));
    format.fields = pick(random, &[Fields::Woven, Fields::Woven, Fields::Alternate]);
    format.on_damage = pick(random, &[OnDamage::Drop, OnDamage::Keep]);
    format.tolerant &= random.bool();
    (format.matrix, format.paged) = (any_matrix(random), random.bool());
    format.sensor.resolution = pick(random, &Resolution::ALL);
    (
        format.sensor.always_yuv,
        format.sensor.href_low,
        format.sensor.vsync_low,
    ) = (random.bool(), random.bool(), random.bool());
    let mut fits = |kinds: &[SourceKind]| kinds.contains(&source) != rarely(random);
    let wanted = [
        fits(&[SourceKind::Rgb, SourceKind::Axis]),
        fits(&[SourceKind::Own]),
        fits(&[
            SourceKind::Videc,
            SourceKind::Composite,
            SourceKind::CompositeColour,
        ]),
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
    let mut sums = StatisticsOptions::default();
    (sums.double, sums.spread) = (random.bool(), random.u8(..3) + u8::from(rarely(random)));
    sums.phase = pick(random, &[Phase::Bg, Phase::Gb, Phase::Gr, Phase::Rg]);
    format.statistics = (random.u8(..4) == 0).then_some(sums);
    (format.edges.threshold, format.edges.pull) = (random.u8(..), random.u8(..=4));
    format.edges.filter = pick(
        random,
        &[EdgeFilter::None, EdgeFilter::Single, EdgeFilter::Pattern],
    );
    format
}

pub fn any_display_format(random: &mut Rng, features: Features) -> DisplayFormat {
    let mut format =
        DisplayFormat::new(pick(random, Standard::ALL)).with_format(pick(random, Format::ALL));
    let mut is = |kinds: &[SinkKind]| {
        features.sink.is_some_and(|sink| kinds.contains(&sink)) != rarely(random)
    };
    let wanted = [
        !is(&[SinkKind::Adv7171, SinkKind::Own]) && features.display,
        is(&[SinkKind::Own]),
        is(&[SinkKind::Rgb]),
        is(&[SinkKind::Lvds]),
        is(&[SinkKind::Ssd1963]),
    ];
    if is(&[SinkKind::Dvi, SinkKind::Hdmi]) {
        format.range = pick(random, &[RgbRange::Auto, RgbRange::Full, RgbRange::Limited]);
    }
    // This core has no monitor to ask.
    let edid = any_edid(random);
    format.monitor = Some(edid::Edid::parse(&edid).map_or(MonitorSupport::TV, edid::Edid::support));
    format.mode = wanted[0].then(|| any_mode(random));
    format.own = wanted[1].then(|| any_own(random));
    let panel = &mut format.panel;
    (panel.falling_edge, panel.de_low, panel.jeida) = (
        (wanted[2] || wanted[4]) && random.bool(),
        wanted[2] && random.bool(),
        wanted[3] && random.bool(),
    );
    (panel.bits_18, panel.dither) = (wanted[2..].contains(&true) && random.bool(), random.bool());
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
            Size::new(drawn.width / 4 * 6, drawn.height * 2),
            Size::new(720, 480),
            Size::new(720, 288),
        ],
    );
    format.size = Size::new(format.size.width.max(1), format.size.height.max(1));
    format.virtual_size = random.bool().then(|| {
        Size::new(
            format.size.width + 10,
            format.size.height + random.u32(8..10),
        )
    });
    format.timing = pick(random, &[Timing::EncoderMaster, Timing::EmbeddedCodes]);
    (format.matrix, format.paged) = (any_matrix(random), random.bool());
    format.hsync_trim = random.i8(-9..9);
    let [r, g, b] = [(); 3].map(|()| random.u8(..));
    (format.border, format.border_rgb) = (Colour::from_rgb(r, g, b), Some([r, g, b]));
    if features.enlarger_width > 0 || rarely(random) {
        format.enlarge = pick(random, &[Enlarge::None, Enlarge::Integer, Enlarge::Fit]);
        format.deinterlace = pick(
            random,
            &[
                Deinterlace::Auto,
                Deinterlace::Weave,
                Deinterlace::Bob,
                Deinterlace::Adaptive,
            ],
        );
        let filters = [
            Filter::Cubic,
            Filter::Lanczos,
            Filter::Linear,
            Filter::Sharp,
            Filter::Nearest,
        ];
        format.filter = random.bool().then(|| pick(random, &filters));
        format.scanlines = u8::from(random.bool()) * random.u8(..105);
        format.fields = pick(random, &[Fields::Woven, Fields::Woven, Fields::Alternate]);
        format.aspect = rarely(random).then(|| (random.u32(1..20), random.u32(1..20)));
    }
    format
}

/// An EDID with random timings and codes, and a CTA-861 block.
pub fn any_edid(random: &mut Rng) -> [u8; 512] {
    let mut bytes = [0; 512];
    bytes[..128].copy_from_slice(&edid::write(VideoMode::of(Standard::Pal)).unwrap());
    bytes[126] = 1;
    bytes[128..133].copy_from_slice(&[2, random.u8(2..4), 21, random.u8(..) & 0x40, 0x47]);
    bytes[133..140].fill_with(|| pick(random, &[1, 3, 4, 16, 19, 32, 34, 60, 0x84, 0xC1]));
    // Perhaps HDMI's block; and the video capability block, perhaps with QS.
    let vendor = pick(random, &[0x03, 0x03, 0xD8]);
    bytes[140..149].copy_from_slice(&[0x65, vendor, 0x0C, 0, 0x10, 0, 0xE2, 0, random.u8(..)]);
    for at in [54, 108, 149, 167] {
        if let Ok(other) = edid::write(any_mode(random)) {
            bytes[at..at + 18].copy_from_slice(&other[54..72]);
        }
    }
    (bytes[35], bytes[36], bytes[38], bytes[39]) = (random.u8(..), random.u8(..), 0x81, 0xC0);
    for _ in 0..random.u8(..8) {
        bytes[random.usize(35..190)] = random.u8(..);
    }
    bytes[126] = 1;
    for block in bytes.chunks_mut(128) {
        block[127] = block[..127]
            .iter()
            .fold(0, |sum, byte| sum.wrapping_sub(*byte));
    }
    bytes
}
