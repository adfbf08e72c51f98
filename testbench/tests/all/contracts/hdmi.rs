//! HDMI's sound, its error correction and its islands' timing.

use lartvio_testbench::{blocks::*, Block};

/// The levels of BCK, LRCK and the data, for each half of a bit. Each word is at the top of its 32 bits.
fn i2s(pairs: &[[u32; 2]], bits: u32) -> impl Iterator<Item = [bool; 3]> + '_ {
    let words = pairs.iter().flatten().enumerate();
    let each = words.flat_map(move |(n, word)| {
        (0..bits).map(move |bit| [(n % 2 == 1) != (bit + 1 == bits), word << bit >> 31 == 1])
    });
    each.flat_map(|[lrck, data]| [false, true].map(|bck| [bck, lrck, data]))
}

fn drive(block: &mut Block, [bck, lrck, data]: [bool; 3]) -> &mut Block {
    block
        .set("i2s_bck", bck)
        .set("i2s_lrck", lrck)
        .set("i2s_data", data)
}

#[test]
fn the_i2s_receiver_gives_each_words_first_24_bits_with_zeros_below_a_shorter_one() {
    let mut receiver = Block::new(&I2S_RECEIVER, 1);
    for bits in [16, 20, 23, 24, 25, 32] {
        let pairs = Vec::from_iter(
            (0..12).map(|_| [(); 2].map(|()| receiver.random.u32(..) & !0 << (32 - bits))),
        );
        let (mut words, mut frames) = (Vec::new(), 0);
        receiver.abuse();
        for levels in i2s(&pairs, bits) {
            for _ in 0..256_u32.div_ceil(2 * bits).max(4) {
                frames += drive(&mut receiver, levels).tick().get("frame_begins");
                words.extend(
                    receiver
                        .high("valid")
                        .then(|| receiver.all(["is_right", "word", "parity"])),
                );
            }
        }
        let due = pairs[2..11].iter().flat_map(|pair| {
            [0, 1].map(|side| {
                [
                    side,
                    pair[side as usize] >> 8,
                    (pair[side as usize] >> 8).count_ones() % 2,
                ]
            })
        });
        let due = Vec::from_iter(due);
        assert!(
            words.windows(due.len()).any(|run| run == due) && (11..=13).contains(&frames),
            "{bits} bits"
        );
    }
}

#[test]
fn the_rate_is_told_by_a_samples_length_and_cts_counts_the_clocks_of_n_over_128_samples() {
    // At 25 MHz, 2 us are 50 clocks.
    let mut meter = Block::new(&SAMPLE_RATE, 1);
    let mut last_known = 0;
    for (hz, rate, n) in [
        (48_000, 1, 6_144),
        (96_000, 0, 0),
        (44_100, 2, 6_272),
        (32_000, 3, 4_096),
        (38_000, 0, 0),
        (22_050, 0, 0),
        (48_100, 1, 6_144),
    ] {
        let period = 25_000_000 / hz;
        let mut counts = Vec::new();
        if hz == 32_000 {
            meter.abuse().pulse("reset");
        }
        meter.set("tick_clocks", 49_u32);
        for clock in 0..110 * period {
            let has_cts = meter.high("has_cts");
            meter.set("frame_begins", clock % period == 0).tick();
            counts.extend(has_cts.then(|| meter.get("cts")));
        }
        last_known = if rate > 0 { rate } else { last_known };
        assert_eq!(
            meter.all(["is_known", "rate"]),
            [(rate > 0).into(), last_known],
            "{hz} Hz"
        );
        assert!(counts.len() >= 2 * usize::from(rate > 0) && (rate > 0 || counts.is_empty()));
        assert!(
            counts.iter().all(|cts| *cts == n / 128 * period),
            "{counts:?}"
        );
    }
    assert!(meter
        .until("is_known", false, 900)
        .is_some_and(|clocks| (clocks + 519).abs_diff(800) < 8));
}

#[test]
fn the_audio_queue_gives_pairs_in_order_with_iec_60958s_status_and_drops_those_of_no_rate() {
    let mut queue = Block::new(&AUDIO_QUEUE, 1);
    // The clock is 24.576 MHz. The status is consumer PCM, free to copy, with the rate and 24 bits.
    for (half_bit, status) in [
        (4, Some([4, 0, 0, 2, 11])),
        (6, Some([4, 0, 0, 3, 11])),
        (5, None),
    ] {
        queue
            .abuse()
            .set("tick_clocks", 48_u32)
            .ticks(40)
            .pulse("reset");
        let pairs = Vec::from_iter(
            (0..if half_bit == 4 { 220 } else { 60 })
                .map(|_| [(); 2].map(|()| queue.random.u32(..) << 8)),
        );
        let mut taken = Vec::new();
        for (n, levels) in i2s(&pairs, 32).enumerate() {
            drive(&mut queue, levels);
            // Six pairs wait, and are then taken.
            if n / 128 % 7 != 6 || n % 2 == 1 || !queue.high("has_pair") {
                queue.ticks(half_bit);
                continue;
            }
            let [left, right] = [false, true].map(|side| {
                queue
                    .set("wants_right", side)
                    .ticks(2)
                    .all(["sample", "parity"])
            });
            assert!([left, right]
                .iter()
                .all(|[sample, parity]| sample.count_ones() % 2 == *parity));
            taken.push((
                [left[0] << 8, right[0] << 8],
                queue.all(["begins_block", "status"]),
            ));
            queue.pulse("pop").ticks(half_bit.saturating_sub(5));
        }
        let Some(status) = status else {
            assert_eq!(taken, []);
            continue;
        };
        let first = pairs.iter().position(|pair| *pair == taken[0].0).unwrap();
        assert!(first <= 2 && taken.len() + 9 > pairs.len());
        for (n, (pair, flags)) in taken.iter().enumerate() {
            let bit = status
                .get(n % 192 / 8)
                .map_or(0, |byte| byte >> (n % 8) & 1);
            assert_eq!(
                (*pair, *flags),
                (pairs[first + n], [(n % 192 == 0).into(), bit]),
                "pair {n}"
            );
        }
    }
}

