//! The option values for monitors and panels, as people type them, and modes in reports.

use crate::values::{choose, tidy, Parsed};
use lartvio_hdl::Design;
use lartvio_host::{
    AxisTiming, Deinterlace, Enlarge, Filter, PanelOptions, PanelWaits, RgbRange, VideoMode,
};
use lartvio_regmap::{limit::MAX_RASTER, timings};
use std::collections::BTreeSet;
use std::time::Duration;

const MODELINE: &str =
    "an X11 modeline, like '74.25 1280 1390 1430 1650 720 725 730 750 +hsync +vsync'";

/// A name, or a modeline with or without its keyword, its name and `cvt`'s comment.
pub fn mode(text: &str) -> Parsed<VideoMode> {
    let mode = match text.split_whitespace().count() {
        ..=6 => mode_by_name(text)?,
        _ => modeline(text)?,
    };
    mode.objection_as_input()
        .map_or(Ok(mode), |why| Err(format!("{mode} cannot be used: {why}")))
}

/// As in `720p`, `1080i50`, `1280x720` or `1024x768@60`. Without a rate, it is the one nearest to 60 Hz.
fn mode_by_name(text: &str) -> Parsed<VideoMode> {
    let name = tidy(text)
        .replace(['×', '*'], "x")
        .replace(',', ".")
        .replace(' ', "");
    if let Some(mode) = VideoMode::named(&name) {
        return Ok(mode);
    }
    let how =
        || format!("write a mode like 720p, 1080i50, 1280x720 or 1024x768@60, or give {MODELINE}");
    let name = name.trim_end_matches("hz");
    let (size, rest) = name.split_at(name.find(['p', 'i', '@', '-']).unwrap_or(name.len()));
    let rate = rest.trim_start_matches(['p', 'i', '@', '-']);
    let rate = (!rate.is_empty())
        .then(|| rate.parse::<f64>())
        .transpose()
        .map_err(|_| how())?;
    let (width, height) = match size.split_once('x') {
        Some((width, height)) => (Some(width.parse::<u32>().map_err(|_| how())?), height),
        None if rest.starts_with(['p', 'i']) => (None, size),
        None => return Err(how()),
    };
    let height: u32 = height.parse().map_err(|_| how())?;
    if width.unwrap_or(0).max(height) > MAX_RASTER {
        return Err(format!(
            "{} cannot be used: the picture must be from 2x2 to 2048x2048",
            text.trim()
        ));
    }
    // Lines alone name a television's mode.
    let known = VideoMode::NAMED
        .iter()
        .map(|(_, mode)| *mode)
        .chain(timings::all());
    let all = Vec::from_iter(known.filter(|mode| {
        (mode.height(), mode.interlaced) == (height, rest.starts_with('i'))
            && width.map_or(timings::CTA.iter().any(|(_, own)| own == mode), |width| {
                width == mode.width()
            })
    }));
    let hz = |mode: &VideoMode| mode.millihertz() as f64 / 1e3;
    let off = |mode: &VideoMode| (hz(mode) - rate.unwrap_or(60.0)).abs();
    // Of those with the rate, one with reduced blanking may be the only one within reach.
    let near = all.iter().filter(|mode| rate.is_none() || off(mode) < 1.0);
    let Some(mut mode) = near
        .copied()
        .min_by_key(|mode| (off(mode) as u32, mode.objection_as_input().is_some()))
    else {
        let rates = BTreeSet::from_iter(all.iter().map(|mode| hz(mode).round() as u32));
        let rates = Vec::from_iter(rates.iter().map(u32::to_string)).join(", ");
        return Err(match all.is_empty() {
            true => format!("neither CTA nor VESA has a mode of that size; {}", how()),
            false => format!(
                "CTA and VESA have that size only at {rates} Hz; choose one, or give {MODELINE}"
            ),
        });
    };
    // A television's rates come a thousandth lower too.
    if rate.is_some_and(|rate| (rate * 1.001 - hz(&mode)).abs() < 0.006) {
        mode.pixel_hz = (f64::from(mode.pixel_hz) / 1.001).round() as u32;
    }
    Ok(mode)
}

