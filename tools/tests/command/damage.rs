//! `--on-damage`, and the count of frame times.

use crate::TestDir;
use lartvio_host::Standard;
use lartvio_sim::video::Lines;

const FRAME: usize = 96 * 32;

/// A miniature recording with a frame time for each letter: a digit is a frame of ten times that
/// and 20, `x` one of 200 with a short line, and `.` has no signal.
fn record(dir: &TestDir, times: &str) {
    let (lines, mut bytes, mut line) = (Lines::of(Standard::Miniature), Vec::new(), Vec::new());
    for (letter, number) in times
        .chars()
        .flat_map(|letter| (1..=lines.count).map(move |number| (letter, number)))
    {
        lines.black_line(number, &mut line);
        let luma = letter
            .to_digit(10)
            .map_or(200, |digit| 20 + 10 * digit as u8);
        line[lines.picture_at()..].copy_from_slice(&[128, luma].repeat(96));
        match letter {
            '.' => line = [128, 16].repeat(144),
            'x' if number == 12 => line.truncate(280),
            _ => {}
        }
        bytes.extend(&line);
    }
    dir.write("in.656", &bytes);
}

fn letters(lumas: impl Iterator<Item = u8>) -> String {
    lumas
        .map(|luma| char::from_digit(u32::from(luma / 10 - 2), 10).unwrap_or('x'))
        .collect()
}

#[test]
#[ignore = "long: make test-all"]
fn each_mode_writes_its_frames_and_all_count_the_time_without_signal() {
    let dir = TestDir::new();
    record(&dir, "..1x2...3x4..");
    for (mode, written, kept, repeated) in [
        ("drop", "1234", 0, 0),
        ("keep", "1x23x4", 2, 0),
        ("repeat", "1111222233444", 0, 9),
    ] {
        let log = dir.sh(&format!(
            "lartvio capture in.656 --on-damage {mode} --format grey -o out.raw --report r.json"
        ));
        assert_eq!(
            letters(
                dir.read("out.raw")
                    .chunks(FRAME)
                    .map(|frame| frame[FRAME - 1])
            ),
            written,
            "{log}"
        );
        let report = dir.report("r.json");
        let counts = [
            "captured",
            "damaged",
            "lost",
            "without_signal",
            "kept",
            "repeated",
        ]
        .map(|key| report[format!("frames_{key}")].as_u64().unwrap());
        assert_eq!(counts, [4, 2, 7, 7, kept, repeated], "{mode}");
    }
    dir.sh("lartvio capture in.656 --on-damage repeat --frames 6 --format grey -o out.raw");
    assert_eq!(dir.read("out.raw").len(), 6 * FRAME);
    dir.refuses(
        "lartvio display $M out.raw --on-damage keep -o x.png",
        "only for capture and loopback",
    );
}

#[test]
#[ignore = "long: make test-all"]
fn repeats_go_through_a_loopback_and_stand_in_for_a_videos_frames() {
    let dir = TestDir::new();
    record(&dir, &format!("1{}2x", ".".repeat(30)));
    dir.sh("lartvio loopback in.656 --on-damage repeat --format uyvy -o out.uyvy");
    let shown = |dir: &TestDir| {
        letters(
            dir.read("out.uyvy")
                .chunks(2 * FRAME)
                .map(|frame| frame[FRAME + 1]),
        )
    };
    assert_eq!(shown(&dir), format!("{}22", "1".repeat(31)));

    let frames: Vec<u8> = (0..8)
        .flat_map(|n| [128, 20 + 10 * n].repeat(FRAME))
        .collect();
    dir.write("in.uyvy", &frames);
    dir.sh("lartvio capture $M in.uyvy --on-damage repeat --format uyvy --fault signal-loss@1200us+1300us --fault drop-byte@3800us -o out.uyvy");
    assert_eq!(shown(&dir), "01111566");
}
