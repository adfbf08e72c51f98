//! Mixtures of the choices that a [`Design`] offers.

use lartvio_hdl::{Design, Memory, Source};
use lartvio_regmap::Format;
use std::collections::BTreeSet;

const SOURCES: [Source; 4] = [
    Source::Saa7113,
    Source::Videc,
    Source::Composite,
    Source::Ov7660,
];
const FORMATS: [&[Format]; 4] = [
    &[Format::Rgb24],
    &[Format::Uyvy, Format::Grey],
    &[Format::Rgb565, Format::Y16, Format::Sbggr8],
    &[Format::Bgr24, Format::Xbgr32, Format::Yuyv],
];
/// How many ways each choice can go, in the order that `design` reads them.
const WAYS: [usize; 8] = [SOURCES.len(), FORMATS.len(), 3, 2, 2, 2, 2, 2];

type Choices = [usize; WAYS.len()];

fn design([source, formats, depth, axi, display, any_size, lean, paged]: Choices) -> Design {
    let mut design = Design::with_source(SOURCES[source]);
    (design.formats, design.fifo_depth) = (FORMATS[formats].to_vec(), 512 << depth);
    design.name = "mixture";
    design.memory = [Memory::Lart, Memory::Axi][axi];
    design.sink = design.sink.filter(|_| display == 1);
    [design.crop_and_scale, design.single_job, design.page_tables] =
        [any_size, lean, paged].map(|way| way == 1);
    design
}

fn all_choices() -> impl Iterator<Item = Choices> {
    (0..WAYS.iter().product()).map(|mut number: usize| {
        WAYS.map(|ways| {
            let way = number % ways;
            number /= ways;
            way
        })
    })
}

/// By the manual's rules.
fn is_allowed(design: &Design) -> bool {
    let lean_is_possible = design.sink.is_none() && design.memory == Memory::Lart;
    (lean_is_possible || !design.single_job)
        && (design.crop_and_scale || design.source_kind() != Source::Ov7660)
}

/// Every mixture that the manual rules out.
pub fn refused() -> impl Iterator<Item = Design> {
    all_choices()
        .map(design)
        .filter(|design| !is_allowed(design))
}

/// A few of the others, among which every two choices that can meet do.
pub fn covering() -> Vec<Design> {
    let pairs = |choices: &Choices| -> BTreeSet<_> {
        let each = || choices.iter().copied().enumerate();
        each().flat_map(|a| each().map(move |b| (a, b))).collect()
    };
    let allowed = all_choices().filter(|choices| is_allowed(&design(*choices)));
    let mut candidates: Vec<_> = allowed.map(|choices| (choices, pairs(&choices))).collect();
    let mut chosen = Vec::new();
    while let Some((best, met)) = candidates.iter().max_by_key(|(_, new)| new.len()).cloned() {
        chosen.push(design(best));
        candidates.retain_mut(|(_, new)| {
            new.retain(|pair| !met.contains(pair));
            !new.is_empty()
        });
    }
    chosen
}
