//! Mixtures of the choices that a [`Design`] offers.

use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_regmap::Format;
use std::collections::BTreeSet;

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
const WAYS: [usize; 12] = [
    Source::ALL.len() + 1,
    Sink::ALL.len() + 1,
    FORMATS.len(),
    3,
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

fn design([source, sink, formats, depth, axi, flags @ ..]: Choices) -> Design {
    let mut design = Design::lart();
    design.set_source(Source::ALL.get(source).copied().unwrap_or(Source::Absent));
    (design.formats, design.fifo_depth) = (FORMATS[formats].to_vec(), 512 << depth);
    (design.name, design.memory) = ("mixture", [Memory::Lart, Memory::Axi][axi]);
    design.sink = Sink::ALL.get(sink).map(|sink| sink.part());
    let has_upscaler: bool;
    [
        design.crop_and_scale,
        design.single_job,
        design.page_tables,
        design.statistics,
        design.key,
        design.adjuster,
        has_upscaler,
    ] = flags.map(|way| way == 1);
    design.upscaler_width = 1024 * u32::from(has_upscaler);
    design
}

fn draws() -> impl Iterator<Item = Choices> {
    let mut random = fastrand::Rng::with_seed(1);
    std::iter::repeat_with(move || WAYS.map(|ways| random.usize(..ways)))
}

/// By the manual's rules.
fn is_allowed(design: &Design) -> bool {
    let (source, sink) = (design.source_kind(), design.sink_kind());
    let is_progressive = [Source::Ov7660, Source::Rgb, Source::Axis].contains(&source);
    let processes = design.formats.contains(&Format::Nv12) || design.statistics || design.key;
    let is_screen = matches!(sink, Some(Sink::Rgb | Sink::Lvds | Sink::Dvi));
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
        (design.key || design.adjuster, has_raster),
    ];
    needs.iter().all(|(is_chosen, holds)| !is_chosen || *holds)
}

/// Drawn mixtures that the manual rules out.
pub fn refused() -> impl Iterator<Item = Design> {
    draws().map(design).filter(|design| !is_allowed(design))
}

/// A few of the others, among which every two choices that can meet do.
pub fn covering() -> Vec<Design> {
    let pairs = |choices: &Choices| {
        let each = || choices.iter().copied().enumerate();
        Vec::from_iter(each().flat_map(|a| each().take(a.0).map(move |b| (a, b))))
    };
    let every = (0..WAYS.iter().product()).map(|mut number: usize| {
        WAYS.map(|ways| {
            let way = number % ways;
            number /= ways;
            way
        })
    });
    let allowed = Vec::from_iter(every.filter(|choices| is_allowed(&design(*choices))));
    let (mut met, mut chosen) = (BTreeSet::new(), Vec::new());
    // Each source meets each sink in a design of its own. Of the rest, the smallest that adds most is best.
    for first in &allowed {
        while pairs(first).iter().any(|pair| !met.contains(pair)) {
            let alike = allowed.iter().filter(|other| other[..2] == first[..2]);
            let gain = |other: &&Choices| {
                let new = pairs(other).into_iter().filter(|pair| !met.contains(pair));
                8 * new.count() as isize - other[2..].iter().sum::<usize>() as isize
            };
            let best = alike.max_by_key(gain).unwrap_or(first);
            met.extend(pairs(best));
            chosen.push(design(*best));
        }
    }
    chosen
}
