//! The AXI design, its memory model's checks, and the UIO bus.

use crate::MINI;
use lartvio_host::uio::Uio;
use lartvio_host::*;
use lartvio_regmap::offset;
use lartvio_sim::axi::{Address, AxiMemory, Beat, MasterPins, BASE};
use lartvio_sim::{Board, Fault, Log, Setup, US};
use lartvio_testbench::{expect, folder_with, Rig};

fn axi(standard: Standard) -> Setup {
    Setup::of("axi", standard).unwrap()
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn two_hundred_clocks_of_latency_cost_no_pixel_at_the_heaviest_format() {
    let mut setup = axi(Standard::Pal);
    (setup.axi_latency, setup.axi_stalls) = (200, 0.5);
    let mut rig = Rig::new(setup);
    rig.scatter = Some(fastrand::Rng::with_seed(1));
    rig.start_capture(
        CaptureFormat::new(Standard::Pal).with_format(Format::Xbgr32),
        1,
    );
    rig.start_display(DisplayFormat::new(Standard::Pal).with_format(Format::Xbgr32));
    let expected = rig.flip_to(1, 1);
    rig.play();
    let frame = rig.next_frame();
    assert_eq!(rig.identify(&frame), 0);
    expect::assert_shows(&rig.next_shown(), &expected, Format::Xbgr32);
    assert!(rig
        .board()
        .axi_memory()
        .unwrap()
        .most_in_flight
        .iter()
        .all(|bursts| *bursts >= 2));
}

#[test]
fn error_responses_mark_the_frame_and_the_next_is_exact() {
    for (fault, scatter) in [
        (Fault::SlaveError, false),
        (Fault::DecodeError, false),
        (Fault::SlaveError, true),
    ] {
        let mut rig = Rig::new(axi(MINI));
        rig.scatter = scatter.then(|| fastrand::Rng::with_seed(1));
        rig.start_capture(CaptureFormat::new(MINI), 3);
        rig.start_display(DisplayFormat::new(MINI));
        let expected = rig.flip_to(1, 1);
        rig.play();
        let when = rig.board().now() + 100 * US;
        rig.board().inject(when, fault);
        assert_eq!(rig.next_frame().info.damage, Some(Damage::MEMORY));
        let (shown, frame) = (rig.next_shown(), rig.next_frame());
        assert_eq!(rig.identify(&frame), 1);
        let placed = |x, y| {
            shown.pixel(x, y)[0] == 16
                || shown.pixel(x, y)[0].abs_diff(expected.pixel(x, y)[0]) <= 1
        };
        assert!((0..96 * 32).all(|n| placed(n % 96, n / 96)));
        assert!(rig
            .display_counters()
            .last_damage
            .unwrap()
            .intersects(Damage::MEMORY));
        expect::assert_shows(&rig.next_shown(), &expected, Format::Rgb24);
    }
}

#[test]
fn a_write_without_all_byte_strobes_does_nothing_and_says_so() {
    let mut board = Board::new(axi(MINI)).unwrap();
    assert_eq!(
        board
            .lite_access(offset::DISPLAY_BORDER, Some((7, 0b1111)))
            .unwrap()
            .1,
        0
    );
    assert_eq!(
        board
            .lite_access(offset::DISPLAY_BORDER, Some((9, 0b0111)))
            .unwrap()
            .1,
        2
    );
    assert_eq!(
        board.lite_access(offset::DISPLAY_BORDER, None),
        Some((7, 0))
    );
}

#[test]
fn every_rule_of_the_memory_model_fires() {
    let at = |address, beats, size| {
        Some(Address {
            id: 0,
            address: BASE + address,
            beats,
            size,
            burst: 1,
        })
    };
    let (idle, beat) = (MasterPins::default(), |last| {
        Some(Beat {
            data: [0; 4],
            strobes: 15,
            last,
        })
    });
    let write = |write_address, write_data| MasterPins {
        write_address,
        write_data,
        ..idle
    };
    let read = |read_address| MasterPins {
        read_address,
        ..idle
    };
    let astray = beat(true).map(|beat| Beat {
        strobes: 0xF0,
        ..beat
    });
    // The first clock is never ready, and the others always are.
    for (rule, clocks) in [
        (
            "none",
            vec![
                idle,
                write(at(4088, 2, 2), beat(false)),
                write(None, beat(true)),
            ],
        ),
        ("AXI handshake", vec![write(at(0, 1, 2), None), idle]),
        (
            "AXI handshake",
            vec![write(None, beat(true)), write(None, beat(false))],
        ),
        ("AXI handshake", vec![read(at(0, 1, 2)), read(at(4, 1, 2))]),
        ("AXI 4 KiB boundary", vec![idle, read(at(4092, 2, 2))]),
        ("AXI burst kind", vec![idle, read(at(0, 1, 1))]),
        ("AXI strobes", vec![idle, write(at(0, 1, 2), astray)]),
        ("AXI WLAST", vec![idle, write(at(0, 1, 2), beat(false))]),
        (
            "AXI write data is at hand",
            vec![idle, write(at(0, 2, 2), beat(false)), idle],
        ),
    ] {
        let (mut setup, mut log) = (axi(MINI), Log::default());
        setup.axi_stalls = 0.0;
        let mut memory = AxiMemory::new(&setup);
        clocks
            .into_iter()
            .for_each(|pins| _ = memory.clock(0, 1, pins, &mut log));
        assert_eq!(
            log.first()
                .first()
                .map_or("none", |violation| violation.rule),
            rule
        );
    }
}

/// Its ID, its version and its features.
const AXI_CORE: &[u8] = b"2IVL\0\0\x02\0\x08\0\0\0";

/// A plain file stands in for the device: its first page is map 0, and map 1 follows.
#[test]
fn the_uio_bus_maps_registers_and_memory_as_sysfs_describes_them() {
    let folder = folder_with(&[]);
    let (node, sysfs) = (folder.path().join("uio0"), folder.path());
    let open = || Uio::open_at(&node, sysfs, 100_000_000);
    assert!(open().err().unwrap().to_string().contains("uio0"));
    let mut device = vec![0; 1 << 18];
    device[..12].copy_from_slice(AXI_CORE);
    std::fs::write(&node, &device).unwrap();
    assert!(open().err().unwrap().to_string().contains("map0/addr"));
    for (map, address, size) in [
        (0, "0x0000000043c00000\n", "0x1000\n"),
        (1, "0x30000000\n", "0x4000\n"),
    ] {
        let folder = sysfs.join(format!("maps/map{map}"));
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("addr"), address).unwrap();
        std::fs::write(folder.join("size"), size).unwrap();
    }
    let mut core = Lartvio::open(open().unwrap()).unwrap();
    assert!(open()
        .err()
        .unwrap()
        .to_string()
        .contains("another program"));
    let mut buffer = core.request_buffer(0x4000).unwrap();
    core.write_buffer(&mut buffer, 0x3FF8, b"the end!").unwrap();
    assert!(core.features().axi && core.request_buffer(1).is_err());
    let device = std::fs::read(&node).unwrap();
    assert!(
        device[offset::INTERRUPT_MASK as usize] == 15
            && device.windows(8).any(|bytes| bytes == b"the end!")
    );
}

