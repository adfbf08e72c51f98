//! One program for all the parsers, since building with sanitizers takes long. `PARSER` names one.

#![no_main]

use lartvio_testbench::parsers::{Check, ALL};
use std::sync::LazyLock;

static CHECK: LazyLock<Check> = LazyLock::new(|| {
    let name = std::env::var("PARSER").unwrap_or_default();
    let found = ALL.iter().find(|(own, _)| *own == name);
    found
        .expect("PARSER must name a folder of testbench/fuzz/inputs")
        .1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| CHECK(bytes));
