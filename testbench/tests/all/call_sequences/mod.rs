//! Random calls and faults on both drivers, against a small model of what `docs/driver.md` promises.

mod model;

use crate::seeded;
use lartvio_host::chips::Input;
use lartvio_sim::{Fault, MS, US};
use lartvio_testbench::Language;
use model::run;
use model::Call;
use proptest::prelude::*;
use proptest::sample::select;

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
    proptest!(config, |(design in design, sessions in sessions)| {
        for language in Language::BOTH {
            run(language, design, sessions.clone());
        }
    });
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn any_calls_and_faults_keep_the_manuals_promises() {
    check(4);
}

#[test]
#[ignore = "long: make test-all"]
fn many_calls_and_faults_keep_the_manuals_promises() {
    check(30);
}
