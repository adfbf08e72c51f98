//! The EDO master and the static bank, clock by clock.

use lartvio_dma_master::EdoTiming;
use lartvio_testbench::{blocks::*, Block};

/// The pins on one clock of a tenure, and what the channel is told.
#[derive(Clone, Copy, Default)]
struct Step {
    a: u32,
    ras: bool,
    cas: bool,
    /// nWE or nOE.
    strobe: bool,
    take: bool,
    word: bool,
}

/// From driving the pins until floating them.
fn tenure(timing: EdoTiming, byte_address: u32, words: u32) -> Vec<Step> {
    let row = Step {
        a: byte_address & 0x3FF_FFFC,
        strobe: true,
        ..Step::default()
    };
    let column = |n: u32| {
        let columns =
            (byte_address >> 21 & 7) << 18 | ((byte_address / 4 + n.min(words - 1)) & 255) << 10;
        Step {
            a: row.a & !0x1F_FC00 | columns,
            ras: true,
            ..row
        }
    };
    let mut steps = vec![row; timing.row_setup as usize];
    steps[0].take = true;
    steps.extend((0..timing.row_hold).map(|_| Step { ras: true, ..row }));
    steps.extend((0..timing.column_setup).map(|_| column(0)));
    for n in 0..words {
        steps.push(Step {
            cas: true,
            word: n > 0,
            ..column(n)
        });
        steps.extend((2..timing.word).map(|_| column(n)));
        steps.last_mut().unwrap().take = n + 1 < words;
        steps.push(column(n + 1));
    }
    steps.extend((0..timing.precharge).map(|n| Step {
        a: column(words).a,
        word: n == 0,
        ..Step::default()
    }));
    steps
}

/// Gives it a clock, and says whether it answered accept, word and done on that edge.
fn replies(master: &mut Block, owner: u32) -> [u32; 3] {
    let [accept, word, done, reader] = master.all([
        "answers_accept",
        "answers_word",
        "answers_read_done",
        "answers_reader",
    ]);
    assert_eq!(
        master.all([
            "answers_read_error",
            "answers_write_done",
            "answers_write_error"
        ]),
        [0; 3]
    );
    assert!(word + done == 0 || reader == owner);
    master.tick();
    [accept, word, done]
}

/// For some clocks it stays off the bus, with MBREQ at this level.
fn stays_off(master: &mut Block, mbreq: u32, clocks: u32) {
    for _ in 0..clocks {
        assert_eq!(replies(master, 0), [0; 3]);
        assert_eq!(
            master.all(["mbreq", "drive", "drive_data", "answers_take"]),
            [mbreq, 0, 0, 0]
        );
    }
}

#[test]
fn a_tenure_takes_exactly_the_clocks_of_its_timing_for_any_burst() {
    let mut master = Block::new(&MASTER, 1);
    master.set("reset_n", true).tick();
    for round in 0..300 {
        master
            .scramble("burst")
            .scramble("owner")
            .scramble("slow")
            .set("burst_valid", false);
        let length = master.get("burst_length") >> (round % 9);
        stays_off(master.set("burst_length", length), 0, round % 3);
        let [address, write, owner, slow] =
            master.all(["burst_address", "burst_write", "owner", "slow"]);
        stays_off(master.set("burst_valid", true), 1, 1);
        stays_off(
            master.scramble("burst").scramble("owner").scramble("slow"),
            1,
            round % 4,
        );
        stays_off(master.pulse("mbgnt"), 1, 1 + round % 5);
        stays_off(master.set("mbgnt", true), 1, 3);

        let timing = [EdoTiming::fast(), EdoTiming::slow()][slow as usize];
        for (n, step) in tenure(timing, address << 2, length + 1)
            .into_iter()
            .enumerate()
        {
            let [ras, cas, strobe, take, word] =
                [step.ras, step.cas, step.strobe, step.take, step.word].map(u32::from);
            assert_eq!(
                replies(&mut master, owner),
                [(n == 0).into(), word * (1 - write), 0]
            );
            assert_eq!(
                master.all([
                    "mbreq",
                    "drive",
                    "drive_data",
                    "a",
                    "nras",
                    "ncas",
                    "nwe",
                    "noe",
                    "answers_take"
                ]),
                [
                    1,
                    1,
                    write,
                    step.a,
                    15 ^ ras << (address >> 25 & 1),
                    1 - cas,
                    1 - strobe * write,
                    1 - strobe * (1 - write),
                    take * write
                ],
                "round {round}, clock {n}"
            );
            assert!(take * write == 0 || master.get("answers_writer") == owner);
        }
        stays_off(&mut master, 1, 1);
        assert!(replies(&mut master, owner) == [0, 0, 1] && !master.high("mbreq"));
        // It asks again only when it has seen the grant go.
        stays_off(master.set("burst_valid", true).set("mbgnt", false), 0, 1);
        stays_off(master.set("mbgnt", true), 0, 6);
        stays_off(master.set("mbgnt", false), 0, 4);
    }
}