#[test]
fn each_coded_block_is_its_data_and_then_a_byte_that_makes_it_a_multiple_of_the_polynomial() {
    for (model, width, bits) in [(&BCH_ENCODER, 1, 24), (&BCH_ENCODER_2, 2, 56)] {
        let mut encoder = Block::new(model, 1);
        encoder.abuse().ticks(8);
        for _ in 0..50 {
            let (data, mut coded) = (encoder.random.u64(..1 << bits), 0);
            for at in (0..bits + 8).step_by(width) {
                encoder
                    .set("is_data", at < bits)
                    .set("data", (data >> at) as u32)
                    .tick();
                coded |= u64::from(encoder.get("coded") & ((1 << width) - 1)) << at;
            }
            // Long division, with the first bit as the highest power.
            let remainder = (0..bits + 8).fold(0, |rest, at| {
                let rest = rest << 1 | coded >> at & 1;
                rest ^ (0b1_1100_0001 * (rest >> 8))
            });
            assert_eq!((coded % (1 << bits), remainder), (data, 0));
        }
    }
}

#[test]
fn an_island_is_a_preamble_guard_bands_and_as_many_packets_as_are_due_and_fit() {
    let mut island = Block::new(&ISLAND_TIMING, 1);
    for (due, most) in (0..=8).flat_map(|due| [0, 1, 2, 7].map(|most| (due, most))) {
        island
            .abuse()
            .set("most_packets", most)
            .set("is_due", due > 0)
            .pulse("reset")
            .ticks(3)
            .pulse("blanking_ahead");
        let (packets, mut begun) = (most.min(due), 0);
        // Eleven pixels and four control words come first.
        let (first, end) = (15 + 8 + 2, 15 + 8 + 2 + 32 * packets);
        for clock in 1..300 {
            let has = |span: std::ops::Range<u32>| u32::from(packets > 0 && span.contains(&clock));
            let follows = has(first - 1..end - 1) * u32::from((clock + 1) % 32 == first);
            assert_eq!(
                island.all([
                    "in_preamble",
                    "in_guard",
                    "in_packet",
                    "opens",
                    "packet_follows"
                ]),
                [
                    has(15..23),
                    has(23..first) | has(end..end + 2),
                    has(first..end),
                    has(first..first + 1),
                    follows
                ],
                "clock {clock}"
            );
            assert!(has(first..end) == 0 || island.get("place") == (clock - first) % 32);
            begun += follows;
            island.set("is_due", begun < due).tick();
        }
    }
}

#[test]
fn video_has_eight_clocks_of_preamble_and_two_of_guard_band_unless_no_packets_are_allowed() {
    const GUARD: [u32; 3] = [0b10_1100_1100, 0b01_0011_0011, 0b10_1100_1100];
    // When the first pixel is at the encoders' inputs.
    const FIRST: u32 = 30;
    let mut periods = Block::new(&HDMI_PERIODS, 1);
    for (packets, repeats) in [(0_u32, false), (2, false), (2, true)] {
        periods
            .set("ISLAND_PACKETS", packets)
            .set("PIXEL_REPETITION", repeats);
        periods.set("reset", true).ticks(20).set("reset", false);
        let is_pixel = |clock: u32| (FIRST..FIRST + 20).contains(&clock);
        let mut coded = [0; 3];
        for clock in 0..80 {
            periods.set("enable_ahead", is_pixel(clock + 11));
            let in_preamble = packets > 0 && (FIRST - 10..FIRST - 2).contains(&clock);
            let controls = periods.all(["controls_1", "controls_2"]);
            assert_eq!(controls, [in_preamble.into(), 0], "{clock}");
            let is_first_of_two = repeats && is_pixel(clock) && (clock - FIRST).is_multiple_of(2);
            assert_eq!(periods.high("repeats_pixel"), is_first_of_two, "{clock}");
            // The encoders take five clocks, and this block one.
            let in_guard = packets > 0 && (FIRST + 4..FIRST + 6).contains(&clock);
            let words = periods.all(["words_0", "words_1", "words_2"]);
            assert!(
                clock == 0 || words == if in_guard { GUARD } else { coded },
                "{clock}"
            );
            coded = periods
                .scramble("coded")
                .all(["coded_0", "coded_1", "coded_2"]);
            periods.tick();
        }
    }
}
