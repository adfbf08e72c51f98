//! One program, so that all the tests share the cores and the netlists.

// Tests start in the order of their names. With the longest first, no core idles at the end.
#[path = "synthesis.rs"]
mod a_synthesis;
mod analogue;
mod area;
mod axi;
mod blocks;
mod broadcast;
mod c_driver;
mod call_sequences;
mod camera;
mod capture;
mod channels;
mod checkers;
mod chips;
mod composite;
mod contracts;
mod converter;
mod decoders;
mod display;
mod driver;
mod driver_state;
mod edid;
mod emitter;
mod faults;
mod following;
mod full_size;
mod glitches;
mod host_faults;
mod keep;
mod lcd;
mod litex;
mod mixtures;
mod pages;
mod parsers;
mod parts;
mod pin_timing;
mod processing;
mod proofs;
mod registers;
mod resets;
mod screens;
mod sizing;
mod slots;
mod streams;
mod tapes;
mod time;
mod waves;

use lartvio_host::Standard;
use proptest::test_runner::{Config, RngSeed};

const MINI: Standard = Standard::Miniature;

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2002),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The designs that take BT.656 and have a display, which the fault tests run on.
fn full_designs() -> impl Iterator<Item = lartvio_sim::Setup> {
    let full = lartvio_hdl::Design::all()
        .into_iter()
        .filter(|d| ["lart", "axi"].contains(&d.name));
    full.map(|design| lartvio_sim::Setup::of(design.name, MINI).unwrap())
}

/// Those, and the lean one, for the faults that need no display.
fn capturing_designs() -> impl Iterator<Item = lartvio_sim::Setup> {
    full_designs().chain([lartvio_sim::Setup::of("lart-mini", MINI).unwrap()])
}
