//! Today's first picture and simulated frame, beside those of the first release.

use crate::row;
use lartvio_testbench::{folder_with, run};
use std::path::Path;
use std::time::Instant;

const RELEASE: &str = "9090b88";
const ROUNDS: usize = 9;

/// Runs a command of the shell in a copy of the sources, whose cache and build are its own.
fn in_copy(copy: &Path, command: &str) -> String {
    let script =
        format!("export XDG_CACHE_HOME=$PWD/cache; unset CARGO_TARGET_DIR MAKEFLAGS; {command}");
    run(copy, "sh", &["-ec", &script])
}

/// Fills `copy` with what `pack` gives as a tar file, and times `make demo` there.
fn demo_seconds(copy: &Path, pack: &str) -> f64 {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    in_copy(
        copy,
        &format!("(cd '{root}' && {pack}) | tar -x; cargo fetch --locked"),
    );
    let began = Instant::now();
    in_copy(copy, "make demo");
    began.elapsed().as_secs_f64()
}

fn frame_seconds(copy: &Path, program: &Path) -> f64 {
    let program = program.display();
    let command = format!("'{program}' loopback --frames 3 -o out.uyvy --report - 2>&-");
    let report: serde_json::Value =
        serde_json::from_str(&in_copy(copy, &command)).expect("a report");
    let figure = |key: &str| report[key].as_f64().expect("a time");
    0.04 * figure("wall_ms") / figure("simulated_ms")
}

pub fn compare() {
    let (old, new) = (folder_with(&[]), folder_with(&[]));
    let then = demo_seconds(old.path(), &format!("git archive {RELEASE}"));
    let now = demo_seconds(new.path(), "git ls-files -z | tar -c --null -T -");
    row(
        &format!("`make demo` from nothing, against {RELEASE}"),
        "at most 0.45",
        format!("{:.2}: {now:.0} s against {then:.0} s", now / then),
        now <= 0.45 * then,
    );
    // Both are of the profile `dev`, which today's demo is not.
    let ours = std::env::current_exe()
        .expect("our path")
        .with_file_name("../lartvio");
    // They take turns, so that a machine whose speed drifts treats both alike.
    let (mut then, mut now) = (f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        then = then.min(frame_seconds(old.path(), "target/debug/lartvio".as_ref()));
        now = now.min(frame_seconds(new.path(), &ours));
    }
    row(
        &format!("A PAL frame in the command, against {RELEASE}"),
        "aim: 0.7",
        format!("{:.2}: {now:.2} s against {then:.2} s", now / then),
        now <= 0.7 * then,
    );
}
