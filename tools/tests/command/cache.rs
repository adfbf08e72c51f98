//! Models are compiled when they are first needed, and kept.

use crate::TestDir;

const COMPILING: &str = "compiling a model of lart-mini";

/// With a cache of its own, and `run NAME` for a capture into `NAME.raw`.
fn in_cache(script: &str) -> String {
    format!(
        "export XDG_CACHE_HOME=$PWD/cache; C=cache/lartvio; A=\"capture $M in.png --design lart-mini\"
        run() {{ lartvio $A -o $1.raw; }}; {script}"
    )
}

fn dir() -> TestDir {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    dir
}

#[test]
fn a_missing_or_failing_tool_is_named_and_leaves_nothing_behind() {
    let dir = dir();
    for (tools, words) in [
        ("VERILATOR=/nowhere", "apt-get install verilator"),
        ("PATH=/nowhere", "apt-get install verilator"),
        (
            "CXX=/nowhere",
            "`/nowhere` was not found; install one with `apt-get install g++`",
        ),
    ] {
        dir.refuses(&in_cache(&format!("{tools} run a")), words);
    }
    assert_eq!(dir.names(), ["in.png"]);
    let (status, log) = dir.try_sh(&in_cache("CXX='c++ -include /nowhere.h' run a"));
    assert!(
        status == 2 && log.contains("failed on the model") && log.contains("nowhere.h"),
        "{log}"
    );
    assert_eq!(dir.sh(&in_cache("ls $C | grep -v lock || true")), "");
    // These need no model.
    dir.sh(&in_cache(
        "PATH=/nowhere; lartvio emit -o rtl; lartvio designs",
    ));
}

#[test]
#[ignore = "long: make test-all"]
fn two_runs_at_once_compile_once_and_a_damaged_entry_is_made_again() {
    let dir = dir();
    let compiles = |script: &str| dir.sh(&in_cache(script)).matches(COMPILING).count();
    assert_eq!(compiles("run a & run b; wait $!; cmp a.raw b.raw"), 1);
    assert_eq!(compiles("run b"), 0);
    for damage in [
        "truncate -s 5000 $C/*.so $C/*.o",
        "printf wrong | dd of=$(ls $C/*.so) bs=1 seek=70000 conv=notrunc",
        "F=$(ls $C/*.so); rm $F; mkdir $F",
    ] {
        assert_eq!(
            compiles(&format!("{damage}; run b; cmp a.raw b.raw; run b")),
            1,
            "{damage}"
        );
    }
    // The tools' versions are part of the key.
    let other = "printf '#!/bin/sh\\n[ \"$1\" = --version ] && echo 99 || exec c++ \"$@\"\\n' > other; chmod +x other";
    assert_eq!(compiles(&format!("{other}; CXX=$PWD/other run b")), 1);
}

#[test]
#[ignore = "long: make test-all"]
fn a_build_that_is_interrupted_or_killed_does_no_harm() {
    let dir = dir();
    let stop = |signal: &str| {
        let script = format!(
            "set -m; \"$LARTVIO\" $A -o a.raw & until ls $C/*.so.work-*/*/*.cc &>/dev/null; do sleep 0.1; done; kill {signal}$!; wait $!"
        );
        dir.try_sh(&in_cache(&script))
    };
    // Ctrl-C goes to the whole group, and a supervisor's signal to the command alone.
    for signal in ["-INT -- -", "-TERM "] {
        let (status, log) = stop(signal);
        assert!(status == 130 && !log.contains("error"), "{log}");
        assert_eq!(
            dir.sh(&in_cache(
                "ls -A . $C | grep -E 'work|so$|raw|^.lartvio' || true"
            )),
            ""
        );
    }
    assert_eq!(stop("-KILL -- -").0, 137);
    let log = dir.sh(&in_cache("run a; ls $C"));
    assert!(
        log.contains(COMPILING) && !log.contains("work") && dir.read("a.raw").len() == 3 * 96 * 32,
        "{log}"
    );
}

#[test]
#[ignore = "long: make test-all"]
fn a_cache_that_cannot_be_written_is_named_and_what_it_holds_is_still_used() {
    let dir = dir();
    // Root may write anywhere, so a file stands where the folder should.
    let log = dir.sh(&in_cache("mkdir cache; touch $C; if run a; then false; fi"));
    assert!(
        log.contains("cannot write to the cache") && log.contains("XDG_CACHE_HOME"),
        "{log}"
    );
    // What is there is used without writing, not even a lock.
    let log = dir.sh(&in_cache(
        "rm $C; run b 2>&-; rm $C/*.lock; chmod -R a-w cache; run b; chmod -R u+w cache; ls $C",
    ));
    assert!(!log.contains("compiling") && !log.contains("lock"), "{log}");
}
