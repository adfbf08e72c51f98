//! Each family's top level, from its crystal to its TMDS pins, on models of the vendors' cells.

use lartvio::bitstream::{Board, Top};
use lartvio::frame::Frame;
use lartvio_hdl::Source;
use lartvio_host::{Format, Size, Standard};
use lartvio_sim::video::{Lines, Picture};
use lartvio_testbench::converter::{small, Bench};
use lartvio_testbench::screens::{Expected, Part};
use lartvio_testbench::{folder_with, pattern, run};

/// DVI's words for no sync, HSYNC, VSYNC and both.
const CONTROLS: [u32; 4] = [0b11010_10100, 0b00101_01011, 0b01010_10100, 0b10101_01011];

fn level(word: u32) -> u8 {
    let bits = (if word >> 9 == 1 { !word } else { word }) as u8;
    (bits ^ bits << 1) ^ if word >> 8 & 1 == 0 { 0xFE } else { 0 }
}

/// From VSYNC to VSYNC: its clocks, its pixels, and the LEDs' pins at its end.
fn frames(pins: &[u8]) -> Vec<(usize, Vec<u8>, u8)> {
    let word = |bits: &[u8], lane: usize| {
        bits.iter()
            .rev()
            .fold(0, |word, pins| word << 1 | u32::from(pins >> lane & 1))
    };
    let (mut all, mut at, mut was_in_vsync) = (vec![(0, Vec::new(), 0)], 0, false);
    while let Some(bits) = pins.get(at..at + 10) {
        if word(bits, 3) != 0b00000_11111 {
            at += 1;
            continue;
        }
        let (frame, control) = (
            all.last_mut().unwrap(),
            CONTROLS
                .iter()
                .position(|control| *control == word(bits, 0)),
        );
        (frame.0, frame.2, at) = (frame.0 + 1, bits[0] >> 4 & 7, at + 10);
        frame.1.extend(
            control
                .is_none()
                .then(|| [2, 1, 0].map(|lane| level(word(bits, lane))))
                .into_iter()
                .flatten(),
        );
        let in_vsync = control >= Some(2);
        if !std::mem::replace(&mut was_in_vsync, in_vsync) && in_vsync {
            all.push((0, Vec::new(), 0));
        }
    }
    all.pop();
    all
}

fn check(name: &str, cells: &str) {
    let (design, board) = (small(Source::Tvp5150), Board::find(name).unwrap());
    let (lines, size) = (
        Lines::of(Standard::Miniature),
        Size::of(Standard::Miniature),
    );
    let (picture, mut line, mut hex) = (pattern(size, 1), Vec::new(), String::new());
    for number in 1..=lines.count {
        lines.black_line(number, &mut line);
        lines
            .row(number)
            .into_iter()
            .for_each(|row| line[lines.picture_at()..].copy_from_slice(picture.line(row)));
        hex.extend(line.iter().map(|byte| format!("{byte:02x}\n")));
    }
    let top = Top::new(&design, &board, true).unwrap();
    let folder = folder_with(&[
        ("board.v", include_str!("../../../cells/board.v")),
        ("cells.v", cells),
        ("top.v", &top.verilog),
        ("frame.hex", &hex),
    ]);
    let options = format!(
        "--binary --timing -Wno-fatal -Wno-lint -Wno-style --top-module board -DTIMED {} -DCRYSTAL_MHZ={} -DFRAME_BYTES={} -DMICROSECONDS=6500 \
         -CFLAGS -O1 board.v cells.v top.v",
        if cells.contains("EHXPLLL") { "-DLARTVIO_ECP5" } else { "" },
        board.crystal.hz / 1_000_000,
        lines.count * lines.bytes
    );
    run(
        folder.path(),
        "verilator",
        &Vec::from_iter(options.split_whitespace()),
    );
    run(
        folder.path(),
        folder.path().join("obj_dir/Vboard").to_str().unwrap(),
        &[],
    );

    let frames = frames(&std::fs::read(folder.path().join("pins")).unwrap());
    let lit = |pins: u8| {
        if board.leds_are_active_low {
            pins ^ 7
        } else {
            pins
        }
    };
    let (_, card, leds) = &frames[3];
    assert_eq!(
        (lit(*leds), &card[..3], &card[60..63]),
        (0b001, &[191; 3][..], &[191, 191, 0][..])
    );

    let format = design
        .converter
        .display
        .with_size(size)
        .with_format(Format::Uyvy);
    let (sent, features) = (
        Frame::from_memory(&picture.uyvy, size, Format::Uyvy).rgb(),
        Bench::features(&design),
    );
    let fields =
        [0, 1].map(|field| Expected::new(&sent, format, (0, 0), Part::Field(field), features));
    let last = frames[frames.len() - 4..]
        .iter()
        .map(|(clocks, rgb, leds)| {
            assert_eq!((*clocks, lit(*leds)), (252 * 77, 0b111));
            fields
                .iter()
                .position(|field| field.is(&Picture::from_rgb(160, 54, rgb)))
                .expect("a field")
        });
    assert!(Vec::from_iter(last)
        .windows(2)
        .all(|pair| pair[0] != pair[1]));
}

#[test]
#[ignore = "long: make test-all"]
fn a_ulx3s_shows_its_test_card_and_then_locks_to_the_decoders_clock() {
    check("ulx3s-12f", include_str!("../../../cells/ecp5.v"));
}

#[test]
#[ignore = "long: make test-all"]
fn so_does_an_icepi_zero() {
    check("icepi-zero", include_str!("../../../cells/ecp5.v"));
}

#[test]
#[ignore = "long: make test-all"]
fn so_does_a_tang_nano() {
    check("tang-nano-20k", include_str!("../../../cells/gowin.v"));
}
