//! Option values, as people type them.

use lartvio_hdl::{Memory, Sink, Source};
use lartvio_host::chips::{ColourStandard, Resolution};
use lartvio_host::{ColourMatrix, Fields, Format, OnDamage, Rect, Size, Standard, Timing, WhenDry};
use lartvio_sim::wave::Trigger;
use lartvio_sim::{Fault, Time, MS, US};

pub(crate) type Parsed<T> = Result<T, String>;

/// The longest time that an option may name.
const MAX_SECONDS: f64 = 3600.0;

pub(crate) fn tidy(text: &str) -> String {
    text.trim().to_lowercase().replace('_', "-")
}

pub(crate) fn choose<T: Clone>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let found = choices.iter().find(|(name, _)| *name == tidy(text));
    found.map(|(_, value)| value.clone()).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        format!("choose one of {}", names.join(", "))
    })
}

pub fn standard(text: &str) -> Parsed<Standard> {
    television(text).map(|named| named.standard)
}

/// A number of lines, and perhaps how colour and black are coded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Television {
    pub standard: Standard,
    pub colour: ColourStandard,
}

impl Television {
    pub fn name(self) -> &'static str {
        let found = televisions()
            .into_iter()
            .find(|(_, own)| *own == (self.standard, self.colour));
        found.map_or(self.standard.name(), |(name, _)| name)
    }
}

fn televisions() -> [(&'static str, (Standard, ColourStandard)); 9] {
    use {ColourStandard::*, Standard::*};
    [
        ("pal", (Pal, Usual)),
        ("ntsc", (Ntsc, Usual)),
        ("ntsc-m", (Ntsc, NtscM)),
        ("ntsc-j", (Ntsc, NtscJapan)),
        ("ntsc-443", (Ntsc, Ntsc443)),
        ("pal-m", (Ntsc, PalM)),
        ("pal-n", (Pal, PalN)),
        ("pal-60", (Ntsc, Pal60)),
        ("miniature", (Miniature, Usual)),
    ]
}

pub fn television(text: &str) -> Parsed<Television> {
    let names = televisions();
    // People write PAL60, `NTSC J` and NTSC-4.43 too.
    let bare = |name: &str| tidy(name).replace(['-', ' ', '.'], "");
    let name = names
        .iter()
        .map(|(name, _)| *name)
        .find(|name| bare(name) == bare(text));
    choose(name.unwrap_or(text), &names).map(|(standard, colour)| Television { standard, colour })
}

/// A picture's width to its height. `None` is to be found out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aspect(pub Option<(u32, u32)>);

pub fn aspect(text: &str) -> Parsed<Aspect> {
    const HOW: &str = "give auto, or a shape as W:H from 1:8 to 8:1, like 4:3, 16:9 or 2.35:1";
    let text = tidy(text).replace(',', ".");
    if text == "auto" {
        return Ok(Aspect(None));
    }
    let (wide, high) = text
        .split_once([':', '/', 'x', '×'])
        .unwrap_or((&text, "1"));
    let [wide, high] = [wide, high].map(|side| side.trim().parse::<f64>().unwrap_or(0.0));
    if !(wide > 0.0 && (0.125..=8.0).contains(&(wide / high))) {
        return Err(HOW.into());
    }
    // 3,600 has every usual shape's height as a factor.
    Ok(Aspect(Some(reduce(
        (3_600.0 * wide / high).round() as u64,
        3_600,
    ))))
}

pub fn reduce(top: u64, bottom: u64) -> (u32, u32) {
    let (mut a, mut b) = (top, bottom);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    ((top / a) as u32, (bottom / a) as u32)
}

pub fn format(text: &str) -> Parsed<Format> {
    let name = match tidy(text).as_str() {
        "gray" | "gray8" | "y8" => "grey",
        "rgb" => "rgb24",
        "bgr" => "bgr24",
        "rgb16" | "rgb565le" => "rgb565",
        "bgr0" => "xbgr32",
        "yuy2" | "yuyv422" => "yuyv",
        "uyvy422" => "uyvy",
        "rgb15" | "rgb555le" => "rgb555",
        "i420" | "yu12" => "yuv420p",
        "422p" => "yuv422p",
        "hsv" => "hsv24",
        "gray16" | "gray16le" => "y16",
        _ => text,
    };
    choose_by(name, Format::ALL.iter().copied(), Format::name)
}

pub(crate) fn choose_by<T: Copy>(
    text: &str,
    all: impl IntoIterator<Item = T>,
    name: fn(T) -> &'static str,
) -> Parsed<T> {
    choose(
        text,
        &Vec::from_iter(all.into_iter().map(|one| (name(one), one))),
    )
}

pub fn source(text: &str) -> Parsed<Source> {
    choose_by(
        text,
        [Source::ALL, &[Source::Absent]].concat(),
        Source::name,
    )
}

/// A sink, or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SinkChoice(pub Option<Sink>);

impl SinkChoice {
    pub fn all() -> impl Iterator<Item = Self> {
        Sink::ALL.iter().copied().map(Some).chain([None]).map(Self)
    }

    pub fn name(self) -> &'static str {
        self.0.map_or("none", |sink| sink.part().name)
    }
}

