//! The BT.656 decoder and the camera port.

use super::seen::{marks, step, without, without_pixels, Seen, Seen::*};
use lartvio_testbench::{blocks::*, Block};

/// BT.656's table, by F, V and H.
pub const XY: [u8; 8] = [0x80, 0x9D, 0xAB, 0xB6, 0xC7, 0xDA, 0xEC, 0xF1];

#[test]
fn a_code_is_good_exactly_if_it_follows_a_whole_preamble_and_has_at_most_one_wrong_bit() {
    let (mut codes, mut last) = (Block::new(&CODES, 1), [0x10; 3]);
    let mut random = codes.random.fork();
    let mut piece = |n: u32| match n % 3 {
        0 => vec![0xFF, 0, 0, (n / 3) as u8],
        1 => (0..6)
            .map(|_| [0, 0, 0, 0xFF, 0xFF, 0x80][random.usize(..6)])
            .collect(),
        _ => [0xFF, 0, 0, 0x80]
            .iter()
            .map(|byte| byte ^ (1_u32 << random.u32(..24)) as u8)
            .collect(),
    };
    for byte in (0..3_000).flat_map(&mut piece) {
        assert_eq!(
            codes.set("data", byte).high("reserved"),
            [0, 0xFF].contains(&byte)
        );
        let (due, near) = (
            last == [0xFF, 0, 0],
            (0..8).find(|n| (XY[*n as usize] ^ byte).count_ones() <= 1),
        );
        let verdict = [due && near.is_some(), due && near.is_none()].map(u32::from);
        assert_eq!(
            codes.tick().all(["code_good", "code_corrupt"]),
            verdict,
            "{byte:#x}"
        );
        if let Some(n) = near.filter(|_| due) {
            assert_eq!(
                codes.all(["code_f", "code_v", "code_h"]),
                [n >> 2, n >> 1 & 1, n & 1]
            );
        }
        last = [last[1], last[2], byte];
    }
}

fn decoder(seed: u64, width: u32, lines_525: bool) -> Block {
    let mut decoder = Block::new(&BT656_SOURCE, seed);
    decoder
        .set("dec_lock", true)
        .set("dec_data", 0x80_u8)
        .set("reset", true)
        .ticks(8)
        .set("reset", false);
    decoder
        .set("expected_last_pixel", width - 1)
        .set("expected_lines_525", lines_525);
    decoder
}

fn send(decoder: &mut Block, bytes: &[u8]) -> Vec<Seen> {
    let mut seen = Vec::new();
    bytes
        .iter()
        .for_each(|byte| step(decoder.set("dec_data", *byte), &mut seen));
    seen
}

fn code(f: bool, v: bool, h: bool) -> [u8; 4] {
    [
        0xFF,
        0,
        0,
        XY[4 * usize::from(f) + 2 * usize::from(v) + usize::from(h)],
    ]
}

/// EAV, blanking, SAV and the picture.
fn line(f: bool, v: bool, picture: &[u8]) -> Vec<u8> {
    [
        &code(f, v, true),
        &[0x80, 0x10, 0x80, 0x10],
        &code(f, v, false),
        picture,
    ]
    .concat()
}

#[test]
fn the_picture_lines_of_each_standard_come_out_with_their_marks_and_the_others_black() {
    // Lines a frame, where F is 0, where V is 0, and the pictures. Some 525-line sources drop V early.
    for (lines, first_field, open, pictures, width) in [
        (625, 1..313, [23..311, 336..624], [23..311, 336..624], 4),
        (525, 4..266, [20..264, 283..526], [23..264, 286..526], 2),
        (525, 4..266, [10..264, 273..526], [23..264, 286..526], 6),
        (525, 0..0, [20..264, 283..526], [23..264, 286..526], 2),
        (9, 1..5, [2..4, 6..8], [2..4, 6..8], 1024),
    ] {
        let (mut decoder, mut bytes, mut expected) =
            (decoder(1, width, lines == 525), Vec::new(), Vec::new());
        // It joins in the last field's picture, which it must pass over. Without F, it joins one field earlier.
        let skipped = if first_field.is_empty() { 300 } else { 3 };
        for (n, number) in (1..=lines)
            .cycle()
            .skip(lines - skipped)
            .take(2 * lines + skipped + 1)
            .enumerate()
        {
            let (f, v) = (
                !first_field.contains(&number),
                !open.iter().any(|lines| lines.contains(&number)),
            );
            let picture: Vec<u8> = (0..2 * width).map(|_| decoder.random.u8(1..255)).collect();
            bytes.extend(line(f, v, &picture));
            expected.push(Line);
            if n < skipped {
                continue;
            }
            let first = pictures.iter().any(|lines| lines.start == number);
            expected.extend(first.then_some(Begin(f.into())));
            let shown = pictures.iter().any(|lines| lines.contains(&number));
            let was_shown = pictures
                .iter()
                .any(|rows| rows.end == number || (number, rows.end) == (1, lines + 1));
            expected.extend((v && was_shown).then_some(End));
            for x in 0..width as usize {
                let pixel = [2 * x + 1, x / 2 * 4, x / 2 * 4 + 2].map(|at| picture[at].into());
                let pixel = if shown { pixel } else { [16, 128, 128] };
                expected.push(Pixel(pixel, marks(first, x, width as usize, f.into())));
            }
        }
        let seen = send(&mut decoder, &[&bytes[..], &[0xFF, 0]].concat());
        let from_line_1 = |all: &[Seen]| {
            all.iter()
                .enumerate()
                .filter(|(_, event)| **event == Line)
                .nth(skipped + 1)
                .unwrap()
                .0
        };
        let joining = &seen[..from_line_1(&seen)];
        assert!(
            first_field.is_empty()
                || !joining
                    .iter()
                    .any(|event| matches!(event, Pixel(pixel, _) if *pixel != [16, 128, 128]))
        );
        assert_eq!(
            seen[from_line_1(&seen)..],
            expected[from_line_1(&expected)..],
            "{lines} {open:?}"
        );
    }
}

