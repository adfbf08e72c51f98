//! Damaged frames that are kept, on the miniature raster.

use crate::{capturing_designs, full_designs, MINI};
use lartvio_host::*;
use lartvio_sim::video::{Lines, Picture};
use lartvio_sim::{Fault, Setup, US};
use lartvio_testbench::Language;
use lartvio_testbench::{pattern, Captured, Rig};

const ROW: usize = 192;

fn keeping() -> CaptureFormat {
    CaptureFormat::new(MINI)
        .with_format(Format::Uyvy)
        .with_on_damage(OnDamage::Keep)
}

fn source(number: u32) -> Picture {
    pattern(Size::of(MINI), number)
}

/// Frames `first` on, as lines of BT.656.
fn frames(first: u32, count: u32) -> Vec<Vec<u8>> {
    let lines = Lines::of(MINI);
    let line = |picture: &Picture, number: usize| {
        let mut bytes = Vec::new();
        lines.black_line(number, &mut bytes);
        if let Some(row) = lines.row(number) {
            bytes[lines.picture_at()..].copy_from_slice(picture.line(row));
        }
        bytes
    };
    let pictures = (first..first + count).map(source);
    pictures
        .flat_map(|picture| (1..=lines.count).map(move |number| line(&picture, number)))
        .collect()
}

/// The second of three frames, after `harm` to its lines. Its buffer has held the first.
fn harmed(rig: &mut Rig, tolerant: bool, harm: impl FnOnce(&mut Vec<Vec<u8>>)) -> Captured {
    let mut lines = frames(1, 1);
    harm(&mut lines);
    let bytes = [frames(0, 1), lines, frames(2, 2)].concat().concat();
    let mut format = keeping();
    format.tolerant = tolerant;
    rig.start_capture(format, 1);
    rig.board().await_source();
    let Some(decoder) = rig.board().source.model::<lartvio_sim::video::Decoder>() else {
        unreachable!()
    };
    decoder.play_recording(Box::new(std::io::Cursor::new(bytes)));
    let [before, frame, after] = [(); 3].map(|()| rig.next_frame());
    rig.assert_is(&before, &source(0));
    assert_eq!(after.info.oddities, None);
    rig.assert_is(&after, &source(after.info.sequence));
    rig.stop_capture();
    frame
}

/// A letter a row: `=` if it is the picture's, `.` if it is black, `x` if it is neither.
fn rows(frame: &Captured, picture: &Picture) -> String {
    let letter = |(y, row): (usize, &[u8])| match row {
        _ if row == picture.line(y) => '=',
        _ if row == [128, 16].repeat(ROW / 2) => '.',
        _ => 'x',
    };
    frame.bytes.chunks(ROW).enumerate().map(letter).collect()
}