pub fn sink(text: &str) -> Parsed<SinkChoice> {
    choose_by(text, SinkChoice::all(), SinkChoice::name)
}

pub fn memory(text: &str) -> Parsed<Memory> {
    choose_by(text, Memory::ALL.iter().copied(), Memory::name)
}

pub fn memory_or_none(text: &str) -> Parsed<Memory> {
    choose_by(
        text,
        [Memory::ALL, &[Memory::Absent]].concat(),
        Memory::name,
    )
}

/// `NAME.h` would hide these from a compiler that looks in the folder.
const C_HEADERS: &str = "assert complex ctype errno features fenv float inttypes iso646 limits locale math setjmp \
    signal stdalign stdarg stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath \
    threads time uchar wchar wctype";

pub fn module_name(text: &str) -> Parsed<String> {
    let is_header = C_HEADERS
        .split(' ')
        .any(|name| name.eq_ignore_ascii_case(text));
    let objection = lartvio_hdl::check_name(text)
        .or(is_header.then(|| format!("{text}.h is one of C's own headers")));
    objection.map_or(Ok(text.to_owned()), |why| {
        Err(format!("{why}; choose another, like video"))
    })
}

pub fn resolution(text: &str) -> Parsed<Resolution> {
    choose(
        text,
        &[
            ("vga", Resolution::Vga),
            ("cif", Resolution::Cif),
            ("qvga", Resolution::Qvga),
            ("qcif", Resolution::Qcif),
        ],
    )
}

pub fn fields(text: &str) -> Parsed<Fields> {
    choose(
        text,
        &[("woven", Fields::Woven), ("alternate", Fields::Alternate)],
    )
}

pub fn on_damage(text: &str) -> Parsed<OnDamage> {
    choose(
        text,
        &[
            ("drop", OnDamage::Drop),
            ("keep", OnDamage::Keep),
            ("repeat", OnDamage::Repeat),
        ],
    )
}

/// `None` goes by the size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matrix(pub Option<ColourMatrix>);

pub fn matrix(text: &str) -> Parsed<Matrix> {
    let name = tidy(text).replace(['.', '-'], "").replace("rec", "bt");
    let name = if name.starts_with(['6', '7']) {
        format!("bt{name}")
    } else {
        name
    };
    choose(
        &name,
        &[
            ("auto", Matrix(None)),
            ("bt601", Matrix(Some(ColourMatrix::Bt601))),
            ("bt709", Matrix(Some(ColourMatrix::Bt709))),
        ],
    )
}

/// The composite source's gain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gain {
    Automatic,
    /// Times what a standard signal needs.
    Fixed(f64),
}

