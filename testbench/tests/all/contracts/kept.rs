//! Which bits of each register a design has a use for, from what the design holds.

use lartvio_hdl::{Design, Memory, Sink, Source, Source::*};
use lartvio_regmap::{field, Access, Bank, Channel, Field, Format, Register};

/// Whether it has this channel.
pub fn has_channel(design: &Design, channel: Channel) -> bool {
    let (planes, lcd) = (
        design.formats.contains(&Format::Nv12),
        design.sink_kind() == Some(Sink::Ssd1963),
    );
    let side = if channel < Channel::SHADOW {
        design.source.is_some()
    } else {
        design.sink.is_some()
    };
    let is_neighbour = channel >= Channel::NEXT && design.has_deinterlacer();
    is_neighbour
        || side
            && [true, planes, planes, lcd, true, planes, planes, design.key].get(channel.0 as usize)
                == Some(&true)
}

/// Whether the design holds the part that the register or the field is for.
fn has_part(design: &Design, register: &Register, f: &Field) -> bool {
    let from = |sources: &[Source]| sources.contains(&design.source_kind());
    let to = |sink: Sink| design.sink_kind() == Some(sink);
    let (capture, display, lcd) = (!from(&[Absent]), design.sink.is_some(), to(Sink::Ssd1963));
    let monitor = to(Sink::Dvi) || to(Sink::Hdmi);
    let analogue = from(&[Videc, Composite, CompositeColour]);
    let television = from(&[Saa7113, Tvp5150, Adv7180]) || analogue;
    // Each line that names the field or its register must hold.
    let needs = [
        (
            "ID VERSION FEATURES FORMATS CAPTURE_FEATURES DISPLAY_FEATURES PIXEL_CLOCKS OWN_",
            false,
        ),
        ("CAPTURE_ RESULT", capture),
        ("DISPLAY_", display),
        ("CAPTURE_TOLERANT", television),
        ("SOURCE_HALF_LINE", from(&[Saa7113, Tvp5150, Adv7180])),
        ("CHANNEL_TABLE", design.page_tables),
        ("SOURCE_RAW", analogue || from(&[Ov7660, Ov7670])),
        ("ANALOGUE_", analogue),
        ("LEVEL_AUTOMATIC", !from(&[Videc])),
        ("BLACK_LEVEL", from(&[Composite, CompositeColour])),
        (
            "SOURCE_RGB565 HREF_LOW VSYNC_LOW CAMERA_",
            from(&[Ov7660, Ov7670]),
        ),
        ("SOURCE_KEEP_RGB CAPTURE_BT709", from(&[Rgb, Axis])),
        ("DISPLAY_BT709", !to(Sink::Adv7171) && !lcd),
        ("EDID RECEIVER SOURCE_INTERLACED", from(&[Rgb])),
        ("COLOUR_", from(&[CompositeColour])),
        ("ENCODER_CLOCK", to(Sink::Adv7171) || monitor),
        ("ENCODER_RUN", to(Sink::Adv7171) || lcd),
        ("DISPLAY_TIMING VIDEO_TOP1", to(Sink::Adv7171)),
        ("PIXEL_CLOCK_STOPPED", !lcd && !to(Sink::Adv7171)),
        ("SCREEN_", display && !to(Sink::Adv7171)),
        (
            "DDC LAST_COLUMN LAST_ROW SCREEN_HSYNC SCREEN_VSYNC SCREEN_MODE LIMITED_RANGE",
            monitor,
        ),
        ("HDMI_", to(Sink::Hdmi)),
        ("PANEL_ LCD_TURNED", false),
        ("LCD_ BACKLIGHT DISPLAY_CHANGES", lcd),
        ("ENLARGE_ PICTURE_LAST_LINE", design.upscaler_width > 0),
        ("SMOOTH_", design.upscaler_taps == 2),
        ("WEIGHTS SHRINK_", design.has_four_taps()),
        ("DEINTERLACE", design.has_deinterlacer()),
        ("AREA_", design.has_area_filter()),
        ("SCALE_REMAINDER SCALE_WHOLE", !design.has_area_filter()),
        ("SUMS STATISTICS_", design.statistics),
        ("EDGES", design.formats.contains(&Format::Edges)),
        ("EDGE_PULL", design.edge_rounds > 0),
        ("VIDEO_ CAPTURE_AGAIN", design.key),
        ("MATRIX", design.adjuster),
    ];
    let names = |word: &str| register.name.starts_with(word) || f.name.starts_with(word);
    needs
        .iter()
        .all(|(words, holds)| *holds || !words.split(' ').any(names))
}

/// `lart-mini` takes only whole rasters of a standard, at full or half size.
fn kept_by_mini(register: &Register, f: &Field) -> Option<u32> {
    Some(match *f {
        _ if ["CAPTURE_COLUMNS", "CAPTURE_ROWS", "CAPTURE_SCALE"].contains(&register.name) => 0,
        field::CAPTURE_KEEP | field::SOURCE_HALF_LINE => 0,
        field::SCALE_WHOLE => 1,
        field::SOURCE_LAST_PIXEL => 719 ^ 95,
        field::SOURCE_LINES | field::LINES0 | field::LINES1 => 288 | 240 | 16,
        field::STRIDE_WORDS => 2047,
        _ => return None,
    })
}