#[test]
fn each_kind_of_wrong_line_is_named() {
    let good = line(false, false, &[0x55; 8]);
    let changed = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    let mut cases = vec![
        (good.clone(), vec![]),
        (line(false, false, &[0x55; 9]), vec![BadLine]),
        (changed(3, 0x9D ^ 3), vec![BadCode]),
        (changed(3, 0x80), vec![BadLine]),
        (changed(3, 0xDA), vec![BadCode]),
        (line(false, false, &[0x55; 7]), vec![BadLine]),
        (line(false, false, &[]), vec![BadLine]),
    ];
    cases.extend((12..20).flat_map(|at| [0, 0xFF].map(|byte| (changed(at, byte), vec![BadLine]))));
    for (wrong, expected) in cases {
        let bytes = [
            line(false, true, &[0x10; 8]),
            good.clone(),
            wrong.clone(),
            good[..8].to_vec(),
        ]
        .concat();
        let mut seen = without(
            without_pixels(send(&mut decoder(1, 4, false), &bytes)),
            &[Line, Begin(0)],
        );
        // A code that moves the field also moves it back.
        seen.dedup();
        assert_eq!(seen, expected, "{wrong:x?}");
    }
}

#[test]
fn a_field_that_a_false_code_began_under_the_other_name_starts_no_frame() {
    let bytes = [
        &line(false, true, &[0x10; 8])[..],
        &code(true, false, true),
        &line(false, false, &[0x55; 8]),
        &[0xFF, 0],
    ]
    .concat();
    let seen = send(&mut decoder(1, 4, false), &bytes);
    assert_eq!(seen[6..9], [Begin(1), Line, BadCode]);
    assert_eq!(seen[9], Pixel([0x55; 3], marks(false, 0, 4, 0)));
}

#[test]
fn a_525_line_signal_that_begins_at_line_4_has_its_picture_from_line_23() {
    let mut decoder = decoder(1, 2, true);
    let begins = (4..30).find(|number| {
        send(&mut decoder, &line(false, *number < 10, &[0x55; 4])).contains(&Begin(0))
    });
    assert_eq!(begins, Some(23));
}

#[test]
fn after_a_reset_or_a_lost_lock_the_decoder_waits_for_vertical_blanking() {
    let [blank, picture] = [true, false].map(|v| line(false, v, &[0x55; 40]));
    for (pin, cut) in [
        ("reset", 30),
        ("dec_lock", 30),
        ("reset", 0),
        ("dec_lock", 0),
    ] {
        let mut decoder = decoder(1, 20, false);
        send(&mut decoder, &[&blank[..], &picture[..cut]].concat());
        decoder
            .set(pin, pin == "reset")
            .tick()
            .set(pin, pin != "reset")
            .ticks(2);
        assert_eq!(decoder.high("events_no_signal"), pin == "dec_lock");
        assert!(!decoder.tick().high("events_no_signal"));
        assert_eq!(
            send(
                &mut decoder,
                &[&picture[cut.max(12)..], &picture, &blank[..12]].concat()
            ),
            [Line; 2]
        );
        assert_eq!(
            without_pixels(send(&mut decoder, &[&blank[12..], &picture].concat())),
            [Line, Begin(0)]
        );
    }
}

struct Camera(Block, Vec<Seen>);

impl Camera {
    /// Both pulses are given active high.
    fn send(&mut self, href: u32, vsync: u32, bytes: &[u8]) -> &mut Self {
        let [href_low, vsync_low] = self.0.all(["HREF_LOW", "VSYNC_LOW"]);
        self.0
            .set("cam_href", href ^ href_low)
            .set("cam_vsync", vsync ^ vsync_low);
        bytes
            .iter()
            .for_each(|byte| step(self.0.set("cam_data", *byte), &mut self.1));
        self
    }

    fn line(&mut self, bytes: &[u8]) -> &mut Self {
        self.send(1, 0, bytes).send(0, 0, &[0x33; 6])
    }

