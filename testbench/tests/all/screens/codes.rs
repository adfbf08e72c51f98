//! The TMDS encoder and the serialisers, alone.

use lartvio_hdl::{Design, Sink};
use lartvio_sim::verilator::{Compiled, Model};
use lartvio_testbench::Block;
use std::collections::{BTreeMap, VecDeque};

/// DVI 1.0's flow chart. It gives the word, and moves the balance on.
fn encode(byte: u8, balance: &mut i32) -> u32 {
    let xnor = byte.count_ones() > 4 || (byte.count_ones() == 4 && byte & 1 == 0);
    let coded = (1..8).fold(byte & 1, |coded, n| {
        coded | ((coded >> (n - 1) ^ byte >> n ^ u8::from(xnor)) & 1) << n
    });
    let excess = 2 * coded.count_ones() as i32 - 8;
    let inverted = if *balance == 0 || excess == 0 {
        xnor
    } else {
        (*balance > 0) == (excess > 0)
    };
    let word = u32::from(if inverted { !coded } else { coded })
        | u32::from(!xnor) << 8
        | u32::from(inverted) << 9;
    *balance += 2 * word.count_ones() as i32 - 10;
    word
}

#[test]
fn the_encoder_gives_the_standards_word_for_every_byte_in_every_balance() {
    // The shortest run of bytes to each balance.
    let mut runs = BTreeMap::from([(0, Vec::new())]);
    for _ in 0..4 {
        for ((balance, run), byte) in runs
            .clone()
            .into_iter()
            .flat_map(|start| (0..=255).map(move |byte| (start.clone(), byte)))
        {
            let mut reached = balance;
            encode(byte, &mut reached);
            runs.entry(reached).or_insert([run, vec![byte]].concat());
        }
    }
    assert!(runs.keys().copied().eq((-8..=8).step_by(2)));

    let mut lane = Block::new(*lartvio_testbench::blocks::TMDS_ENCODER, 1);
    let mut due = VecDeque::from([None; 4]);
    let mut send = |lane: &mut Block, word: u32| {
        due.push_back(Some(word));
        let got = lane.tick().get("word");
        assert!(due.pop_front().unwrap().is_none_or(|word| word == got));
    };
    for (run, byte) in runs
        .values()
        .flat_map(|run| (0..=255).map(move |byte| (run, byte)))
    {
        let control = lane.scramble("").set("enable", false).get("control");
        send(&mut lane, [0x354, 0x0AB, 0x154, 0x2AB][control as usize]);
        // The bytes after it show the balance that it left.
        let (mut balance, after) = (0, [(); 4].map(|()| lane.random.u8(..)));
        for byte in run.iter().chain(&[byte]).chain(&after) {
            lane.scramble("control")
                .set("enable", true)
                .set("data", *byte);
            send(&mut lane, encode(*byte, &mut balance));
        }
    }
}

/// Runs a serialiser at its bit clock, with the pixel clock's edge `lag` half bit clocks behind,
/// and with `jitter` now and then one more. The receiver finds the words by the clock lane.
fn check_serialiser(
    model: &'static Compiled,
    [width, lanes, halves_a_bit]: [usize; 3],
    clock_word: u32,
    lag: usize,
    jitter: bool,
) {
    let (mut model, mut random) = (Model::new(model), fastrand::Rng::with_seed(lag as u64));
    let pins =
        |stem: &str| Vec::from_iter((0..lanes).map(|lane| model.pin(&format!("{stem}_{lane}"))));
    let (words, serial, [pixel_clock, bit_clock]) = (
        pins("word"),
        pins("serial"),
        ["pixel_clock", "bit_clock"].map(|name| model.pin(name)),
    );
    let (halves, mut sent, mut bits) = (width * halves_a_bit, Vec::new(), vec![Vec::new(); lanes]);
    let mut edge = lag;
    for half in 0..60 * halves {
        bit_clock.set(half % 2 == 0);
        model.eval();
        if half % halves_a_bit == 0 {
            bits.iter_mut()
                .zip(&serial)
                .for_each(|(bits, pin)| bits.push(pin.get()));
        }
        pixel_clock.set(half == edge);
        model.eval();
        if half == edge {
            let next = Vec::from_iter(
                (1..lanes)
                    .map(|_| random.u32(..1 << width))
                    .chain([clock_word]),
            );
            words
                .iter()
                .zip(&next)
                .for_each(|(pin, word)| pin.set(*word));
            sent.push(next);
            edge = lag + sent.len() * halves + usize::from(jitter && random.bool());
        }
    }
    let word = |lane: usize, at: usize| {
        bits[lane][at..at + width]
            .iter()
            .rev()
            .fold(0, |word, bit| word << 1 | bit)
    };
    // It may move its moment once, early on.
    let first = (12 * width..13 * width)
        .find(|at| word(lanes - 1, *at) == clock_word)
        .expect("a clock lane");
    let received = Vec::from_iter(
        (0..40).map(|n| Vec::from_iter((0..lanes).map(|lane| word(lane, first + n * width)))),
    );
    assert!(
        sent.windows(40).any(|run| run == received),
        "a lag of {lag}"
    );
}

#[test]
fn the_serialisers_send_each_word_from_bit_0_in_any_phase_of_their_clocks() {
    for (sink, shape, clock_word) in [
        (Sink::Dvi, [10, 4, 1], 0b00000_11111),
        (Sink::Lvds, [7, 5, 2], 0b110_0011),
    ] {
        let verilog = Design::axi()
            .with_sink(sink.part())
            .emit_serialiser("serialiser")
            .unwrap()
            .unwrap();
        let model = Compiled::of(verilog, "serialiser");
        for lag in 0..shape[0] * shape[2] {
            check_serialiser(model, shape, clock_word, lag, false);
            check_serialiser(model, shape, clock_word, lag, true);
        }
    }
}
