//! Random calls and faults, against a small model of what `docs/driver.md` promises.

mod model;

use crate::seeded;
use lartvio_host::chips::Input;
use lartvio_sim::{Fault, Time, MS, US};
use model::run;
use proptest::prelude::*;
use proptest::sample::select;

#[derive(Clone, Copy, Debug)]
enum Call {
    SetFormat(usize),
    On,
    Off,
    Sleep,
    Wake,
    /// A buffer that we hold, or a new one.
    Queue(usize),
    Dequeue,
    Reclaim,
    ReadFrame,
    HasSignal,
    SetInput(Input),
    DisplayOn,
    DisplayOff,
    Flip,
    Pass(Time),
    /// The stream stops, and 200 s of `service` calls go by.
    Idle,
    Suffer(Fault),
}

fn call() -> impl Strategy<Value = Call> {
    use Call::*;
    let faults = prop_oneof![
        2 => (2..4_u64).prop_map(|ms| Fault::WithholdBus(ms * MS)),
        2 => (1..3_u64).prop_map(|ms| Fault::SourceClockStop(ms * MS)),
        1 => (1..900_u64).prop_map(|us| Fault::SignalLoss(us * US)),
        1 => Just(Fault::Reset(0)),
    ];
    prop_oneof![
        4 => (0..4_usize).prop_map(SetFormat),
        4 => (0..6_usize).prop_map(Queue),
        14 => select(vec![On, Off, Off, Dequeue, Reclaim, ReadFrame, HasSignal]),
        4 => select(vec![Sleep, Wake, DisplayOn, DisplayOff, Flip, Flip, Idle]),
        1 => select(vec![Input::Ai11, Input::Ai11, Input::Ai21]).prop_map(SetInput),
        4 => (1..1_200_u64).prop_map(|us| Pass(us * US)),
        3 => faults.prop_map(Suffer),
    ]
}

fn check(cases: u32) {
    let design = select(vec!["lart", "lart-mini", "lart-paged", "axi"]);
    let sessions = prop::collection::vec(prop::collection::vec(call(), 0..70), 2);
    let config = ProptestConfig {
        max_shrink_time: 20_000,
        ..seeded(cases)
    };
    proptest!(config, |(design in design, sessions in sessions)| run(design, sessions));
}

#[test]
fn any_calls_and_faults_keep_the_manuals_promises() {
    check(10);
}

#[test]
#[ignore = "long: make test-all"]
fn many_more_do() {
    check(100);
}
