//! Which bits of each register a design has a use for, from what the design holds.

use lartvio_hdl::{Design, Memory, Sink, Source, Source::*};
use lartvio_regmap::{field, Access, Bank, Field, Format, Register};

/// Whether the design holds the part that the register or the field is for.
fn has_part(design: &Design, register: &Register, f: &Field) -> bool {
    let from = |sources: &[Source]| sources.contains(&design.source);
    let to = |sink: Sink| design.display && design.sink.name == sink.part().name;
    let has = |format| design.formats.contains(&format);
    let (capture, display, lcd) = (!from(&[Absent]), design.display, to(Sink::Ssd1963));
    let analogue = from(&[Videc, Composite, CompositeColour]);
    let television = from(&[Saa7113]) || analogue;
    let (side, wide) = match register.bank {
        Bank::CaptureJob => (capture, from(&[Rgb, Axis])),
        Bank::DisplayJob => (display, !to(Sink::Adv7171) && !lcd),
        _ => (true, false),
    };
    if !side || f.name.ends_with("_HIGH") && f.width > 1 && !wide {
        return false;
    }
    let further = design.statistics || design.key || from(&[CompositeColour]);
    // Each line that names the field or its register must hold.
    let needs = [
        ("ID FEATURES PARTS OWN_", false),
        ("CAPTURE_ RESULT SOURCE_SIGNAL", capture),
        ("DISPLAY_", display),
        ("SOURCE_CLOCK SOURCE_RUN", capture),
        ("CAPTURE_TOLERANT", television),
        ("SOURCE_HALF_LINE", from(&[Saa7113])),
        (
            "CAPTURE_TABLE DISPLAY_TABLE VIDEO_TABLE",
            design.page_tables,
        ),
        ("SOURCE_RAW", analogue || from(&[Ov7660])),
        ("ANALOGUE_", analogue),
        ("LEVEL_AUTOMATIC", !from(&[Videc])),
        ("SOURCE_RGB565 HREF_LOW VSYNC_LOW CAMERA_", from(&[Ov7660])),
        ("SOURCE_KEEP_RGB", from(&[Rgb, Axis])),
        ("CAPTURE_BT709 DISPLAY_BT709", wide),
        ("EDID RECEIVER", from(&[Rgb])),
        ("WRONG_ENDS", from(&[Axis])),
        ("COLOUR_", from(&[CompositeColour])),
        ("ENCODER_CLOCK", to(Sink::Adv7171) || to(Sink::Dvi)),
        ("ENCODER_RUN", to(Sink::Adv7171) || lcd),
        (
            "DISPLAY_TIMING DISPLAY_START1 DISPLAY_LINES1 DISPLAY_CB_START1 DISPLAY_CR_START1 \
             VIDEO_START1 VIDEO_LINES1 VIDEO_TOP1",
            to(Sink::Adv7171),
        ),
        ("PIXEL_CLOCK_STOPPED", !lcd),
        ("SCREEN_", display && !to(Sink::Adv7171)),
        (
            "DDC LAST_COLUMN LAST_ROW SCREEN_HSYNC SCREEN_VSYNC SCREEN_MODE",
            to(Sink::Dvi),
        ),
        ("PANEL_", false),
        ("LCD_ BACKLIGHT DISPLAY_CHANGES", lcd),
        ("LCD_TURNED", false),
        ("ENLARGE_", design.enlarger_width > 0),
        ("SUMS_ STATISTICS_", design.statistics),
        ("FURTHER_INDEX", further),
        ("FURTHER_WORD", false),
        (
            "CAPTURE_CB CAPTURE_CR CAPTURE_CHROMA DISPLAY_CB DISPLAY_CR DISPLAY_CHROMA",
            has(Format::Nv12),
        ),
        ("EDGES", has(Format::Edges)),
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
        _ if ["CAPTURE_COLUMNS", "CAPTURE_ROWS"].contains(&register.name) => 0,
        field::SCALE_WIDTH | field::SCALE_REMAINDER => 0,
        field::CAPTURE_KEEP | field::SOURCE_HALF_LINE => 0,
        field::SCALE_WHOLE => 1,
        field::SOURCE_LAST_PIXEL => 719 ^ 95,
        field::SOURCE_LINES | field::CAPTURE_LINES0 | field::CAPTURE_LINES1 => 288 | 240 | 16,
        field::CAPTURE_STRIDE_WORDS => 2047,
        _ => return None,
    })
}

fn bits_of(design: &Design, register: &Register, f: &Field) -> u32 {
    let codes = design.formats.iter().map(|format| format.code());
    let lean = kept_by_mini(register, f).filter(|_| design.lean);
    let is_address = f.width == 30 || *f == field::LCD_SHADOW_START;
    match *f {
        _ if !has_part(design, register, f) => 0,
        _ if lean.is_some() => f.put(lean.unwrap()),
        field::IRQ_ENABLE | field::IRQ_CLEAR => {
            3 * u32::from(design.source != Absent) + 12 * u32::from(design.display)
        }
        field::CAPTURE_FORMAT | field::DISPLAY_FORMAT => {
            u32::MAX >> codes.max().unwrap().leading_zeros()
        }
        field::LEVEL_GAIN if design.source == Videc => f.put(15 << 2),
        _ if is_address && design.memory == Memory::Lart => f.mask() & 0x09FF_FFFF,
        _ => f.mask(),
    }
}

/// The bits that a write changes.
pub fn written(design: &Design, register: &Register) -> u32 {
    let fields = register.fields.iter();
    let writable = fields.filter(|f| f.access != Access::ReadOnly);
    writable.map(|f| bits_of(design, register, f)).sum()
}

/// The bits of a read-only field that have a block behind them.
pub fn shown(design: &Design, register: &Register, f: &Field) -> u32 {
    bits_of(design, register, f)
}
