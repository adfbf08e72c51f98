//! What the driver refuses, and its buses.

use crate::MINI;
use lartvio_host::mmio::{Mmio, Platform};
use lartvio_host::*;
use lartvio_sim::{Board, Setup, MS};
use lartvio_testbench::Rig;
use std::time::Duration;

fn says<T: std::fmt::Debug, E: ToString>(result: Result<T, E>, words: &str) {
    let message = result
        .err()
        .unwrap_or_else(|| panic!("accepted, where `{words}` was expected"))
        .to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn capture_formats_out_of_range_are_refused_with_the_cause() {
    let (rig, pal) = (Rig::miniature(), CaptureFormat::new(Standard::Pal));
    for (format, words) in [
        (pal.with_size(Size::new(720, 756)), "from 90x72 to 720x576"),
        (pal.with_size(Size::new(89, 72)), "out of range"),
        (pal.with_size(Size::new(0, 0)), "out of range"),
        (
            pal.with_size(Size::new(91, 72)).with_format(Format::Yuyv),
            "multiple of 2",
        ),
        (
            pal.with_crop(Rect::new(320, 240, 402, 0)),
            "does not lie inside",
        ),
        (
            pal.with_crop(Rect::new(4, 2, u32::MAX - 1, 0)),
            "does not lie inside",
        ),
        (
            pal.with_crop(Rect::new(320, 240, 1, 0)),
            "X must be a multiple of 2",
        ),
        (
            pal.with_crop(Rect::new(320, 240, 0, 1)),
            "Y must be a multiple of 2",
        ),
        (pal.with_crop(Rect::new(322, 240, 0, 0)), "multiple of 4"),
    ] {
        says(rig.try_capture_format(format), words);
    }
    let mini = Rig::new(Setup::of("lart-mini", MINI).unwrap());
    says(
        mini.try_capture_format(pal.with_format(Format::Grey)),
        "cannot do the format grey",
    );
    says(
        mini.try_capture_format(pal.with_size(Size::new(640, 480))),
        "full and half",
    );
    says(
        mini.try_display_format(DisplayFormat::new(MINI)),
        "no display",
    );
}

/// The cases of Schwanz (2002), appendix C.1, that have no picture.
#[test]
fn display_formats_out_of_range_are_refused_with_the_cause() {
    let mut rig = Rig::miniature();
    let sized = |size: (u32, u32), buffer: (u32, u32)| {
        let mut format = DisplayFormat::new(Standard::Pal).with_size(Size::new(size.0, size.1));
        format.virtual_size = Some(Size::new(buffer.0, buffer.1));
        format
    };
    for (size, buffer) in [
        ((1024, 576), (1024, 576)),
        ((720, 576), (640, 576)),
        ((720, 768), (720, 768)),
        ((720, 576), (720, 575)),
        ((720, 768), (720, 576)),
        ((143, 80), (144, 80)),
        ((144, 79), (144, 80)),
        ((720, 576), (5000, 576)),
    ] {
        says(rig.try_display_format(sized(size, buffer)), "out of range");
    }
    assert_eq!(
        rig.set_display_format(sized((720, 576), (1024, 576)))
            .unwrap()
            .stride,
        3072
    );
    says(rig.pan(305, 0), "does not lie inside");
}

#[test]
fn bad_buffers_are_refused_and_given_back() {
    let mut rig = Rig::miniature();
    let at = |address, bytes| unsafe { Buffer::from_segment(Segment { address, bytes }) };
    says(rig.queue_capture(at(0xC010_0000, 9216)), "set a format");
    rig.set_capture_format(CaptureFormat::new(MINI)).unwrap();
    rig.set_display_format(DisplayFormat::new(MINI)).unwrap();
    for (address, bytes, words) in [
        (0xC010_0000, 9215, "9216 are needed"),
        (0xC010_0002, 9216, "not aligned"),
        (0xC07F_F000, 9216, "8 MB"),
        (0xC080_0000, 9216, "8 MB"),
        (0, 9216, "8 MB"),
    ] {
        says(rig.queue_capture(at(address, bytes)), words);
        let refused = rig.flip(at(address, bytes)).unwrap_err();
        assert!(refused.buffer.bytes() == bytes && refused.to_string().contains(words));
    }
    for _ in 0..MAX_BUFFERS {
        rig.queue_capture(at(0xC010_0000, 9216)).unwrap();
    }
    says(rig.queue_capture(at(0xC010_0000, 9216)), "full");
    says(
        rig.set_capture_format(CaptureFormat::new(MINI).with_format(Format::Xbgr32)),
        "12288 are needed",
    );
}

#[test]
fn the_allocator_keeps_buffers_within_chunks_and_takes_them_back() {
    let mut rig = Rig::miniature();
    says(rig.request_buffer((8 << 20) + 1), "no room");
    let buffers: Vec<_> = std::iter::from_fn(|| rig.request_buffer(5 << 20).ok()).collect();
    let starts: Vec<_> = buffers
        .iter()
        .map(|buffer| rig.locate(buffer, 0).address)
        .collect();
    assert_eq!(starts, [0xC010_0000, 0xC100_0000, 0xC800_0000, 0xC900_0000]);
    buffers
        .into_iter()
        .for_each(|buffer| rig.release_buffer(buffer));
    let mut whole = rig.request_buffer(8 << 20).unwrap();
    says(
        rig.write_buffer(&mut whole, (8 << 20) - 1, &[0, 0]),
        "are needed",
    );
}

#[test]
fn a_format_cannot_change_while_streaming() {
    let mut rig = Rig::miniature();
    rig.start_capture(CaptureFormat::new(MINI), 1);
    rig.start_display(DisplayFormat::new(MINI));
    says(
        rig.set_capture_format(CaptureFormat::new(MINI)),
        "while streaming",
    );
    says(
        rig.set_display_format(DisplayFormat::new(MINI)),
        "while streaming",
    );
}

#[test]
fn modes_that_together_exceed_the_bus_are_refused() {
    let mut setup = Setup::new(Standard::Pal);
    setup.bus_hz = 66_000_000;
    let mut rig = Rig::new(setup);
    let display = DisplayFormat::new(Standard::Pal).with_format(Format::Xbgr32);
    rig.set_display_format(display).unwrap();
    rig.start_capture(
        CaptureFormat::new(Standard::Pal).with_format(Format::Xbgr32),
        0,
    );
    says(rig.display_on(), "% of the bus at 66000000 Hz");
    says(rig.try_display_format(display), "% of the bus");
    rig.try_display_format(display.with_format(Format::Uyvy))
        .unwrap();
}

#[test]
fn a_board_without_its_clock_or_with_a_wrong_one_is_refused() {
    let open = |board: Board| Lartvio::open(board).map(drop);
    says(
        open(Board::unconfigured(Setup::new(MINI)).unwrap()),
        "no lartvio board",
    );
    let mut setup = Setup::new(MINI);
    setup.bus_hz = 50_000_000;
    says(open(Board::new(setup).unwrap()), "bus clock must be");
}

#[test]
fn chips_are_found_at_either_address_and_a_silent_one_is_named() {
    let mut rig = Rig::without_wave(Setup::new(MINI));
    rig.set_display_format(DisplayFormat::new(MINI)).unwrap();
    rig.board().encoder.1.address = None;
    says(
        rig.display_on(),
        "the ADV7171 does not answer on I2C: no acknowledge at address 0x2a",
    );
    rig.board().encoder.1.address = Some(0x2B);
    rig.display_on().unwrap();
    rig.sleep_display().unwrap();

    rig.board().source.i2c.address = Some(0x24);
    let Some(decoder) = rig.board().source.model::<lartvio_sim::video::Decoder>() else {
        unreachable!()
    };
    decoder.deaf_until = 25 * MS;
    rig.set_lock_limit(Duration::from_millis(3));
    assert_eq!(rig.detect_signal(), Ok(None));
    rig.board().source.i2c.address = None;
    says(rig.detect_signal(), "the SAA7113 does not answer");
}

#[test]
fn waiting_without_a_signal_or_with_the_wrong_one_says_so() {
    let mut rig = Rig::new(Setup::new(Standard::Ntsc));
    let wait = Duration::from_millis(3);
    says(rig.dequeue_capture(wait), "stream is off");
    rig.start_capture(CaptureFormat::new(Standard::Pal), 0);
    says(rig.dequeue_capture(wait), "no buffer is queued");
    let buffer = rig.buffer(720 * 576 * 3);
    rig.queue(buffer);
    assert_eq!(rig.dequeue_capture(wait).unwrap_err(), Error::NoSignal);
    rig.play();
    says(
        rig.dequeue_capture(wait),
        "the signal is ntsc, but capture is set to pal",
    );
}

/// Plain memory, with the registers at 0x1000_0000 and everything else folded above them.
struct Ram(Vec<u32>);

impl embedded_hal::delay::DelayNs for &mut Ram {
    fn delay_ns(&mut self, _: u32) {}
}

unsafe impl Platform for &mut Ram {
    fn map(&mut self, address: u32, _: usize) -> *mut u8 {
        unsafe { self.0.as_mut_ptr().cast::<u8>().add(Ram::place(address)) }
    }
}

impl Ram {
    fn place(address: u32) -> usize {
        (address >> 28 << 20 | address & 0xF_FFFF) as usize
    }
}

#[test]
fn the_memory_mapped_bus_reaches_registers_memory_and_the_cpus_set_up() {
    let mut ram = Ram(vec![0; 4 << 20]);
    ram.0[Ram::place(sa1100::REGISTER_BASE) / 4..][..2].copy_from_slice(&[0x4C56_4932, 0x2_0000]);
    ram.0[Ram::place(0xA000_0014) / 4] = 0x1234_FFFF;
    let region = [Segment {
        address: 0xC000_0000,
        bytes: 1 << 16,
    }];
    let mut bus = unsafe { Mmio::new(&mut ram, sa1100::REGISTER_BASE, 55_296_000, &region) };
    sa1100::set_up(&mut bus);
    let mut device = Lartvio::open(bus).unwrap();
    let (mut buffer, mut back) = (device.request_buffer(64).unwrap(), [0; 11]);
    device.write_buffer(&mut buffer, 0, b"abcdef").unwrap();
    device.write_buffer(&mut buffer, 5, b"VWXYZ").unwrap();
    device.read_buffer(&buffer, 0, &mut back).unwrap();
    assert_eq!(&back, b"abcdeVWXYZ\0");
    let while_open = [0x9004_001C, 0x9003_0008]
        .map(|at| sa1100::SystemRegisters::read_system(device.bus_mut(), at));
    assert_eq!(while_open, [0x0460_0000, 0x8000_0400]);
    drop(device);
    let word = |address: u32| ram.0[Ram::place(address) / 4];
    assert_eq!(
        word(sa1100::REGISTER_BASE + lartvio_regmap::offset::BUS_TIMING),
        0x5107
    );
    assert_eq!(
        [0x9004_0004, 0x9004_001C, 0x9003_0008, 0xA000_0014].map(word),
        [0x0420_0000, 0x0400_0000, 0x8000_0000, 0x1234_8FC8]
    );
}

#[test]
fn a_machine_that_was_not_set_up_as_an_sa1100_has_none_of_its_registers_touched() {
    let mut ram = Ram(vec![0; 4 << 20]);
    ram.0[Ram::place(sa1100::REGISTER_BASE) / 4..][..2].copy_from_slice(&[0x4C56_4932, 0x2_0000]);
    let bus = unsafe { Mmio::new(&mut ram, sa1100::REGISTER_BASE, 55_296_000, &[]) };
    drop(Lartvio::open(bus).unwrap());
    assert!(ram.0[Ram::place(0x9000_0000) / 4..]
        .iter()
        .all(|word| *word == 0));
}
