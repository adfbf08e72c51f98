//! The converter's script player, and its I2C master.

use lartvio_converter::program::{Flag, Program, Switch};
use lartvio_testbench::{blocks::*, Block};
use std::time::Duration;

/// The clocks of a quarter of SCL's period in `I2C_MASTER`.
const QUARTER: u32 = 5;

/// Plays the chip, which answers with `answer` and stretches the third clock. Gives what happened while
/// SCL was high, as `S`, `P` and the bits, and the clocks that it all took.
fn transfer(
    master: &mut Block,
    [bits, answer, starts, stops]: [u32; 4],
    stretch: u32,
) -> (String, u32) {
    master
        .set_all(
            "transfer_",
            &[("bits", bits), ("starts", starts), ("stops", stops)],
        )
        .pulse("send")
        .scramble("transfer");
    let (mut heard, mut clocks, mut falls, mut held) = (String::new(), 0, 0, 0);
    let (mut scl, mut sda, mut steady) = (
        true,
        !master.high("sda_oe") && master.high("sda_in"),
        QUARTER,
    );
    while master.high("is_busy") {
        let is_held = falls == 3 && !master.high("scl_oe") && held < stretch;
        held += u32::from(is_held);
        let scl_now = !master.high("scl_oe") && !is_held;
        falls += u32::from(scl && !scl_now);
        let place = falls.wrapping_sub(1 + starts);
        let released = place > 8 || answer >> (8 - place) & 1 == 1;
        let sda_now = !master.high("sda_oe") && (released || (falls == 0 && sda));
        match (scl, scl_now) {
            (true, true) if sda != sda_now && falls > 0 => {
                heard.push(if sda_now { 'P' } else { 'S' })
            }
            (false, true) if place < 9 => heard.push(if sda_now { '1' } else { '0' }),
            _ => {}
        }
        assert!(scl == scl_now || steady >= QUARTER - 3);
        steady = if scl == scl_now { steady + 1 } else { 0 };
        (scl, sda) = (scl_now, sda_now);
        master.set("scl_in", scl).set("sda_in", sda).tick();
        clocks += 1;
    }
    if stops == 1 && !heard.ends_with('P') && !master.high("sda_oe") {
        heard.push('P');
    }
    (heard, clocks)
}

#[test]
fn the_i2c_master_sends_nine_bits_hears_the_wire_and_waits_for_a_stretched_clock() {
    let mut master = Block::new(&I2C_MASTER, 1);
    for round in 0..40 {
        if round % 8 == 0 {
            master
                .abuse()
                .set("scl_in", true)
                .set("sda_in", true)
                .pulse("reset")
                .ticks(3);
            assert_eq!(master.all(["is_busy", "scl_oe", "sda_oe"]), [0; 3]);
        }
        let [bits, answer] = [(); 2].map(|()| master.random.u32(..512));
        let (starts, stops, stretch) = (round & 1, round >> 1 & 1, 100 * (round >> 2 & 1));
        let (heard, clocks) = transfer(&mut master, [bits, answer, starts, stops], stretch);
        assert_eq!(
            heard,
            format!(
                "{}{:09b}{}",
                ["", "S"][starts as usize],
                bits & answer,
                ["", "P"][stops as usize]
            )
        );
        assert_eq!(master.get("heard"), bits & answer);
        assert!(
            clocks.abs_diff(QUARTER * (36 + 6 * (starts + stops)) + stretch)
                <= QUARTER * u32::from(stretch > 0)
        );
    }
    // A chip that never lets go costs 1,000 half periods.
    let (_, clocks) = transfer(&mut master, [0, 0, 0, 0], 2_010 * QUARTER);
    assert!((2_036 * QUARTER..2_050 * QUARTER).contains(&clocks));
}

/// The clock of each register write, with its offset and its value.
fn writes(player: &mut Block, clocks: u32) -> Vec<[u32; 3]> {
    let mut write = |clock| {
        let [is_active, writes, index, data] = player.tick().all([
            "access_active",
            "access_write",
            "access_index",
            "access_data",
        ]);
        (is_active & writes == 1).then_some([clock, 4 * index, data])
    };
    (0..clocks).filter_map(&mut write).collect()
}

#[test]
fn the_player_writes_waits_sets_its_switches_and_jumps_on_each_condition() {
    let switches = [
        Switch::Job,
        Switch::Raster,
        Switch::Profile,
        Switch::Answers,
        Switch::TestCard,
    ];
    let mut program = Program::default();
    program.write(&[(0x100, 7), (0x104, !0), (0xFFC, 9)]);
    program.wait(Duration::from_micros(30));
    program.write(&[(0x10, 1)]);
    program.forget(Flag::Field);
    let idle = program.here();
    program.jump_if(Flag::Field, false, idle);
    program.forget(Flag::Field);
    program.set(&switches[..3], false);
    for (flag, switch) in [Flag::Bottom, Flag::Progressive, Flag::OtherRate]
        .into_iter()
        .zip(switches)
    {
        let skip = program.label();
        program.jump_if(flag, false, skip);
        program.set(&[switch], true);
        program.place(skip);
    }
    program.invert(Switch::Answers);
    program.jump_if(Flag::Switch(Switch::Answers), true, idle);
    program.invert(Switch::TestCard);
    program.jump(idle);
    let mut player = Block::new(player(program.assemble(), 10_000_000), 1);
    for _ in 0..3 {
        player.abuse().pulse("reset");
        let all = writes(&mut player, 500);
        assert_eq!(
            Vec::from_iter(all.iter().map(|one| [one[1], one[2]])),
            [[0x100, 7], [0x104, !0], [0xFFC, 9], [0x10, 1]]
        );
        assert!(all[1][0] - all[0][0] == 4 && (300..340).contains(&(all[3][0] - all[2][0])));
        let mut shown = [0; 5];
        for field in 1..=9 {
            let names = ["job", "raster", "profile", "answers", "test_card"]
                .map(|name| format!("switches_{name}"));
            player.scramble("conditions_is").ticks(60);
            assert_eq!(names.map(|name| player.get(&name)), shown);
            let [bottom, progressive, other] = player.all([
                "conditions_is_bottom",
                "conditions_is_progressive",
                "conditions_is_other_rate",
            ]);
            assert_eq!(writes(player.set("conditions_fields", field), 70).len(), 0);
            shown = [bottom, progressive, other, field % 2, field / 2 % 2];
        }
    }
}