#[test]
fn either_reset_takes_the_master_off_the_bus_wherever_it_is_and_the_next_tenure_begins_cleanly() {
    let mut master = Block::new(&MASTER, 1);
    for moment in 0..80 {
        master
            .set("reset_n", true)
            .set("burst_valid", true)
            .set("burst_write", moment % 4 < 2);
        master
            .set("burst_length", 3_u32)
            .ticks(moment / 2 % 2)
            .set("mbgnt", true)
            .ticks(moment / 2);
        if moment % 2 == 0 {
            assert_eq!(
                master
                    .set("reset_n", false)
                    .all(["mbreq", "drive", "drive_data"]),
                [0; 3]
            );
        }
        master
            .set("mbgnt", true)
            .pulse("reset")
            .set("reset_n", true);
        assert_eq!(master.all(["mbreq", "drive", "drive_data"]), [0; 3]);
        assert!((0..3).all(|_| !master.set("burst_valid", false).tick().high("mbreq")));
        master
            .set("mbgnt", false)
            .ticks(5)
            .set("burst_valid", true)
            .tick()
            .set("mbgnt", true)
            .ticks(4);
        assert_eq!(master.all(["drive", "nras", "ncas"]), [1, 15, 1]);
        master.clear("burst").ticks(30).set("mbgnt", false).ticks(5);
        assert!(!master.high("mbreq"));
    }
}

/// Holds these strobes low for `clocks`, but for a glitch, and gives the clocks on which each of
/// active, write, answer and answered was high.
fn cycle(
    bank: &mut Block,
    low: &[&str],
    clocks: u32,
    glitch: Option<(&str, u32)>,
    step_at: u32,
) -> [Vec<u32>; 4] {
    let mut seen = [const { Vec::new() }; 4];
    bank.scramble("index").scramble("data");
    for clock in 1..clocks + 8 {
        for pin in ["ncs", "noe", "nwe"] {
            bank.set(
                pin,
                (low.contains(&pin) && clock <= clocks) == (glitch == Some((pin, clock))),
            );
        }
        let index = bank.get("index") ^ u32::from(clock == step_at) << bank.random.u32(..10);
        let levels = bank.set("index", index).tick().all([
            "access_active",
            "access_write",
            "answer",
            "answered",
        ]);
        for (seen, level) in seen.iter_mut().zip(levels) {
            seen.extend((level == 1).then_some(clock));
        }
        if levels[1] + levels[2] > 0 {
            assert_eq!(
                bank.all(["access_index", "access_data"]),
                bank.all(["index", "data"])
            );
        }
    }
    seen
}

#[test]
fn the_bank_writes_once_a_cycle_and_samples_once_an_address_whatever_glitches() {
    let mut bank = Block::new(&BANK, 1);
    cycle(&mut bank, &[], 10, None, 0);
    let (write, read, none) = (["ncs", "nwe"], ["ncs", "noe"], Vec::new);
    assert_eq!(
        cycle(&mut bank, &write, 6, None, 0),
        [(3..=8).collect(), vec![4], none(), none()]
    );
    assert_eq!(
        cycle(&mut bank, &read, 10, None, 0),
        [(3..=12).collect(), none(), vec![6], (6..=13).collect()]
    );
    for _ in 0..40 {
        assert_eq!(cycle(&mut bank, &read, 20, None, 11)[2], [6, 16]);
    }
    for (pin, at) in ["ncs", "noe", "nwe"]
        .into_iter()
        .flat_map(|pin| (2..12).map(move |at| (pin, at)))
    {
        let mut counts = |low: &[&str]| {
            let [_, writes, answers, _] = cycle(&mut bank, low, 12, Some((pin, at)), 0);
            [writes.len(), answers.len()]
        };
        assert_eq!(
            [counts(&write), counts(&read)],
            [[1, 0], [0, 1]],
            "{pin} {at}"
        );
        assert_eq!(
            [counts(&["ncs"]), counts(&["noe", "nwe"])],
            [[0, 0]; 2],
            "{pin} {at}"
        );
    }
}