fn expected(letter: impl Fn(usize) -> char) -> String {
    (0..32).map(letter).collect()
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_bad_line_costs_that_line() {
    type Harm = fn(&mut Vec<u8>);
    let harms: [(Harm, Damage, char); 7] = [
        (|line| line.truncate(287), Damage::LINE, 'x'),
        (|line| line.truncate(110), Damage::LINE, 'x'),
        (
            |line| drop(line.splice(200..200, [0x55; 60])),
            Damage::LINE,
            'x',
        ),
        (|line| line[200] = 0, Damage::LINE, 'x'),
        (|line| line[95] ^= 3, Damage::CODE | Damage::LINE, '.'),
        (|line| line[92..].fill(0x55), Damage::LINE, '.'),
        (|line| line[3] ^= 3, Damage::CODE, '='),
    ];
    for mut rig in full_designs().map(Rig::new) {
        // Lines 7, 12 and 22 are rows 0, 10 and 30; line 47 is row 31.
        for (line, row) in [(7, 0), (12, 10), (22, 30), (47, 31)] {
            // A field is not known to have begun without its first EAV.
            for (harm, damage, letter) in &harms[..harms.len() - usize::from(row == 0)] {
                let frame = harmed(&mut rig, false, |lines| harm(&mut lines[line - 1]));
                assert_eq!(
                    rows(&frame, &source(1)),
                    expected(|y| if y == row { *letter } else { '=' }),
                    "{damage}"
                );
                assert!(frame.info.damage.unwrap().intersects(*damage));
            }
        }
    }
}

#[test]
fn what_a_short_line_lacks_is_black() {
    let frame = harmed(&mut Rig::miniature(), false, |lines| {
        lines[11].truncate(196)
    });
    let row = &frame.bytes[10 * ROW..][..ROW];
    // The four bytes between are the EAV.
    assert_eq!(
        (&row[..100], &row[104..]),
        (&source(1).line(10)[..100], &[128, 16].repeat(44)[..])
    );
}

#[test]
fn a_field_of_the_wrong_length_does_not_cost_the_other() {
    let paged = Setup::of("lart-paged", MINI).unwrap();
    for mut rig in full_designs().chain([paged]).map(Rig::new) {
        for tolerant in [false, true] {
            let frame = harmed(&mut rig, tolerant, |lines| drop(lines.drain(10..22)));
            assert_eq!(
                rows(&frame, &source(1)),
                expected(|y| if y % 2 == 0 && y >= 8 { '.' } else { '=' })
            );
            assert_eq!(frame.info.damage, Some(Damage::FIELD));

            let frame = harmed(&mut rig, tolerant, |lines| drop(lines.drain(35..47)));
            assert_eq!(
                rows(&frame, &source(1)),
                expected(|y| if y % 2 == 1 && y >= 8 { '.' } else { '=' })
            );
            assert_eq!(frame.info.damage, Some(Damage::FIELD));

            let frame = harmed(&mut rig, tolerant, |lines| {
                drop(lines.splice(22..22, vec![lines[9].clone(); 20]))
            });
            assert_eq!(
                (rows(&frame, &source(1)), frame.info.damage),
                (expected(|_| '='), Some(Damage::FIELD))
            );
        }
    }
}

#[test]
fn a_tolerant_core_cuts_or_pads_up_to_seven_lines_and_calls_that_odd() {
    for mut rig in capturing_designs().map(Rig::new) {
        for off in [-7, -1, 1, 7, 8] {
            let mut format = CaptureFormat::new(MINI).with_format(Format::Uyvy);
            format.tolerant = true;
            rig.start_capture(format, 1);
            rig.camera().extra_lines = 0;
            rig.play();
            rig.next_frame();
            // Into the next frame's blanking, so that both its fields change.
            rig.board().run_for(40 * US);
            rig.camera().extra_lines = off;
            let frame = rig.next_frame();
            assert_eq!(
                (frame.info.damage, frame.info.oddities),
                (
                    (off > 7).then_some(Damage::FIELD),
                    Some(Oddities::FIELD_LENGTH)
                )
            );
            let sent = |y: usize| if (y as i32) < 32 + 2 * off { '=' } else { '.' };
            let found = [0, 1].map(|back| rows(&frame, &source(rig.playing() - back)));
            assert!(
                off > 7 || found.contains(&expected(sent)),
                "{off}: {found:?}"
            );
            assert_eq!(rig.capture_counters().irregular, u32::from(off <= 7));
            rig.stop_capture();
        }
    }
}

#[test]
fn after_any_fault_no_row_of_an_older_frame_is_left() {
    let faults = [
        Fault::SignalLoss(60 * US),
        Fault::WithholdBus(400 * US),
        Fault::DropField,
        Fault::SourceClockStop(1_500 * US),
        Fault::DropBytes(3),
    ];
    for mut rig in capturing_designs().map(Rig::new) {
        for fault in faults {
            rig.start_capture(keeping(), 1);
            rig.play();
            rig.next_frame();
            let when = rig.board().now() + 130 * US;
            rig.board().inject(when, fault);
            let frame = rig.next_frame();
            let found = rows(&frame, &source(1));
            assert!(
                frame.info.damage.is_some() && found.starts_with('='),
                "{fault:?}: {found}"
            );
            // The line in which it stopped may be there in part.
            assert!(
                found.matches('x').count() <= 1 && !rows(&frame, &source(0)).contains('='),
                "{fault:?}: {found}"
            );
            rig.stop_capture();
            rig.board().run_for(2_000 * US);
        }
    }
}

#[test]
fn black_is_black_in_every_format_also_after_a_stop() {
    let mut rig = Rig::miniature();
    for format in Format::ALL
        .iter()
        .copied()
        .filter(|format| rig.features().has(*format))
        .collect::<Vec<_>>()
    {
        rig.start_capture(keeping().with_format(format), 1);
        rig.play();
        rig.board().run_for(450 * US);
        rig.capture_off().unwrap();
        rig.capture_on().unwrap();
        rig.play();
        let when = rig.board().now() + 70 * US;
        rig.board().inject(when, Fault::SignalLoss(60 * US));
        let frame = rig.next_frame();
        let black = Picture::filled(96, 16, [16, 128, 128]);
        let black =
            lartvio::frame::Frame::from_memory(&black.uyvy, Size::new(96, 16), Format::Uyvy);
        assert_eq!(
            frame.bytes[frame.bytes.len() / 2..],
            black.to_memory(format),
            "{format}"
        );
        rig.stop_capture();
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_cameras_short_line_costs_that_line_too() {
    let mut rig = Rig::without_wave(Setup::of("ov7660", Standard::Pal).unwrap());
    let mut format = CaptureFormat::new(Standard::Pal)
        .with_format(Format::Rgb565)
        .with_on_damage(OnDamage::Keep);
    format.sensor.resolution = chips::Resolution::Qcif;
    rig.start_capture(format, 2);
    rig.board().show(pattern(Size::new(176, 144), 0));
    let clean = rig.next_frame();
    let when = rig.board().now() + 1_000 * US;
    rig.board().inject(when, Fault::DropBytes(100));
    let frame = rig.next_frame();
    let wrong: Vec<_> = frame
        .bytes
        .chunks(352)
        .zip(clean.bytes.chunks(352))
        .filter(|(got, right)| got != right)
        .collect();
    assert_eq!((frame.info.damage, wrong.len()), (Some(Damage::LINE), 1));
    assert_eq!(wrong[0].0[252..], [0; 100]);
}

#[test]
#[ignore = "long: make test-all"]
fn an_analogue_fault_costs_its_own_lines() {
    for design in ["composite", "videc"] {
        let mut rig = lartvio_testbench::soak::signals::Signal::clean(design, Standard::Ntsc)
            .start(Language::Rust);
        rig.stop_capture();
        rig.start_capture(
            CaptureFormat::new(Standard::Ntsc)
                .with_format(Format::Grey)
                .with_on_damage(OnDamage::Keep),
            2,
        );
        for (fault, most) in [
            (Fault::DropBytes(300), 8),
            (Fault::AddBytes(300), 4),
            (Fault::SignalLoss(900 * US), 16),
            (Fault::DropLines(100), 240),
        ] {
            let clean = rig.next_frame();
            let when = rig.board().now() + 5_000 * US;
            rig.board().inject(when, fault);
            let frame = rig.next_frame();
            let differs = |y: &usize| {
                (60..720)
                    .step_by(120)
                    .any(|x| frame.bytes[720 * y + x].abs_diff(clean.bytes[720 * y + x]) > 4)
            };
            let wrong: Vec<usize> = (0..480).filter(differs).collect();
            assert!(
                frame.info.damage.is_some()
                    && wrong.len() <= most
                    && wrong.iter().all(|y| y % 2 == 0),
                "{design} {fault:?}: {wrong:?}"
            );
            assert!(most < 240 || frame.bytes[720 * 300..][..720] == [16; 720]);
        }
    }
}

#[test]
fn a_short_line_that_had_to_wait_takes_no_pixel_of_the_next() {
    let frame = harmed(&mut Rig::miniature(), false, |lines| {
        lines[11].truncate(98);
        lines[12].truncate(150);
    });
    let found = rows(&frame, &source(1));
    assert_eq!(found.replace('x', ""), "=".repeat(30), "{found}");
    assert_eq!(frame.bytes[12 * ROW + 60..13 * ROW], [128, 16].repeat(66));
}
