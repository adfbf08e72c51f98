//! The soak of a converter, which has no memory and no driver.

use super::Tally;
use crate::converter::{locked, Seen, FIELD};
use lartvio_hdl::Design;
use lartvio_sim::{time_of, Fault, Time, US};

/// Gives the fault and how long it lasts.
fn any_fault(random: &mut fastrand::Rng, field: Time) -> (Fault, Time) {
    let time = random.u64(US..3 * field);
    match random.u8(..16) {
        0 => (Fault::DropBytes(random.u32(1..100)), 0),
        1 => (Fault::AddBytes(random.u32(1..100)), 0),
        2 => (Fault::DropLines(random.u32(1..20)), 0),
        3 => (Fault::AddLines(random.u32(1..20)), field),
        4 => (Fault::DropField, field),
        5 => (Fault::RepeatField, 2 * field),
        6 => (Fault::Noise(time), time),
        7 => (Fault::SignalLoss(time), time),
        8 => (Fault::SourceClockStop(time), time),
        9 => (Fault::FlipXy(random.u8(1..)), 0),
        10 => (Fault::EncoderClockStop(time), time),
        11 => (Fault::OtherStandard(2), 6 * field),
        12 => (Fault::Glitch("dec_data", random.u32(1..256)), 0),
        13 => (
            Fault::Glitch(["rx_de", "rx_vsync", "rx_clock"][random.usize(..3)], 1),
            0,
        ),
        14 => (Fault::Unplug(time), time + field),
        _ => (Fault::Glitch(["dec_clock", "clk"][random.usize(..2)], 1), 0),
    }
}

/// After each fault, five fields must be right and in turn, from the fourth on.
pub fn run(design: &Design, seed: u64, faults: usize, tally: &mut Tally) {
    let field = design
        .converter
        .capture
        .mode
        .map_or(FIELD, |mode| time_of(mode.frame_time()));
    let mut random = fastrand::Rng::with_seed(seed);
    let mut bench = locked(design, Some(random.i32(-5_000..5_000)));
    let is_decoder = design.source_kind().kind().is_decoder();
    let is_possible = |(fault, _): &(Fault, Time)| match fault {
        Fault::Glitch(pin, _) => pin.starts_with("dec_") == is_decoder || *pin == "clk",
        _ => fault.can_happen_to(design),
    };
    let drawn = Vec::from_iter(
        std::iter::repeat_with(|| any_fault(&mut random, field))
            .filter(is_possible)
            .take(faults),
    );
    for (fault, time) in drawn {
        let at = bench.board.now() + random.u64(..2 * field);
        bench.board.inject(at, fault);
        // A decoder is asked for its lock once a millisecond, which is nothing beside a real field.
        let asking = 1_200 * US * Time::from(is_decoder && matches!(fault, Fault::SignalLoss(_)));
        let (right_by, mut due, mut right) = (at + time + asking + 4 * field, None::<Seen>, 0);
        while right < 5 {
            let frame = bench.frame();
            // From the last frame that begins within the four fields.
            if frame.began.unwrap() + field * 11 / 10 > right_by {
                let (seen, what) = (
                    bench.identify(&frame, due),
                    format!("{fault:?}, seed {seed}"),
                );
                assert!(
                    seen.is_some() && (due.is_none() || seen == due),
                    "{seen:?} for {due:?} after {what}"
                );
                assert!(
                    right > 0 || frame.began.unwrap() < right_by,
                    "late after {what}"
                );
                assert!(right < 4 || frame.is_locked, "no lock after {what}");
                (due, right) = (seen.map(Seen::next), right + 1);
            }
        }
        tally.faults += 1;
        tally.good += right;
    }
}
