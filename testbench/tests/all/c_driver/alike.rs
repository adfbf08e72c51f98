//! For any format, both drivers refuse it with the same kind of error, or both leave the same in the core and in its chips.

use super::draw::{any_capture_format, any_design, any_display_format, any_edid, pick};
use crate::seeded;
use fastrand::Rng;
use lartvio_hdl::{Design, Memory, Sink};
use lartvio_host::chips::{ColourStandard, Controls, Input, SVideo};
use lartvio_host::*;
use lartvio_testbench::c_driver::fake_core::{FakeCore, SHADOW};
use lartvio_testbench::c_driver::{types, CDriver, Code, Handle};
use lartvio_testbench::{parsers, Driver, Language};
use proptest::prelude::*;

const MEMORY: Segment = Segment {
    address: 0xC000_0000,
    bytes: 8 << 20,
};

fn both(design: &Design, hz: u32) -> (Lartvio<FakeCore>, CDriver<FakeCore>) {
    let rust = Lartvio::open(FakeCore::new(design, hz)).unwrap();
    let mut c = FakeCore::new(design, hz).with_c_driver();
    let shadow = c.set_shadow(SHADOW.address).ok().map(|()| c.shadow_bytes());
    assert_eq!(shadow, rust.panel_shadow().map(|own| own.bytes));
    (rust, c)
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

fn code_of(error: Error) -> Code {
    match error {
        Error::NotBuilt(_) | Error::Format(_) => Code::NotBuilt,
        Error::Bandwidth { .. } | Error::FifoDepth { .. } => Code::Bandwidth,
        _ => Code::Invalid,
    }
}

fn assert_same_layout(
    rust: Result<Layout, Error>,
    c: Result<types::Layout, (Code, &str)>,
    what: &dyn std::fmt::Debug,
) -> bool {
    let rust_said = rust.as_ref().ok().map(|l| {
        // Only the Rust driver keeps the sums in the buffer.
        let (starts, bytes) = (
            [1, 2].map(|n| l.plane_start(n) * u32::from(n <= l.chroma.planes)),
            l.plane_start(1 + l.chroma.planes),
        );
        (
            l.size.into(),
            l.line_bytes,
            [l.stride, l.chroma.stride],
            starts,
            bytes,
            types::matrix_code(Some(l.matrix)),
        )
    });
    let c_said = c.as_ref().ok().map(|l| {
        (
            l.size,
            l.line_bytes,
            [l.stride, l.chroma_stride],
            [l.starts[1], l.starts[2]],
            l.bytes,
            l.matrix,
        )
    });
    assert_eq!(
        (rust_said, rust.err().map(code_of)),
        (c_said, c.err().map(|(code, _)| code)),
        "{rust:?} and {c:?} for {what:?}"
    );
    rust.is_ok_and(|layout| layout.bytes() <= MEMORY.bytes)
}

fn set_chips(random: &mut Rng, rust: &mut Lartvio<FakeCore>, c: &mut CDriver<FakeCore>) {
    let (input, colour) = (random.usize(..6), random.usize(..ColourStandard::ALL.len()));
    let (brightness, contrast, saturation, hue) =
        (random.u8(..), random.u8(..), random.u8(..), random.i8(..));
    let table = Vec::from_iter(
        (0..8).map(|_| [pick(random, &[0x12, 0x15, 0x40, 0x11, 0x55]), random.u8(..)]),
    )
    .leak();
    let loops = Automatic::new(random.bool(), random.bool());
    let answers = [
        rust.set_automatic(loops).is_ok(),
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
        c.set_automatic(&loops.into()),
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
    assert_eq!(
        c.set_edges(&format.edges.into()).is_ok(),
        design.formats.contains(&Format::Edges)
    );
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
    let adjustment = Adjustment::new(random.i8(..), random.u8(..), random.u8(..));
    assert_eq!(
        rust.set_adjustment(adjustment).is_ok(),
        c.set_adjustment(&adjustment.into()).is_ok()
    );
    let buffers = whole_memory();
    rust.flip(buffers.0).unwrap();
    rust.display_on().unwrap();
    c.queue_display(buffers.1, 1)
        .and_then(|()| c.display_on())
        .unwrap();
    let word = random.u16(..);
    assert_eq!(
        rust.panel_command(7, &[word]).is_ok(),
        c.panel_command(7, &word, 1).is_ok()
    );
    assert_eq!(rust.bus().contents(), c.bus().contents(), "{format:?}");
    true
}

fn chooses_alike(seed: u64) -> bool {
    let random = &mut Rng::with_seed(seed);
    let mut design = Design::lart().with_sink(pick(random, &[Sink::Dvi, Sink::Hdmi]).part());
    design.memory = pick(random, Memory::ALL);
    if design.memory == Memory::Axi && random.bool() {
        design = lartvio_testbench::screens::fast_hdmi();
    }
    let mut c = FakeCore::new(&design, pick(random, &[55_296_000, 100_000_000])).with_c_driver();
    let mut bytes = any_edid(random);
    // Its size, its version, and a first timing's size; and perhaps its extension's checksum.
    for (at, most) in [(21, 90), (22, 60), (19, 4), (66, 255), (68, 255)] {
        bytes[at] = [bytes[at], random.u8(..=most)][random.usize(..2)];
    }
    let mut bytes = parsers::sealed(bytes.into());
    bytes[255] ^= u8::from(random.u8(..4) == 0);
    let standard = pick(random, &[None, Some(Standard::Pal), Some(Standard::Ntsc)]);
    if let Some(standard) = standard {
        c.set_capture_format(
            &CaptureFormat::new(standard).into(),
            &mut Default::default(),
        )
        .unwrap();
    }
    parsers::choose_alike(&mut c, &bytes, standard)
}

#[test]
fn both_refuse_the_old_id_and_another_version_of_the_map() {
    use lartvio_regmap::offset::{ID, VERSION};
    for (forged, words) in [
        ((ID, 0x4C56_494F), "ID register"),
        ((VERSION, 3 << 16), "version"),
    ] {
        let (mut rust, mut core) = (
            both(&Design::axi(), 1 << 26).0,
            FakeCore::new(&Design::axi(), 1 << 26),
        );
        (core.forged, rust.bus_mut().forged) = (Some(forged), Some(forged));
        assert!(Lartvio::open(core)
            .err()
            .unwrap()
            .to_string()
            .contains(words));
        let (code, why) = CDriver::open(rust, true).err().unwrap();
        assert!(code == Code::NoBoard && why.contains(words), "{why}");
    }
}

#[test]
fn neither_wakes_a_chip_for_a_stream_that_the_bus_cannot_carry() {
    for language in Language::BOTH {
        let mut device = Driver::open(language, FakeCore::new(&Design::lart(), 66_000_000));
        let format = Format::Xbgr32;
        device
            .set_capture_format(CaptureFormat::new(Standard::Pal).with_format(format))
            .unwrap();
        device
            .set_display_format(DisplayFormat::new(Standard::Pal).with_format(format))
            .unwrap();
        device.display_on().unwrap();
        assert!(matches!(device.capture_on(), Err(Error::Bandwidth { .. })));
        assert_eq!(
            device
                .bus_mut()
                .read(lartvio_regmap::offset::CAPTURE_CONTROL),
            0
        );
    }
}

#[test]
fn each_queue_of_each_holds_as_many_buffers() {
    for language in Language::BOTH {
        let mut device = Driver::open(language, FakeCore::new(&Design::axi(), 100_000_000));
        device
            .set_capture_format(CaptureFormat::new(crate::MINI))
            .unwrap();
        device
            .set_display_format(DisplayFormat::new(crate::MINI))
            .unwrap();
        for queue in [Driver::queue_capture, Driver::flip] {
            let refusal =
                (0..99).find_map(|n| Some((n, queue(&mut device, whole_memory().0).err()?.error)));
            assert_eq!(refusal, Some((32, Error::QueueFull)));
        }
    }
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
