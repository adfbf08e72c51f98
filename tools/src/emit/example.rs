//! `main.c`: `c/example.c`, with one design's settings and only the lines that it needs.

use super::c_tables;
use crate::choice::Choice;
use crate::mixture::{has_screen, takes_modes};
use lartvio_hdl::{Memory, Sink, Source};
use lartvio_host::{CaptureFormat, DisplayFormat, Enlarge, Format, Layout, Size, Standard};

const TEXT: &str = include_str!("../../../c/example.c");
const SETTINGS: &str = "/* The design's settings go here. */\n";
/// Two are queued for capture, one waits for the screen, and one is on it.
const BUFFERS: u32 = 4;

/// The largest picture that both sides can carry at once.
fn buffers(choice: &Choice, aspect: (u32, u32)) -> Option<(Format, Size)> {
    let (device, design) = (choice.open().ok()?, &choice.design);
    let mut capture = CaptureFormat::new(Standard::Pal);
    capture.mode = takes_modes(design.source_kind()).then_some(choice.source_mode);
    let mut display = match has_screen(design) {
        true => DisplayFormat::of_mode(choice.mode),
        false => DisplayFormat::new(Standard::Pal),
    };
    display.aspect = Some(aspect);
    let (captures, shows) = (
        design.source_kind() != Source::Absent,
        design.sink.is_some(),
    );
    let own = capture.source_size(device.features().source);
    let room = match has_screen(design) {
        true => display.largest_fit(),
        false => display.raster(),
    };
    let whole = choice.size.unwrap_or(match (captures, shows) {
        (false, _) => display.raster(),
        (_, false) => own,
        _ => Size::new(own.width.min(room.width), own.height.min(room.height)),
    });
    let formats = match captures {
        true => vec![choice.format.unwrap_or(Format::Rgb24), Format::Uyvy],
        // The test card is drawn in it.
        false => vec![Format::Rgb565],
    };
    let sizes = [1, 2, 4, 8].map(|part| Size::new((whole.width / part) & !1, whole.height / part));
    let mut all = sizes
        .into_iter()
        .flat_map(|size| formats.iter().map(move |format| (*format, size)));
    all.find(|(format, size)| {
        let capture = capture.with_format(*format).with_size(*size);
        let display = display.with_format(*format).with_size(*size);
        let display = display.with_enlarge(if enlarges(choice, *size) {
            Enlarge::Fit
        } else {
            Enlarge::None
        });
        match (captures, shows) {
            (true, true) => device.try_both_formats(capture, display).is_ok(),
            (true, false) => device.try_capture_format(capture).is_ok(),
            _ => device.try_display_format(display).is_ok(),
        }
    })
}

fn enlarges(choice: &Choice, size: Size) -> bool {
    size.width <= choice.design.upscaler_width
}

/// Keeps what lies between `#if NAME` and its `#else` or `#endif` if that holds, and so on.
fn resolved(text: &str, holds: impl Fn(&str) -> bool) -> String {
    let (mut kept, mut open) = (String::new(), Vec::new());
    for line in text.split_inclusive('\n') {
        match line
            .trim_end()
            .split_once(' ')
            .unwrap_or((line.trim_end(), ""))
        {
            ("#if", name) => open.push(holds(name)),
            ("#else", _) => open.last_mut().into_iter().for_each(|last| *last = !*last),
            ("#endif", _) => drop(open.pop()),
            _ if open.iter().all(|holds| *holds) => kept += line,
            _ => {}
        }
    }
    kept
}

/// Unless a part is the user's own, whose raster only they know.
pub fn program(choice: &Choice, stem: &str) -> Option<String> {
    let (design, source) = (&choice.design, choice.design.source);
    let aspect = match source {
        None => choice.mode.aspect(),
        Some(part) if part.programmable_timing => choice.source_mode.aspect(),
        Some(_) => (4, 3),
    };
    let (format, size) = buffers(choice, aspect)?;
    let is_lcd = design.sink.is_some_and(|sink| sink.lcd.is_some());
    let is_stream = design.sink_kind() == Some(Sink::Axis);
    let holds = |name: &str| match name {
        "CAPTURES" => source.is_some(),
        "SHOWS" => design.sink.is_some(),
        "ON_LART" => design.memory == Memory::Lart,
        "HAS_DECODER" => design.source_kind().kind().is_decoder(),
        "HAS_CAMERA" => design.source_kind().kind().is_camera(),
        "HAS_RECEIVER" => design.source_kind() == Source::Rgb,
        "SOURCE_HAS_MODE" => takes_modes(design.source_kind()),
        "HAS_SCREEN" => has_screen(design),
        "HAS_PLL" => has_screen(design) && !is_lcd && !is_stream,
        "HAS_SHADOW" => is_lcd,
        "HAS_STANDARD" => {
            source.is_some_and(|part| part.video.interlaced)
                || (design.sink.is_some() && !has_screen(design))
        }
        "ENLARGES" => enlarges(choice, size),
        _ => false,
    };
    let buffers = match holds("CAPTURES") {
        true if design.has_deinterlacer() => lartvio_regmap::limit::ADAPTIVE_FRAMES,
        true => BUFFERS,
        false => 1,
    };
    // A shadow follows the buffers, on a KiB.
    let frame_bytes = Layout::new(size, format).bytes().next_multiple_of(1024);
    let shadow = design.sink.and_then(|sink| sink.lcd);
    let shadow = shadow.map_or(0, |chip| {
        lartvio_host::LcdChip::shadow_bytes(chip.largest[0], chip.largest[1])
    });
    let settings = [
        ("", "BUS_HZ", format!("{}u", choice.bus_hz)),
        ("HAS_STANDARD", "STANDARD", "LARTVIO_STANDARD_PAL".into()),
        (
            "SOURCE_HAS_MODE",
            "SOURCE_MODE",
            c_tables::mode(choice.source_mode),
        ),
        ("HAS_SCREEN", "SCREEN_MODE", c_tables::mode(choice.mode)),
        (
            "ENLARGES",
            "ASPECT",
            format!("{{ {}, {} }}", aspect.0, aspect.1),
        ),
        (
            "",
            "FORMAT",
            format!("LARTVIO_FORMAT_{}", format.name().to_uppercase()),
        ),
        ("", "WIDTH", format!("{}u", size.width)),
        ("", "HEIGHT", format!("{}u", size.height)),
        ("", "BUFFERS", format!("{buffers}u")),
        ("", "BUFFER_BYTES", format!("{frame_bytes}u")),
        (
            "",
            "MEMORY_BYTES",
            format!("{}u", buffers * frame_bytes + shadow),
        ),
    ];
    let needed = settings
        .iter()
        .filter(|(need, ..)| need.is_empty() || holds(need));
    let defines =
        String::from_iter(needed.map(|(_, name, value)| format!("#define {name} {value}\n")));
    let text = resolved(TEXT, holds).replace(SETTINGS, &defines);
    Some(text.replace("#include \"lartvio", &format!("#include \"{stem}")))
}