/// The low bits of a coordinate or a length that are stored.
fn width_of(design: &Design, bank: Bank, f: &Field) -> u32 {
    let lcd = design.sink_kind() == Some(Sink::Ssd1963);
    let wide = match bank {
        Bank::CaptureJob => [Rgb, Axis].contains(&design.source_kind()),
        _ => design.sink_kind() != Some(Sink::Adv7171) && !lcd,
    };
    let widths = [
        (
            "SOURCE_LAST_PIXEL CROP_LEFT CROP_RIGHT SCALE_WIDTH SCALE_REMAINDER LAST_PIXEL",
            [10, 12],
        ),
        (
            "PICTURE_LAST_PIXEL PICTURE_LEFT PICTURE_TOP PICTURE_BOTTOM",
            [10, 12],
        ),
        (
            "SOURCE_LINES CROP_TOP CROP_LINES LINES0 LINES1 LAST_LINE CHANGED_FIRST CHANGED_LAST",
            [9, 12],
        ),
        (
            "LAST_COLUMN BEFORE_HSYNC LAST_HSYNC LAST_ROW BEFORE_VSYNC LAST_VSYNC BEFORE_FETCH",
            [12, 12],
        ),
        (
            "VIDEO_LEFT VIDEO_LAST_PIXEL VIDEO_TOP0 VIDEO_TOP1",
            [12, 12],
        ),
        ("ENLARGE_LAST_PIXEL PICTURE_LAST_LINE", [11, 11]),
        ("AREA_LINE AREA_ROW AREA_ABOVE0 AREA_ABOVE1", [14, 16]),
        ("AREA_SURPLUS0 AREA_SURPLUS1", [9, 12]),
        ("SHRINK_LAST_PIXEL SHRINK_SURPLUS", [12, 12]),
        ("LAST_BYTE", [14, 14]),
        ("SCALE_WHOLE", [3, 3]),
        ("VIDEO_FORMAT SHRINK_FORMAT", [4, 4]),
    ];
    let own = widths
        .iter()
        .find(|(names, _)| names.split(' ').any(|name| name == f.name));
    let is_found = f.name.starts_with("FOUND_") && f.width == 16;
    own.map_or(if is_found { 12 } else { f.width }, |(_, widths)| {
        widths[usize::from(wide)]
    })
}

/// For a channel's register, `channel` says whose.
fn bits_of(design: &Design, register: &Register, channel: Option<Channel>, f: &Field) -> u32 {
    let codes = design.formats.iter().map(|format| format.code());
    let bank = channel.map_or(register.bank, Channel::bank);
    let has_one_field = bank == Bank::DisplayJob && design.sink_kind() != Some(Sink::Adv7171);
    let stored = f.put(u32::MAX >> (32 - width_of(design, bank, f)));
    let decoded = if design.memory == Memory::Lart {
        0x09FF_FFFF
    } else {
        u32::MAX
    };
    match *f {
        _ if !has_part(design, register, f)
            || channel.is_some_and(|channel| !has_channel(design, channel)) =>
        {
            0
        }
        field::START0_WORD if channel == Some(Channel::SHADOW) => decoded & !0x3FF,
        _ if channel == Some(Channel::SHADOW) && *f != field::LIMIT_WORD => 0,
        field::START1_WORD | field::LINES1 if has_one_field => 0,
        _ if design.single_job && kept_by_mini(register, f).is_some() => {
            f.put(kept_by_mini(register, f).unwrap())
        }
        field::IRQ_ENABLE | field::IRQ_CLEAR | field::IRQ_RAISED => {
            3 * u32::from(design.source.is_some()) + 12 * u32::from(design.sink.is_some())
        }
        field::CAPTURE_FORMAT | field::DISPLAY_FORMAT => {
            u32::MAX >> codes.max().unwrap().leading_zeros()
        }
        field::LEVEL_GAIN if design.source_kind() == Videc => f.put(15 << 2),
        field::FAULTS0 | field::FAULTS1 if design.source_kind() != Axis => 0x7FF,
        // A channel moves words. Only planes are counted in pairs of bytes.
        field::LAST_BYTE => stored & !1 << u32::from(!design.formats.contains(&Format::Nv12)),
        // It is tried as it is written, and a window's own block holds its words.
        field::SLOW_CLOCK_KEY => 0,
        _ if f.width == 30 => stored & decoded,
        _ => stored,
    }
}

/// The bits that a write changes, and those that some block shows.
pub fn built(design: &Design, register: &Register, channel: Option<Channel>) -> [u32; 2] {
    let is_shown = |f: &Field| f.access == Access::ReadOnly || register.words > 1;
    [false, true].map(|shown| {
        let fields = register.fields.iter().filter(|f| is_shown(f) == shown);
        fields.map(|f| bits_of(design, register, channel, f)).sum()
    })
}
