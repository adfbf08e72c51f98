//! The TMDS encoder, alone.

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