pub fn gain(text: &str) -> Parsed<Gain> {
    match (tidy(text).as_str(), text.trim().parse()) {
        ("auto", _) => Ok(Gain::Automatic),
        ("fixed", _) => Ok(Gain::Fixed(1.0)),
        (_, Ok(factor @ 0.1..=1.5)) => Ok(Gain::Fixed(factor)),
        _ => Err("give auto, fixed, or a factor from 0.1 to 1.5".into()),
    }
}

pub fn when_dry(text: &str) -> Parsed<WhenDry> {
    choose(
        text,
        &[("keep", WhenDry::KeepLast), ("border", WhenDry::Border)],
    )
}

pub fn timing(text: &str) -> Parsed<Timing> {
    choose(
        text,
        &[
            ("encoder", Timing::EncoderMaster),
            ("bt656", Timing::EmbeddedCodes),
        ],
    )
}

fn whole_numbers<const N: usize>(text: &str, separators: &[char]) -> Option<[u32; N]> {
    let numbers: Option<Vec<u32>> = tidy(text)
        .split(separators)
        .map(|n| n.trim().parse().ok())
        .collect();
    numbers?.try_into().ok()
}

pub fn size(text: &str) -> Parsed<Size> {
    let [width, height] =
        whole_numbers(text, &['x', '×', '*']).ok_or("write a size as WxH, like 360x288")?;
    Ok(Size::new(width, height))
}

pub fn crop(text: &str) -> Parsed<Rect> {
    let corner = size(text).ok().map(|size| [size.width, size.height, 0, 0]);
    let numbers = corner.or(whole_numbers(text, &['x', '×', '*', '+']));
    let [width, height, x, y] = numbers.ok_or("write a window as WxH+X+Y, like 320x240+40+20")?;
    Ok(Rect::new(width, height, x, y))
}

pub fn point(text: &str) -> Parsed<(u32, u32)> {
    let [x, y] = whole_numbers(text.trim().trim_start_matches('+'), &[',', '+', 'x'])
        .ok_or("write a place as X,Y, like 40,20")?;
    Ok((x, y))
}

/// As R, G and B.
pub fn colour(text: &str) -> Parsed<[u8; 3]> {
    let named = [
        ("black", 0),
        ("white", 0xFF_FFFF),
        ("grey", 0x80_8080),
        ("gray", 0x80_8080),
        ("red", 0xFF_0000),
        ("green", 0xFF00),
        ("blue", 0xFF),
    ];
    let tidied = tidy(text);
    let digits = Some(tidied.trim_start_matches('#').trim_start_matches("0x"))
        .filter(|digits| digits.len() == 6);
    let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let [_, r, g, b] = code
        .map_or_else(|| choose(text, &named), Ok)
        .map_err(|names| format!("write RRGGBB, or {names}"))?
        .to_be_bytes();
    Ok([r, g, b])
}

/// A number, and the unit after it.
fn quantity(text: &str) -> Option<(f64, String)> {
    let text = text.trim().to_lowercase().replace('_', "");
    let unit = text.trim_end_matches(char::is_alphabetic).len();
    let value: f64 = text[..unit].trim().parse().ok()?;
    (value.is_finite() && value >= 0.0).then(|| (value, text[unit..].to_owned()))
}

/// In hertz. A bare number below 1,000 is in MHz.
pub fn frequency(text: &str) -> Parsed<u32> {
    const HOW: &str = "write a frequency from 1 to 1000 MHz, like 55.296, 13.5M or 13500000";
    let (value, unit) = quantity(text).ok_or(HOW)?;
    let hz = value
        * match unit.trim_end_matches("hz") {
            "m" => 1e6,
            "k" => 1e3,
            "" if unit.is_empty() && value <= 1000.0 => 1e6,
            "" => 1.0,
            _ => 0.0,
        };
    (1e6..=1e9)
        .contains(&hz)
        .then_some(hz.round() as u32)
        .ok_or(HOW.into())
}

