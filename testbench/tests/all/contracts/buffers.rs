//! The skid buffer and the pipelined FIFO of a fast display.

use lartvio_sim::verilator::Compiled;
use lartvio_testbench::{blocks::*, Block};
use std::collections::VecDeque;

#[test]
fn a_skid_buffer_passes_a_pixel_on_every_clock_and_its_outputs_wait_for_the_clock() {
    let mut skid = Block::new(&PIXEL_SKID, 1);
    let item = |skid: &mut Block, side: &str| {
        let pixel = ["y_r", "cb_g", "cr_b"].map(|name| skid.get(&format!("pixel_{side}_{name}")));
        (
            pixel,
            ["frame_start", "line_end"].map(|name| skid.get(&format!("marks_{side}_{name}"))),
        )
    };
    for _ in 0..20 {
        skid.abuse().pulse("reset");
        let mut held = VecDeque::new();
        for _ in 0..100 {
            skid.scramble("pixel_in")
                .scramble("marks_in")
                .scramble("ready_out");
            let [ready_in, valid_out, valid_in, ready_out] =
                skid.all(["ready_in", "marks_out_valid", "marks_in_valid", "ready_out"]);
            assert_eq!(
                [ready_in == 1, valid_out == 1],
                [held.len() < 2, !held.is_empty()]
            );
            assert!(valid_out == 0 || held[0] == item(&mut skid, "out"));
            held.drain(..(valid_out & ready_out) as usize);
            held.extend((valid_in & ready_in == 1).then(|| item(&mut skid, "in")));
            skid.tick();
        }
    }
}

#[test]
fn the_pipelined_fifo_keeps_order_at_any_two_rates_fills_to_its_depth_and_empties_at_full_rate() {
    let mut fifo = Block::new(&PIPELINED_FIFO, 1);
    for writers_share in [20, 128, 236, 100, 160] {
        fifo.clear("").set("w_reset", true).set("r_reset", true);
        (0..4).for_each(|_| _ = fifo.tick().tick_on("r_clock"));
        let mut held = VecDeque::new();
        fifo.clear("");
        for step in 0..4_000 {
            // In the end nothing is read.
            let (is_wanted, reads) = (fifo.random.u8(..4) > 0, step < 3_000);
            if fifo.random.u8(..) < writers_share {
                let (pushes, word) = (is_wanted && !fifo.high("w_full"), fifo.random.u32(..));
                held.extend(pushes.then_some(word));
                fifo.set("w_push", pushes).set("w_data", word).tick();
            } else {
                let pops = is_wanted && reads && !fifo.high("r_empty");
                assert!(!pops || held.pop_front() == Some(fifo.get("r_data")));
                fifo.set("r_pop", pops).tick_on("r_clock");
            }
        }
        // Of the RAM's two registers, the first may hold a gap.
        assert!(fifo.high("w_full") && (17..=18).contains(&held.len()));
        let has_gap = held.len() == 17;
        let count = if writers_share > 128 { held.len() } else { 9 };
        for (n, word) in held.drain(..count).enumerate() {
            if n == 1 && has_gap {
                assert!(fifo.high("r_empty"));
                fifo.set("r_pop", false).tick_on("r_clock");
            }
            assert_eq!(fifo.all(["r_empty", "r_data"]), [0, word]);
            fifo.set("r_pop", true).tick_on("r_clock");
        }
        assert_eq!(fifo.high("r_empty"), writers_share > 128);
    }
}

const BEAT: [&str; 4] = ["words", "words_word1", "words_word2", "words_word3"];

/// Resets both sides of a FIFO.
fn emptied(compiled: &'static Compiled) -> Block {
    let mut fifo = Block::new(compiled, 1);
    fifo.set("w_reset", true).set("r_reset", true);
    (0..4).for_each(|_| _ = fifo.tick().tick_on("r_clock"));
    fifo.clear("");
    fifo
}

#[test]
fn the_wide_display_fifo_takes_one_to_four_words_at_once_and_gives_them_singly_in_order() {
    let (mut fifo, mut held, mut popped) = (emptied(&BEATS_IN), VecDeque::new(), 0);
    for _ in 0..6_000 {
        if fifo.random.u8(..3) == 0 {
            let pushes = held.len() < 200 && fifo.random.bool();
            fifo.scramble("more")
                .scramble("words")
                .set("w_push", pushes);
            let words = fifo.all(BEAT);
            let count = usize::from(pushes) * (fifo.get("more") as usize + 1);
            held.extend(&words[..count]);
            fifo.set("w_data", words[0]).tick();
        } else {
            let pops = !fifo.high("r_empty") && fifo.random.u8(..4) > 0;
            assert!(!pops || held.pop_front() == Some(fifo.get("r_data")));
            fifo.set("r_pop", pops).tick_on("r_clock");
            popped += u32::from(pops);
        }
    }
    assert!(popped > 1_000);
}

#[test]
fn the_wide_capture_fifo_takes_single_words_and_gives_one_to_four_at_once_from_any_lane() {
    let (mut fifo, mut held, mut popped) = (emptied(&BEATS_OUT), VecDeque::new(), 0);
    for _ in 0..200 {
        for _ in 0..fifo.random.u32(..8) {
            held.push_back(fifo.random.u32(..));
            fifo.set("w_data", held[held.len() - 1]).pulse("w_push");
        }
        (0..6).for_each(|_| _ = fifo.tick().tick_on("r_clock"));
        assert_eq!(
            fifo.all(["r_pushed", "w_popped"]),
            [popped + held.len() as u32, popped & !3]
        );
        while held.len() >= 4 {
            let more = fifo.random.u32(..4);
            assert_eq!(fifo.get("r_data"), held[0]);
            for (n, word) in held.drain(..=more as usize).enumerate() {
                assert_eq!(fifo.get(BEAT[n]), word);
            }
            fifo.set("more", more)
                .set("r_pop", true)
                .tick_on("r_clock")
                .set("r_pop", false);
            popped += more + 1;
        }
    }
}
