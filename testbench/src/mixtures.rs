//! Mixtures of the choices that a [`Design`] offers.

use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_regmap::Format;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Each kind of logic, with the chips that it serves.
pub const SOURCES: [&[Source]; 7] = [
    &[Source::Saa7113, Source::Tvp5150, Source::Adv7180],
    &[Source::Videc],
    &[Source::Composite],
    &[Source::Ov7660, Source::Ov7670],
    &[Source::Rgb],
    &[Source::Axis],
    &[Source::CompositeColour],
];
const FORMATS: [&[Format]; 5] = [
    &[Format::Rgb24],
    &[Format::Uyvy, Format::Grey],
    &[Format::Rgb565, Format::Y16, Format::Sbggr8],
    &[Format::Bgr24, Format::Xbgr32, Format::Yuyv, Format::Rgb555],
    &[
        Format::Yuyv,
        Format::Nv12,
        Format::Yuv420p,
        Format::Yuv422p,
        Format::Hsv24,
        Format::Edges,
    ],
];
/// How many ways each choice can go, in the order that `design` reads them. A side may be left out.
const WAYS: [usize; 14] = [
    SOURCES.len() + 1,
    Sink::ALL.len() + 1,
    FORMATS.len(),
    3,
    4,
    4,
    2,
    2,
    2,
    2,
    2,
    2,
    2,
    2,
];

type Choices = [usize; WAYS.len()];

fn design([source, sink, formats, depth, usual, axi, flags @ ..]: Choices) -> Design {
    let mut design = Design::lart();
    // The chips take turns.
    design.set_source(
        SOURCES
            .get(source)
            .map_or(Source::Absent, |chips| chips[sink % chips.len()]),
    );
    (design.formats, design.fifo_depth) = (FORMATS[formats].to_vec(), 512 << depth);
    (design.name, design.memory) = ("mixture", [Memory::Lart, Memory::Axi][axi.min(1)]);
    design.axi_width = 32 << axi.saturating_sub(1);
    design.sink = Sink::ALL.get(sink).map(|sink| sink.part());
    // The parts that a small design leaves out are large, and share nothing, so each mixture has one at most.
    (design.area_filter, design.deinterlacer) = (usual == 1, usual == 2);
    design.upscaler_taps = if usual == 3 { 4 } else { 2 };
    let (has_upscaler, is_fast): (bool, bool);
    [
        design.crop_and_scale,
        design.single_job,
        design.page_tables,
        design.statistics,
        design.key,
        design.adjuster,
        has_upscaler,
        is_fast,
    ] = flags.map(|way| way == 1);
    design.upscaler_width = 1024 * u32::from(has_upscaler);
    design.max_sink_hz = is_fast.then_some(165_000_000);
    design
}

fn draws(seed: u64) -> impl Iterator<Item = Design> {
    let mut random = fastrand::Rng::with_seed(seed);
    std::iter::repeat_with(move || design(WAYS.map(|ways| random.usize(..ways))))
}

/// By the manual's rules.
fn is_allowed(design: &Design) -> bool {
    let (source, sink) = (design.source_kind(), design.sink_kind());
    let is_progressive = source.kind().is_camera() || [Source::Rgb, Source::Axis].contains(&source);
    let processes = design.formats.contains(&Format::Nv12) || design.statistics || design.key;
    let is_screen = matches!(sink, Some(Sink::Rgb | Sink::Lvds | Sink::Dvi | Sink::Hdmi));
    let has_raster = is_screen || matches!(sink, Some(Sink::Adv7171 | Sink::Axis));
    // Each choice, with what it needs.
    let needs = [
        (
            source == Source::Absent,
            sink.is_some() && !design.statistics && !design.key,
        ),
        (
            design.single_job,
            sink.is_none() && design.memory == Memory::Lart,
        ),
        (is_progressive, design.crop_and_scale),
        (processes, design.crop_and_scale && !design.single_job),
        (design.upscaler_width > 0, is_screen),
        (
            design.max_sink_hz.is_some(),
            is_screen && sink != Some(Sink::Lvds),
        ),
        (design.key || design.adjuster, has_raster),
    ];
    needs.iter().all(|(is_chosen, holds)| !is_chosen || *holds)
}

/// Drawn mixtures that the manual rules out.
pub fn refused() -> impl Iterator<Item = Design> {
    draws(1).filter(|design| !is_allowed(design))
}

/// One that it allows.
pub fn drawn(seed: u64) -> Design {
    draws(seed).find(is_allowed).expect("the draws never end")
}

/// A few of the others, among which every two choices that can meet do.
pub fn covering() -> Vec<Design> {
    let pairs = |choices: &Choices| {
        let each = || choices.iter().copied().enumerate();
        Vec::from_iter(each().flat_map(|a| each().take(a.0).map(move |b| (a, b))))
    };
    // One in seven is plenty to choose from, and seven divides no choice's ways.
    let every = (0..WAYS.iter().product())
        .step_by(7)
        .map(|mut number: usize| {
            WAYS.map(|ways| {
                let way = number % ways;
                number /= ways;
                way
            })
        });
    let allowed = Vec::from_iter(every.filter(|choices| is_allowed(&design(*choices))));
    let mut met = BTreeSet::new();
    let mut take_best = |among: Vec<&Choices>| {
        let new = |one: &Choices| {
            pairs(one)
                .iter()
                .filter(|pair| !met.contains(*pair))
                .count()
        };
        // Of those that add most, the smallest.
        let best = among
            .into_iter()
            .max_by_key(|one| (new(one), Reverse(one[2..].iter().sum::<usize>())));
        let best = *best.filter(|best| new(best) > 0)?;
        met.extend(pairs(&best));
        Some(design(best))
    };
    // Each source meets each sink in a design of its own. A few more make up for what those lack.
    let sides = BTreeSet::from_iter(allowed.iter().map(|one| [one[0], one[1]]));
    let with = |both: [usize; 2]| allowed.iter().filter(move |one| one[..2] == both).collect();
    let mut chosen = Vec::from_iter(sides.into_iter().filter_map(|both| take_best(with(both))));
    chosen.extend(std::iter::from_fn(|| take_best(allowed.iter().collect())));
    chosen
}