pub fn time(text: &str) -> Parsed<Time> {
    const HOW: &str = "write a time of up to an hour with its unit, like 2ms, 150us or 0.5s";
    let (value, unit) = quantity(text).ok_or(HOW)?;
    let seconds = value
        * match unit.as_str() {
            "s" => 1.0,
            "ms" => 1e-3,
            "us" | "µs" | "μs" => 1e-6,
            "ns" => 1e-9,
            "" if value == 0.0 => 0.0,
            _ => return Err(HOW.into()),
        };
    (seconds <= MAX_SECONDS)
        .then_some((seconds * 1e12).round() as Time)
        .ok_or(HOW.into())
}

pub fn trigger(text: &str) -> Parsed<Trigger> {
    let events = [
        ("burst", Trigger::FirstBurst),
        ("fault", Trigger::FirstFault),
        ("violation", Trigger::FirstFault),
        ("end", Trigger::End),
    ];
    let event = choose(tidy(text).trim_start_matches("first-"), &events);
    event.or_else(|names| {
        time(text)
            .map(Trigger::At)
            .map_err(|how| format!("{names}, or {how}"))
    })
}

/// A fault, and when it comes after the first frame begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedFault {
    pub fault: Fault,
    pub at: Time,
    /// How long it lasts, if it is the kind that lasts.
    pub length: Time,
}

/// The kinds of `--fault`, with this length for those that have one.
pub fn fault_kinds(length: Option<Time>) -> Vec<(&'static str, Fault)> {
    vec![
        ("drop-byte", Fault::DropBytes(1)),
        ("add-byte", Fault::AddBytes(1)),
        ("short-line", Fault::DropBytes(64)),
        ("long-line", Fault::AddBytes(64)),
        ("short-field", Fault::DropLines(3)),
        ("long-field", Fault::AddLines(600)),
        ("drop-field", Fault::DropField),
        ("repeat-field", Fault::RepeatField),
        ("xy-1bit", Fault::FlipXy(0x10)),
        ("xy-2bit", Fault::FlipXy(0x12)),
        ("drop-sync", Fault::DropSync),
        ("slverr", Fault::SlaveError),
        ("decerr", Fault::DecodeError),
        ("other-standard", Fault::OtherStandard(1)),
        ("noise", Fault::Noise(length.unwrap_or(MS))),
        ("signal-loss", Fault::SignalLoss(length.unwrap_or(5 * MS))),
        (
            "clock-stop",
            Fault::SourceClockStop(length.unwrap_or(5 * MS)),
        ),
        (
            "encoder-clock-stop",
            Fault::EncoderClockStop(length.unwrap_or(MS)),
        ),
        (
            "pixel-clock-stop",
            Fault::EncoderClockStop(length.unwrap_or(MS)),
        ),
        ("unplug", Fault::Unplug(length.unwrap_or(5 * MS))),
        (
            "withhold-grant",
            Fault::WithholdBus(length.unwrap_or(200 * US)),
        ),
    ]
}

/// `KIND@TIME`, or `KIND@TIME+LENGTH`.
pub fn fault(text: &str) -> Parsed<TimedFault> {
    let (kind, when) = text
        .split_once('@')
        .ok_or("write a fault as KIND@TIME, like drop-byte@10ms")?;
    let (at, length) = match when.split_once('+') {
        Some((at, length)) => (at, Some(time(length)?)),
        None => (when, None),
    };
    Ok(TimedFault {
        fault: choose(kind, &fault_kinds(length))?,
        at: time(at)?,
        length: length.unwrap_or(5 * MS),
    })
}

/// The processor of a Linux guest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arch {
    Amd64,
    Armhf,
}

pub fn arch(text: &str) -> Parsed<Arch> {
    choose(text, &[("amd64", Arch::Amd64), ("armhf", Arch::Armhf)])
}

/// A chip between the `rgb` sink and a monitor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bridge {
    Sii9022,
}

pub fn bridge(text: &str) -> Parsed<Bridge> {
    choose(
        text,
        &[("sii9022", Bridge::Sii9022), ("sii902x", Bridge::Sii9022)],
    )
}
