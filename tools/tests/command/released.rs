//! The second promise: what a release wrote still opens, whole.
//!
//! `golden/RELEASE/` holds its files, and as `shown.*` what it made of them.

use crate::TestDir;
use serde_json::Value;
use std::mem::discriminant;

const FILES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/golden");

#[test]
fn frame_buffers_frames_and_pin_recordings_give_the_pictures_that_they_gave() {
    let sums = TestDir::new().sh(&format!(
        "cp {FILES:?}/9090b88/* .; exec 2>&-
        for raw in *.raw; do lartvio display $M $raw --format ${{raw%.raw}} --size 24x8 -o ${{raw%.raw}}.out.uyvy; done
        lartvio loopback $M frames.uyvy -o frames.out.uyvy
        lartvio capture pins.656 --format uyvy -o pins.out.uyvy
        LC_ALL=C; cksum *.out.uyvy"
    ));
    assert_eq!(
        sums,
        std::fs::read_to_string(format!("{FILES}/9090b88/shown.sums")).unwrap()
    );
}

#[test]
fn reports_keep_every_key_and_its_type() {
    let dir = TestDir::new();
    dir.sh("lartvio loopback $M --report loopback.json; lartvio fifo --report fifo.json");
    for name in ["loopback.json", "fifo.json"] {
        let old: Value =
            serde_json::from_slice(&std::fs::read(format!("{FILES}/9090b88/{name}")).unwrap())
                .unwrap();
        let (old, new) = (old.as_object().unwrap(), dir.report(name));
        assert!(old.len() > 4);
        for (key, value) in old {
            assert_eq!(discriminant(&new[key]), discriminant(value), "{key}");
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn hd_buffers_in_bt601_give_their_picture_with_that_matrix_and_statistics_are_as_they_were() {
    let dir = TestDir::new();
    // Its `.uyvy` file had the same bytes.
    dir.sh(&format!(
        "cp {FILES:?}/4c446c2/* .; cp hd.raw hd.uyvy
        for file in hd.raw hd.uyvy; do
            lartvio display $file --source rgb --memory axi --sink dvi --with pages --mode '30 1280 1290 1300 1320 2 3 4 12' \
                --format uyvy --matrix bt601 -o out.ppm; cmp out.ppm shown.ppm
        done
        lartvio loopback $M {} --statistics out.json",
        crate::processing::ALL
    ));
    assert_eq!(dir.report("out.json"), dir.report("statistics.json"));
}