    fn vsync(&mut self) -> &mut Self {
        self.send(0, 1, &[0; 3])
            .send(0, 0, &[0])
            .send(0, 1, &[0; 3])
            .send(0, 0, &[0; 6])
    }

    fn take(&mut self) -> Vec<Seen> {
        without(std::mem::take(&mut self.1), &[Line])
    }
}

#[test]
fn the_camera_port_gives_each_format_and_names_a_line_of_the_wrong_length() {
    let mut camera = Camera(Block::new(&CAMERA_SOURCE, 1), Vec::new());
    for round in 0..60 {
        let width = if round < 3 { 1024 } else { 2 + round % 5 * 2 };
        camera
            .0
            .abuse()
            .scramble("SOURCE_")
            .scramble("HREF")
            .scramble("VSYNC")
            .set("load", true)
            .set("expected_last_pixel", width as u32 - 1);
        let [raw, rgb565] = camera.0.all(["SOURCE_RAW", "SOURCE_RGB565"]);
        camera.send(0, 0, &[0; 9]).0.pulse("reset");
        camera.take();
        assert_eq!(
            camera.line(&vec![7; 2 * width]).take(),
            [],
            "no frame has begun"
        );
        assert_eq!(camera.vsync().take(), [Begin(0)]);
        for row in 0..2 {
            let bytes: Vec<u8> = (0..2 * width).map(|_| camera.0.random.u8(..)).collect();
            let seen = camera
                .line(&bytes)
                .send(0, 1, &[0])
                .send(0, 0, &[0; 6])
                .take();
            let pixel = |x: usize| {
                let [first, second] = [2 * x, 2 * x + 1].map(|at| u32::from(bytes[at]));
                let [r, g, b] = [first >> 3, (first << 8 | second) >> 5 & 63, second & 31];
                let components = match (raw, rgb565, seen[0]) {
                    (1, _, Pixel([.., unused], _)) => [second, first, unused],
                    (_, 1, _) => [r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2],
                    _ => {
                        let Pixel(got, _) = seen[x] else {
                            panic!("{:?}", seen[x])
                        };
                        let chroma = |at: usize| {
                            128.0 + (f64::from(bytes[x / 2 * 4 + at]) - 128.0) * 224.0 / 255.0
                        };
                        let studio = [
                            16.0 + f64::from(first) * 219.0 / 255.0,
                            chroma(1),
                            chroma(3),
                        ];
                        assert!(
                            (0..3).all(|n| (f64::from(got[n]) - studio[n]).abs() <= 0.55),
                            "{got:?} {studio:?}"
                        );
                        got
                    }
                };
                Pixel(components, marks(row == 0, x, width, 0))
            };
            assert_eq!(seen, (0..width).map(pixel).collect::<Vec<_>>());
        }
        for bytes in [1, 2 * width - 1, 2 * width + 1] {
            assert_eq!(
                without_pixels(camera.line(&vec![7; bytes]).take()),
                [BadLine]
            );
        }
        let broken = camera.send(1, 0, &[7]).send(0, 0, &[7]);
        assert_eq!(
            without_pixels(broken.line(&vec![7; 2 * width]).take()),
            [BadLine],
            "the whole line that follows a short one at once is not blamed"
        );
        assert_eq!(
            camera
                .send(0, 1, &[0; 6])
                .send(1, 1, &vec![7; 2 * width])
                .send(0, 1, &[0; 6])
                .take(),
            [End]
        );
    }
}

#[test]
fn the_camera_port_gives_a_sign_of_life_every_32_clocks_and_gives_up_after_2_to_the_20() {
    let mut camera = Camera(Block::new(&CAMERA_SOURCE, 1), Vec::new());
    camera.0.set("expected_last_pixel", 1_u32);
    for by_line in [false, true] {
        assert!(camera.0.pulse("reset").ticks(100).high("events_no_signal"));
        let camera = if by_line {
            camera.line(&[7; 4])
        } else {
            camera.vsync()
        };
        camera.1.clear();
        assert_eq!(camera.send(0, 0, &[0; 3_200]).1, [Line; 100]);
        assert!(!camera.0.ticks((1 << 20) - 3_240).high("events_no_signal"));
        assert!((0..20).all(|_| camera.0.ticks(64).high("events_no_signal")));
    }
    assert!(camera.0.ticks(1 << 20).high("events_no_signal"));
}

#[test]
fn the_cameras_clock_is_divided_by_the_nearest_even_number_and_is_low_until_enabled() {
    let mut clock = Block::new(&MASTER_CLOCK, 1);
    for step in [32_767_u32, 21_000, 16_384, 14_222, 13_000, 9_500, 1_000] {
        assert_eq!(
            clock
                .abuse()
                .set("step", step)
                .ticks(2)
                .count("cam_xclk", 20),
            0
        );
        let half = (32_768.0 / f64::from(step)).round() as u32;
        clock.set("enable", true);
        for level in [true, false].repeat(4) {
            assert_eq!(clock.until("cam_xclk", level, 99), Some(half), "{step}");
        }
    }
}