/// Its name, or its modeline.
pub fn mode_as_typed(mode: VideoMode) -> String {
    let named = VideoMode::NAMED.iter().find(|(_, named)| *named == mode);
    named.map_or(
        modeline_of(mode, f64::from(mode.pixel_hz) / 1e6),
        |(name, _)| name.to_string(),
    )
}

fn modeline_of(mode: VideoMode, mhz: f64) -> String {
    let places = |axis: AxisTiming, fields: u32| {
        let start = axis.active + axis.front;
        let [active, start, end, total] =
            [axis.active, start, start + axis.sync, axis.total()].map(|place| fields * place);
        format!("{active} {start} {end} {}", total + fields - 1)
    };
    let sign = |axis: AxisTiming| if axis.sync_high { '+' } else { '-' };
    format!(
        "{mhz} {} {} {}hsync {}vsync{}",
        places(mode.across, 1),
        places(mode.down, 1 + u32::from(mode.interlaced)),
        sign(mode.across),
        sign(mode.down),
        if mode.interlaced { " interlace" } else { "" },
    )
}

fn modeline(text: &str) -> Parsed<VideoMode> {
    let code = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or_default());
    let code = Vec::from_iter(code).join(" ").to_lowercase();
    // A name in quotes may hold spaces and numbers.
    let after_name = code.rsplit(['"', '“', '”']).next().unwrap_or_default();
    // Xorg.log ends it with a remark in brackets.
    let remark = after_name
        .rfind('(')
        .filter(|_| after_name.trim_end().ends_with(')'));
    let words: Vec<&str> = after_name[..remark.unwrap_or(after_name.len())]
        .split_whitespace()
        .collect();
    let last_number = words.iter().rposition(|word| word.parse::<u32>().is_ok());
    let (numbers, flags) = words.split_at(last_number.map_or(0, |at| at + 1));
    let wrong = || {
        format!("a modeline has a clock in MHz and eight whole numbers that rise in fours; give {MODELINE}")
    };
    let (before, [clock, places @ ..]) = numbers.split_last_chunk::<9>().ok_or_else(wrong)?;
    let mhz: f64 = clock.replace(',', ".").parse().map_err(|_| wrong())?;
    let places: Vec<u32> = places.iter().map_while(|word| word.parse().ok()).collect();
    let known = ["+hsync", "-hsync", "+vsync", "-vsync", "interlace"];
    if let Some(flag) = flags.iter().find(|flag| !known.contains(flag)) {
        return Err(format!(
            "the flag `{flag}` cannot be used; a mode's flags are {}",
            known.join(", ")
        ));
    }
    let axis = |first: usize, flag: &str| {
        let [active, start, end, total] = *places.get(first..)?.first_chunk()?;
        let lengths = [
            active,
            start.checked_sub(active)?,
            end.checked_sub(start)?,
            total.checked_sub(end)?,
        ];
        Some(AxisTiming::new(lengths, flags.contains(&flag)))
    };
    let axes = axis(0, "+hsync").zip(axis(4, "+vsync"));
    let has_more = before
        .last()
        .is_some_and(|word| word.parse::<f64>().is_ok());
    let (across, down) = axes.filter(|_| !has_more).ok_or_else(wrong)?;
    let mut mode = VideoMode::new((mhz * 1e6).round() as u32, across, down);
    if flags.contains(&"interlace") {
        if down.active % 2 == 1 || down.total() % 2 == 0 {
            return Err("an interlaced mode has an even number of picture lines, and an odd total; check the last four numbers".into());
        }
        let [active, front, sync, total] =
            [down.active, down.front, down.sync, down.total()].map(|lines| lines / 2);
        (mode.down, mode.interlaced) = (
            AxisTiming::new(
                [active, front, sync, total - active - front - sync],
                down.sync_high,
            ),
            true,
        );
    }
    Ok(mode)
}

pub fn enlarge(text: &str) -> Parsed<Enlarge> {
    choose(
        text,
        &[
            ("none", Enlarge::None),
            ("integer", Enlarge::Integer),
            ("fit", Enlarge::Fit),
        ],
    )
}

