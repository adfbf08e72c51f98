//! Edges, statistics, planes, HSV, the key and the adjuster.

pub mod camera;
mod edges;
mod formats;

use fastrand::Rng;
use lartvio_sim::Setup;
use lartvio_testbench::soak::{self, Tally};
use lartvio_testbench::Language;
use lartvio_testbench::{processing, Rig};

fn television() -> Rig {
    Rig::new(Setup::for_design(&processing::television(), crate::MINI).unwrap())
}

#[test]
#[ignore = "long: make test-all"]
fn on_a_television_every_part_keeps_the_promise_through_drawn_faults() {
    let mut tally = Tally::default();
    for seed in 0..2 {
        soak::television(
            Language::Rust,
            &processing::television(),
            seed,
            &mut Rng::with_seed(seed),
            &mut tally,
        );
    }
    assert!(tally.good > 100 && tally.damaged > 10, "{tally:?}");
}

#[test]
#[ignore = "long: make test-all"]
fn keyed_video_follows_its_source_with_no_host() {
    let mut tally = Tally::default();
    soak::keyed::run(
        Language::Rust,
        &processing::television(),
        &mut Rng::with_seed(1),
        &mut tally,
    );
    assert!(tally.shown > 20, "{tally:?}");
}

#[test]
#[ignore = "long: make test-all"]
fn processing_and_keyed_video_survive_faults_on_a_monitor_and_between_streams() {
    for design in [processing::monitor(), processing::streams()] {
        let mut tally = Tally::default();
        for seed in 0..3 {
            soak::screens::run(
                Language::Rust,
                &design,
                &mut Rng::with_seed(seed),
                &mut tally,
            );
            soak::keyed::run(
                Language::Rust,
                &design,
                &mut Rng::with_seed(seed),
                &mut tally,
            );
        }
        assert!(tally.good > 100 && tally.damaged > 10, "{tally:?}");
    }
}
