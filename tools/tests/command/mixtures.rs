//! `--source`, `--sink`, `--memory` and `--with`.

use crate::{largest_difference, TestDir};

#[test]
#[ignore = "long: make test-all"]
fn a_camera_on_axi_without_a_sink_gives_the_named_designs_bytes() {
    let dir = TestDir::new();
    dir.paint("in.png", 640, 480);
    dir.sh("lartvio capture in.png --source ov7660 --memory axi --sink none --format uyvy -o mixed.raw --report mixed.json
        lartvio capture in.png --design ov7660 --format uyvy -o named.raw");
    assert!(
        dir.read("mixed.raw").len() == 2 * 640 * 480
            && dir.read("mixed.raw") == dir.read("named.raw")
    );
    assert_eq!(dir.report("mixed.json")["design"], "ov7660-axi-none");
}

#[test]
#[ignore = "long: make test-all"]
fn a_camera_may_be_far_slower_than_the_screen() {
    let dir = TestDir::new();
    dir.paint("in.png", 176, 144);
    let camera =
        "in.png --source ov7660 --sensor qcif --crop 96x32+40+50 --format uyvy --bus-clock 55.296";
    dir.sh(&format!(
        "lartvio loopback $M {camera} -o shown.uyvy; lartvio capture {camera} -o held.uyvy"
    ));
    assert!(dir.read("shown.uyvy") == dir.read("held.uyvy"));
}

#[test]
fn a_mixture_that_has_a_name_is_that_design() {
    let dir = TestDir::new();
    for (mixture, name) in [
        ("--memory AXI --with pages", "axi"),
        ("--design axi --memory lart", "lart-paged"),
        ("--design videc --source ov7660 --sink adv7171", "ov7660"),
    ] {
        dir.sh(&format!("lartvio emit {mixture} -o a; lartvio emit --design {name} -o b; diff -r a b; rm -r a b"));
    }
    let listed = dir.sh("lartvio designs");
    for part in [
        "--source ov7660",
        "--sink   none",
        "--memory axi",
        "--with   pages",
    ] {
        assert!(listed.contains(part), "{listed}");
    }
}

#[test]
fn an_impossible_mixture_is_refused_with_the_reason_and_one_that_works() {
    let dir = TestDir::new();
    for (command, mixture, reason, nearest) in [
        (
            "emit -o x",
            "--design lart-mini --memory axi",
            "single",
            "--design lart --sink none --memory axi",
        ),
        (
            "synth",
            "--design lart-mini --source ov7660",
            "camera",
            "--design lart --source ov7660 --sink none",
        ),
        (
            "emit -o x",
            "--design lart-mini --sink adv7171 --with pages",
            "no display",
            "--design lart --sink adv7171 --with pages",
        ),
        (
            "emit -o x",
            "--source none --sink none",
            "a source or a sink",
            "--source none --sink adv7171",
        ),
        (
            "loopback",
            "--sink none --memory axi",
            "no display",
            "--sink adv7171 --memory axi",
        ),
        ("loopback", "--source none", "no source", "--source saa7113"),
    ] {
        dir.refuses(&format!("lartvio {command} {mixture}"), reason);
        dir.refuses(
            &format!("lartvio {command} {mixture}"),
            &format!("that works is {nearest}\n"),
        );
        assert!(dir.names().is_empty());
        dir.sh(&format!("lartvio emit {nearest} -o x; rm -r x"));
    }
}

/// The draws of a seed that are legal, without repeats.
fn random_mixtures(seed: u64) -> impl Iterator<Item = [&'static str; 4]> {
    let (mut random, mut seen) = (
        fastrand::Rng::with_seed(seed),
        std::collections::BTreeSet::new(),
    );
    let choices: [&[&str]; 4] = [
        &["saa7113", "saa7113", "videc", "composite", "ov7660", "none"],
        &["adv7171", "none"],
        &["lart", "axi"],
        &["", "--with pages"],
    ];
    std::iter::repeat_with(move || choices.map(|ways| ways[random.usize(..ways.len())]))
        .filter(|[source, sink, ..]| [*source, *sink] != ["none"; 2])
        .filter(move |draw| seen.insert(*draw))
}

fn check_random_mixtures(seed: u64, count: usize) {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    // A ramp of grey fills any source's picture, since it is 4:3.
    let grey =
        image::GrayImage::from_fn(640, 480, |x, y| image::Luma([(40 + x / 8 + y / 6) as u8]));
    grey.save(dir.path("grey.png")).unwrap();
    for [source, sink, memory, with] in random_mixtures(seed).take(count) {
        let design = format!("--source {source} --sink {sink} --memory {memory} {with}");
        println!("{design}");
        let lint = dir.sh(&format!(
            "lartvio emit {design} -o rtl 2>&-; verilator --lint-only -Wall rtl/lartvio.v"
        ));
        assert!(!lint.contains("%Warning"), "{lint}");
        let run = format!(
            "{design} {}",
            if with.is_empty() { "" } else { "--scatter 3" }
        );
        let miniature = match (source, sink) {
            ("saa7113", "none") => Some("capture"),
            ("saa7113", _) => Some("loopback"),
            (_, "none") => None,
            _ => Some("display"),
        };
        if let Some(command) = miniature {
            dir.sh(&format!("lartvio {command} $M in.png {run} -o out.png"));
            assert!(largest_difference(&dir.rgb("out.png"), &dir.rgb("in.png")) <= 4);
        }
        // The other sources have no miniature raster, so a part of one real frame is taken.
        if !["saa7113", "none"].contains(&source) {
            let small = "--standard ntsc --bus-clock 55.296 --crop 96x32+300+200";
            dir.sh(&format!(
                "lartvio capture grey.png {small} {run} -o part.png"
            ));
            let scale = if source == "ov7660" {
                1.0
            } else {
                640.0 / 720.0
            };
            let wanted = image::RgbImage::from_fn(96, 32, |x, y| {
                image::Rgb([grey.get_pixel((f64::from(300 + x) * scale) as u32, 200 + y)[0]; 3])
            });
            assert!(largest_difference(&dir.rgb("part.png"), &wanted) <= 3);
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn random_mixtures_emit_lint_and_pass_a_picture() {
    check_random_mixtures(1, 3);
}