pub fn range(text: &str) -> Parsed<RgbRange> {
    choose(
        text,
        &[
            ("auto", RgbRange::Auto),
            ("full", RgbRange::Full),
            ("limited", RgbRange::Limited),
        ],
    )
}

pub fn deinterlace(text: &str) -> Parsed<Deinterlace> {
    choose(text, &DEINTERLACE)
}

pub const DEINTERLACE: [(&str, Deinterlace); 3] = [
    ("adaptive", Deinterlace::Adaptive),
    ("bob", Deinterlace::Bob),
    ("weave", Deinterlace::Weave),
];

pub fn filter(text: &str) -> Parsed<Filter> {
    let all = [
        ("cubic", Filter::Cubic),
        ("lanczos", Filter::Lanczos),
        ("linear", Filter::Linear),
        ("sharp", Filter::Sharp),
        ("nearest", Filter::Nearest),
    ];
    choose(text, &all)
}

/// With or without its sign.
pub fn percent(text: &str) -> Parsed<u8> {
    let number = tidy(text).trim_end_matches(['%', ' ']).parse().ok();
    number
        .filter(|percent| *percent <= 100)
        .ok_or("give a whole number from 0 to 100".into())
}

/// For an 8080 panel: how long it may take to read, compare and send a frame.
pub fn longest_update(design: &Design, mode: VideoMode, bus_hz: u32) -> Option<Duration> {
    /// Enough for a pixel of the buffer and one of the shadow, twice, on LART.
    const READ_CLOCKS: u32 = 12;
    let [low, high] = design.sink?.lcd?.timing.clocks(bus_hz);
    let pixels = Duration::from_secs((mode.width() * mode.height()).into());
    (pixels * (low + high + READ_CLOCKS)).checked_div(bus_hz)
}

/// One word of `--panel`.
#[derive(Clone, Copy, Debug)]
pub struct PanelOption {
    pub name: &'static str,
    apply: Rewire,
}

type Rewire = fn(&mut PanelOptions);

pub fn panel_option(text: &str) -> Parsed<PanelOption> {
    let words: [(&str, Rewire); 7] = [
        ("24-bit", |panel| panel.bits_18 = false),
        ("18-bit", |panel| panel.bits_18 = true),
        ("no-dither", |panel| panel.dither = false),
        ("vesa", |panel| panel.jeida = false),
        ("jeida", |panel| panel.jeida = true),
        ("falling-edge", |panel| panel.falling_edge = true),
        ("de-low", |panel| panel.de_low = true),
    ];
    let word = tidy(text);
    let depth = word.trim_end_matches(['-', ' ', 'b', 'i', 't', 's']);
    let word = if ["18", "24"].contains(&depth) {
        format!("{depth}-bit")
    } else {
        word
    };
    choose(
        &word,
        &words.map(|(name, apply)| (name, PanelOption { name, apply })),
    )
}

/// With a power sequence that is short enough to simulate.
pub fn panel(words: &[PanelOption]) -> PanelOptions {
    let mut panel = PanelOptions::default();
    panel.waits = PanelWaits::BRIEF;
    words.iter().for_each(|word| (word.apply)(&mut panel));
    panel
}

/// A mode, as reports give it.
#[derive(serde::Serialize)]
pub struct ModeReport {
    width: u32,
    height: u32,
    pixel_khz: u32,
    refresh_hz: f64,
    interlaced: bool,
    /// As `--mode` takes it.
    pub modeline: String,
}

impl From<VideoMode> for ModeReport {
    fn from(mode: VideoMode) -> Self {
        let pixel_khz = mode.pixel_hz.saturating_add(500) / 1_000;
        Self {
            width: mode.width(),
            height: mode.height(),
            pixel_khz,
            refresh_hz: mode.millihertz() as f64 / 1e3,
            interlaced: mode.interlaced,
            modeline: modeline_of(mode, f64::from(pixel_khz) / 1e3),
        }
    }
}
