//! What the analogue sources find out about a signal: its black level, its aspect ratio, and a false colour lock.

use lartvio_testbench::{blocks::*, Block};

/// Lines with so many samples at `luma`, among bright ones. Says whether set-up is then taken to be absent.
fn lines(setup: &mut Block, count: u32, samples: u32, luma: i32) -> bool {
    for _ in 0..count {
        setup
            .set("is_inside", true)
            .set("luma", 900_u32)
            .ticks(5)
            .set("luma", luma as u32)
            .ticks(samples);
        setup
            .set("luma", 900_u32)
            .ticks(60)
            .set("is_inside", false)
            .set("luma", 0_u32)
            .ticks(100)
            .pulse("sync_line");
    }
    setup.high("lacks_setup")
}

#[test]
fn set_up_is_absent_once_8_lines_in_a_row_have_48_pixels_under_5_ire() {
    let mut setup = Block::new(&SETUP_DETECTOR, 1);
    let begin = |setup: &mut Block| {
        // Sync is 40 IRE, so 5 IRE are 80 codes. A pixel has two samples.
        setup.abuse().ticks(3).pulse("sync_line").set_all(
            "",
            &[
                ("lines_525", 1),
                ("enable", 1),
                ("is_measured", 1),
                ("height", 640),
            ],
        );
    };
    for (samples, luma, is_dark) in [
        (96, 79, true),
        (96, -3, true),
        (300, 0, true),
        (95, 0, false),
        (200, 80, false),
    ] {
        begin(&mut setup);
        assert!(
            !lines(&mut setup, 7, samples, luma)
                && !lines(&mut setup, 1, 0, 0)
                && !lines(&mut setup, 7, samples, luma)
        );
        assert_eq!(
            [
                lines(&mut setup, 1, samples, luma),
                lines(&mut setup, 20, 0, 0),
                setup.high("has_high_white")
            ],
            [is_dark; 3]
        );
    }
    for (input, level) in [
        ("sync_absent", 1),
        ("enable", 0),
        ("lines_525", 0),
        ("found_fits_625", 1),
        ("is_measured", 0),
    ] {
        begin(&mut setup);
        assert!(!lines(setup.set(input, level as u32), 9, 96, 0), "{input}");
    }
    for case in 0..64 {
        let [fixed, absent, told_60, is_60, is_pal, is_525] =
            [0, 1, 2, 3, 4, 5].map(|bit| case >> bit & 1);
        let inputs = [
            ("SETUP_FIXED", fixed),
            ("SETUP_ABSENT", absent),
            ("SETUP_PAL_60", told_60),
            ("is_pal_60", is_60),
            ("is_pal", is_pal),
            ("lines_525", is_525),
        ];
        let lacks = is_525 & if fixed == 1 { absent } else { is_60 };
        assert_eq!(
            setup
                .clear("")
                .set_all("", &inputs)
                .ticks(3)
                .all(["lacks_setup", "has_high_white"]),
            [lacks, lacks & !is_pal & !told_60]
        );
    }
}

/// Line 23 as EN 300 294 has it, `late` by some clocks; or black. Says whether the picture is then 16:9.
fn line_23(reader: &mut Block, bits: Option<[bool; 4]>, late: i32) -> bool {
    let (run_in, start) = ("11111000111000111000111000111", "000111100011110000011111");
    let data = bits
        .iter()
        .flatten()
        .map(|bit| if *bit { "111000" } else { "000111" });
    let elements = String::from_iter(
        [run_in, start]
            .into_iter()
            .filter(|_| bits.is_some())
            .chain(data),
    );
    reader.set("is_its_line", true);
    for age in 0..1_728 {
        // It begins 11 us into the line, at 5 MHz.
        let element = (f64::from(age - late) / 27.0 - 11.0) * 5.0;
        let is_high = element >= 0.0 && elements.as_bytes().get(element as usize) == Some(&b'1');
        reader.set("age", age as u32).set("is_high", is_high).tick();
    }
    reader.set("is_its_line", false).tick().high("is_wide")
}

#[test]
fn only_the_code_for_full_format_16_9_is_wide_and_it_outlasts_two_frames_without() {
    let (mut reader, wide) = (Block::new(&WIDE_SCREEN, 1), Some([true, true, true, false]));
    for code in 0..16 {
        let bits = Some([0, 1, 2, 3].map(|bit| code >> bit & 1 == 1));
        assert_eq!(
            line_23(reader.abuse().pulse("clear"), bits, 0),
            bits == wide
        );
    }
    for late in [-27, 0, 27] {
        assert_eq!(
            [wide, None, None, None].map(|bits| line_23(&mut reader, bits, late)),
            [true, true, true, false]
        );
    }
    assert!(!line_23(&mut reader, wide, 130) && line_23(&mut reader, wide, 0));
    assert!(!reader.pulse("clear").high("is_wide") && !line_23(&mut reader, None, 0));
}

/// Pairs of bursts, in each of which V moves by `turn` in all. Gives the retunings, and the verdict.
fn bursts(check: &mut Block, pairs: u32, turn: i32) -> (u32, bool) {
    let mut retunes = 0;
    for line in 0..2 * pairs {
        let level = [400, -400][line as usize % 2];
        for (is_later, chroma) in [(false, level), (true, level + turn)] {
            check
                .set("is_later", is_later)
                .set("chroma", chroma as u32)
                .pulse("sums_v")
                .scramble("chroma")
                .tick();
        }
        retunes += check.set("done", true).get("retune");
        check.tick().set("done", false).pulse("sync_line");
    }
    (retunes, check.high("is_false"))
}

#[test]
fn a_lock_is_false_after_16_turns_alike_of_over_a_degree_unless_the_signal_is_a_tapes() {
    for turn in [22, -24] {
        let mut check = Block::new(&FREQUENCY_CHECK, 1);
        // A 64th of the size is the limit.
        check.set_all(
            "",
            &[
                ("size", 1_280),
                ("is_burst", 1),
                ("is_locked", 1),
                ("has_carrier", 1),
            ],
        );
        let mut votes = |pairs, turn| bursts(&mut check, pairs, turn);
        assert_eq!(
            [
                votes(40, 20),
                votes(15, turn),
                votes(15, -2 * turn),
                votes(15, turn)
            ],
            [(0, false); 4]
        );
        assert_eq!(
            [votes(1, turn), votes(16, turn), votes(15, 0), votes(1, 0)],
            [(1, true), (1, true), (0, true), (0, false)]
        );
        check
            .set("sync_stepped", true)
            .pulse("sync_line")
            .set("sync_stepped", false);
        for _ in 0..3 {
            assert_eq!(bursts(&mut check, 16, turn), (0, false));
            check.pulse("sync_vertical");
        }
        assert_eq!(bursts(&mut check, 16, turn), (1, true));
        assert!(!check.set("has_carrier", false).tick().high("is_false"));
        for missing in ["is_burst", "is_locked"] {
            assert_eq!(
                bursts(check.set("has_carrier", true).set(missing, false), 40, turn),
                (0, false)
            );
            check.set(missing, true);
        }
    }
}
