//! The second promise: what a release wrote still opens, whole.
//!
//! `written-by/RELEASE/` holds its files, and `shown.sums` the checksums of what it made of each.

use crate::Desk;
use serde_json::Value;
use std::mem::discriminant;

const FILES: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/command/written-by/9090b88"
);

#[test]
fn frame_buffers_frames_and_pin_recordings_give_the_pictures_that_they_gave() {
    let sums = Desk::new().sh(&format!(
        "cp {FILES:?}/* .; exec 2>&-
        for raw in *.raw; do lartvio display $M $raw --format ${{raw%.raw}} --size 24x8 -o ${{raw%.raw}}.out.uyvy; done
        lartvio loopback $M frames.uyvy -o frames.out.uyvy
        lartvio capture pins.656 --format uyvy -o pins.out.uyvy
        LC_ALL=C; cksum *.out.uyvy"
    ));
    assert_eq!(
        sums,
        std::fs::read_to_string(format!("{FILES}/shown.sums")).unwrap()
    );
}

#[test]
fn reports_keep_every_key_and_its_type() {
    let desk = Desk::new();
    desk.sh("lartvio loopback $M --report loopback.json; lartvio fifo --report fifo.json");
    for name in ["loopback.json", "fifo.json"] {
        let old: Value =
            serde_json::from_slice(&std::fs::read(format!("{FILES}/{name}")).unwrap()).unwrap();
        let (old, new) = (old.as_object().unwrap(), desk.report(name));
        assert!(old.len() > 4);
        for (key, value) in old {
            assert_eq!(discriminant(&new[key]), discriminant(value), "{key}");
        }
    }
}
