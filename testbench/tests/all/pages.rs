//! Buffers on scattered pages.

use crate::MINI;
use lartvio::dry_bus::DryBus;
use lartvio_host::*;
use lartvio_regmap::{offset, Channel};
use lartvio_sim::Setup;
use lartvio_testbench::{expect, screens, Rig};

fn rigs() -> impl Iterator<Item = Rig> {
    ["lart-paged", "axi"].into_iter().map(|design| {
        let mut rig = Rig::new(Setup::of(design, MINI).unwrap());
        rig.scatter = Some(fastrand::Rng::with_seed(7));
        rig
    })
}

fn snapshot(rig: &mut Rig) -> Vec<(u32, Vec<u8>)> {
    let pages = |segment: Segment| (segment.address..segment.address + segment.bytes).step_by(4096);
    let all: Vec<u32> = rig.bus().region().iter().copied().flat_map(pages).collect();
    let read = |address| {
        let mut page = vec![0; 4096];
        rig.board().peek(address, &mut page);
        (address, page)
    };
    all.into_iter().map(read).collect()
}

#[test]
fn woven_fields_strides_and_panning_work_through_tables_and_nothing_else_is_touched() {
    for mut rig in rigs() {
        let mut format = DisplayFormat::new(MINI);
        format.virtual_size = Some(Size::new(1001, 40));
        rig.start_display(format);
        let (buffer, bytes) = rig.painted(3);
        rig.flip(buffer).unwrap();
        rig.pan(777, 5).unwrap();
        rig.start_capture(CaptureFormat::new(MINI), 1);
        let before = snapshot(&mut rig);
        rig.play();
        let (frame, buffer) = rig.take();
        assert_eq!(rig.identify(&frame), 0);
        expect::assert_shows(
            &rig.fresh_shown(),
            &expect::display(&bytes, format, (777, 5)),
            format.format,
        );

        let mut mapped: Vec<_> = rig
            .segments(&buffer)
            .iter()
            .map(|page| page.address)
            .collect();
        assert!(mapped.windows(2).all(|pair| pair[1] != pair[0] + 4096));
        mapped.sort_unstable();
        let changed: Vec<_> = before
            .into_iter()
            .zip(snapshot(&mut rig))
            .filter(|(old, new)| old != new)
            .map(|(old, _)| old.0)
            .collect();
        assert_eq!(changed, mapped);
    }
}

#[test]
fn a_buffer_of_segments_may_span_larts_gaps() {
    let mut rig = rigs().next().unwrap();
    let segment = |address, bytes| Segment { address, bytes };
    for (segments, words) in [
        (
            [segment(0xC07F_F000, 100), segment(0xC100_0000, 4096)],
            "multiple of 4096",
        ),
        ([segment(0xC07F_F004, 4096); 2], "not aligned"),
        ([segment(0xC07F_F000, 8192); 2], "8 MB"),
    ] {
        assert!(unsafe { rig.map_segments(&segments) }
            .unwrap_err()
            .to_string()
            .contains(words));
    }
    let buffer =
        unsafe { rig.map_segments(&[segment(0xC07F_F000, 4096), segment(0xC900_0000, 5120)]) }
            .unwrap();
    rig.start_capture(CaptureFormat::new(MINI), 0);
    rig.queue(buffer);
    rig.play();
    let frame = rig.next_frame();
    assert_eq!(rig.identify(&frame), 0);
    assert_eq!(
        Rig::miniature().request_scattered(4096, |_| 0).unwrap_err(),
        Error::NotBuilt("page tables")
    );
}

#[test]
fn an_invalid_entry_stops_the_frame_and_its_page_is_not_written() {
    for mut rig in rigs() {
        rig.start_capture(CaptureFormat::new(MINI), 1);
        rig.start_display(DisplayFormat::new(MINI));
        let expected = rig.flip_to(1, 1);
        let high_bits = rig.bus().region()[0].address & 0xF000_0000;
        let entries = [
            offset::CHANNEL_TABLE,
            Channel::DISPLAY.offset(offset::CHANNEL_TABLE),
        ]
        .map(|table| (rig.board().read(table) & !3 | high_bits) + 4);
        entries
            .iter()
            .for_each(|entry| rig.board().poke(*entry, &[0]));
        rig.play();
        let (frame, buffer) = rig.take();
        assert_eq!(frame.info.damage, Some(Damage::PAGE));
        assert!(frame.bytes[4096..].iter().all(|byte| *byte == 0) && frame.bytes[0] != 0);
        assert_eq!(rig.fresh_shown().pixel(0, 31), [16, 128, 128]);
        assert!(rig
            .display_counters()
            .last_damage
            .unwrap()
            .intersects(Damage::PAGE));

        entries
            .iter()
            .for_each(|entry| rig.board().poke(*entry, &[1]));
        rig.queue(buffer);
        let frame = rig.next_frame();
        rig.identify(&frame);
        expect::assert_shows(&rig.fresh_shown(), &expected, Format::Rgb24);
    }
}

#[test]
fn the_tables_end_stops_the_frame() {
    for mut rig in rigs() {
        rig.start_capture(CaptureFormat::new(MINI), 1);
        rig.play();
        let (_, buffer) = rig.take();
        let two_pages = rig.segments(&buffer)[..2].to_vec();
        let board = rig.board();
        board.allow_writes(two_pages);
        board.write(offset::CHANNEL_LIMIT, 2 * 4096);
        board.write(offset::CAPTURE_COMMAND, 1);
        board.run_for(lartvio_sim::MS);
        assert_eq!(
            Damage::of(board.read(offset::RESULT1) & 0x7FF),
            Some(Damage::LIMIT)
        );
    }
}

#[test]
fn what_pages_would_make_too_slow_is_refused_with_the_format_or_else_with_the_buffer() {
    let design = lartvio_testbench::processing::monitor();
    let device = Lartvio::open(DryBus {
        design: &design,
        clock_hz: 100_000_000,
    })
    .unwrap();
    for (mode, format, works) in [
        ("720p60", Format::Xbgr32, true),
        ("720p60", Format::Yuv422p, false),
        ("1080p30", Format::Yuv422p, true),
        ("1080p30", Format::Xbgr32, false),
    ] {
        let mode = VideoMode::named(mode).unwrap();
        let mut display = DisplayFormat::of_mode(mode).with_format(format);
        device.try_display_format(display).unwrap();
        display.paged = true;
        assert_eq!(
            device.try_display_format(display).is_ok(),
            works,
            "{mode} {format}"
        );
    }
    let mut rig = Rig::without_wave(screens::setup(&screens::monitor()));
    let mode = VideoMode::named("1080p30").unwrap();
    let layout = rig
        .set_display_format(DisplayFormat::of_mode(mode).with_format(Format::Xbgr32))
        .unwrap();
    let buffer = rig.request_scattered(layout.bytes(), |_| 0).unwrap();
    assert!(matches!(
        Error::from(rig.flip(buffer).unwrap_err()),
        Error::Bandwidth { .. }
    ));
}

#[test]
fn a_paged_monitor_has_the_deepest_fifo_however_the_design_was_made() {
    let design = lartvio_hdl::Design::axi().with_sink(lartvio_hdl::Sink::Dvi.part());
    let device = Lartvio::open(DryBus {
        design: &design,
        clock_hz: 100_000_000,
    })
    .unwrap();
    assert_eq!(device.features().fifo_depth, 2048);
}