#[test]
fn a_uio_map_that_begins_within_a_page_is_found_in_either_of_the_kernels_forms() {
    for (address, size) in [("0x43c00000", "0x2000"), ("0x43c00400", "0x1000")] {
        let folder = folder_with(&[]);
        let (node, sysfs) = (folder.path().join("uio0"), folder.path());
        for (map, values) in [[address, size, "0x400"], ["0x30000000", "0x2000", "0x800"]]
            .into_iter()
            .enumerate()
        {
            let folder = sysfs.join(format!("maps/map{map}"));
            std::fs::create_dir_all(&folder).unwrap();
            for (name, value) in ["addr", "size", "offset"].into_iter().zip(values) {
                std::fs::write(folder.join(name), value).unwrap();
            }
        }
        let mut device = vec![0; 1 << 18];
        device[0x400..0x40C].copy_from_slice(AXI_CORE);
        std::fs::write(&node, &device).unwrap();
        let mut core = Lartvio::open(Uio::open_at(&node, sysfs, 100_000_000).unwrap()).unwrap();
        let mut buffer = core.request_buffer(4096).unwrap();
        assert!(core.locate(&buffer, 0).address == 0x3000_1000 && core.request_buffer(1).is_err());
        core.write_buffer(&mut buffer, 0, b"here").unwrap();
        let device = std::fs::read(&node).unwrap();
        let place = device
            .windows(4)
            .position(|bytes| bytes == b"here")
            .unwrap();
        assert!(
            (place - 0x1000).is_power_of_two()
                && device[0x400 + offset::INTERRUPT_MASK as usize] == 15
        );

        drop(core);
        std::fs::write(sysfs.join("maps/map1/offset"), "0x3000").unwrap();
        let error = Uio::open_at(&node, sysfs, 100_000_000).err().unwrap();
        assert!(error.to_string().contains("offset lies outside"), "{error}");
    }
}
