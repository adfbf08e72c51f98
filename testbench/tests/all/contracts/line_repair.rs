//! The repair of a digital source's lines.

use super::seen::{marks, step, without, Seen};
use lartvio_testbench::{blocks::*, Block};

const WIDTH: usize = 12;
/// Clocks a line. The register counts half of it in eights.
const PERIOD: usize = 64;

/// Sends some pixels of a line, and waits out its period. Pairs share their chroma.
fn send(
    repair: &mut Block,
    seen: &mut Vec<Seen>,
    line: &[[u32; 3]],
    is_first: bool,
    clocks: usize,
) {
    for clock in 0..clocks {
        repair.scramble("pixel_in").clear("marks_in");
        if let Some([y, cb, cr]) = line.get(clock / 2).copied().filter(|_| clock % 2 == 0) {
            repair.set_all("pixel_in_", &[("y_r", y), ("cb_g", cb), ("cr_b", cr)]);
            repair
                .set("marks_in_valid", true)
                .set("marks_in_line_start", clock == 0);
            repair.set("marks_in_frame_start", clock == 0 && is_first);
        }
        step(repair, seen);
        repair.clear("events_in_field");
    }
}

#[test]
fn a_repaired_line_has_exactly_its_pixels_and_a_missing_one_is_made_up() {
    let mut repair = Block::new(&LINE_REPAIR, 1);
    let mut random = repair.random.fork();
    for round in 0..120 {
        let [fills, knows_length, zero] = [(); 3].map(|()| random.u8(..4) > 0);
        repair
            .abuse()
            .set("last_pixel", WIDTH as u32 - 1)
            .pulse("reset")
            .ticks(2_100);
        repair.set("half_line", PERIOD as u32 / 16 * u32::from(knows_length));
        repair
            .set("fills_gaps", fills)
            .set("events_in_black_is_zero", zero);
        let black = if zero { [0; 3] } else { [16, 128, 128] };
        let (mut seen, mut expected, mut made_up) = (Vec::new(), Vec::new(), 0);
        send(&mut repair, &mut seen, &[], false, 3 * PERIOD);
        for _ in 0..2 {
            expected.push(Seen::Begin(0));
            send(
                repair.set("events_in_field_begin", true),
                &mut seen,
                &[],
                false,
                8,
            );
            let lines = random.usize(1..6);
            for y in 0..lines {
                let is_missing = random.u8(..4) == 0 && y > 0 && y + 1 < lines;
                let length = [WIDTH, random.usize(1..WIDTH + 5)][random.usize(..2)];
                let mut line = Vec::new();
                while line.len() < length {
                    let [y0, y1, cb, cr] = [(); 4].map(|()| random.u32(..256));
                    line.extend([[y0, cb, cr], [y1, cb, cr]]);
                }
                line.truncate(if is_missing { 0 } else { length });
                // The next line, or the field's end, may come while this one is still being sent.
                let hurried = (!(fills && knows_length)).then_some(round % 2);
                let clocks = match hurried {
                    _ if y + 1 == lines || hurried == Some(y) => 2 * length + 2,
                    Some(before) if y == before + 1 => 2 * WIDTH + 12,
                    _ => PERIOD,
                };
                send(&mut repair, &mut seen, &line, y == 0, clocks);
                made_up += usize::from(is_missing && fills && knows_length);
                if !is_missing || fills && knows_length {
                    line.truncate(line.len() & !1);
                    line.resize(WIDTH, black);
                    expected.extend(
                        (0..WIDTH).map(|x| Seen::Pixel(line[x], marks(y == 0, x, WIDTH, 0))),
                    );
                }
            }
            expected.push(Seen::End);
            send(
                repair.set("events_in_field_end", true),
                &mut seen,
                &[],
                false,
                3 * PERIOD,
            );
        }
        assert_eq!(
            seen.iter().filter(|event| **event == Seen::BadLine).count(),
            made_up
        );
        assert_eq!(without(seen, &[Seen::BadLine]), expected);
    }
}
