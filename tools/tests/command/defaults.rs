//! What the command chooses when it is not told.

use crate::{noise, TestDir};

/// The design that the Verilog's first line names.
pub fn emitted_design(dir: &TestDir, options: &str) -> String {
    let line = dir.sh(&format!(
        "lartvio emit {options} -o rtl 2>&-; head -n 1 rtl/lartvio.v"
    ));
    line.split_whitespace().nth(4).unwrap().into()
}

#[test]
fn a_mode_that_larts_bus_cannot_feed_takes_axi_and_a_screen_an_enlarger() {
    let dir = TestDir::new();
    for (options, name) in [
        ("", "lart"),
        ("--mode 576p50", "saa7113-lart-dvi-enlarge"),
        ("--mode 720p50", "saa7113-axi-dvi-enlarge"),
        ("--mode 720p50 --source none --enlarge none", "none-axi-dvi"),
        ("--design none-axi-dvi", "none-axi-dvi"),
    ] {
        assert_eq!(emitted_design(&dir, options), name, "{options}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_run_reports_the_design_that_emit_writes() {
    let dir = TestDir::new();
    for options in [
        "--sink dvi",
        "--sink dvi --memory axi --enlarge none",
        "--design axi",
    ] {
        dir.sh(&format!("lartvio loopback $M {options} --report r.json"));
        assert_eq!(
            dir.report("r.json")["design"],
            emitted_design(&dir, options)
        );
    }
}

#[test]
fn emit_synth_and_a_run_refuse_the_same() {
    let dir = TestDir::new();
    for (options, words) in [
        ("--design lart --mode 720p60", "or use --memory axi"),
        ("--memory lart --mode 1080p30", "or use --memory axi"),
        ("--bus-clock 200", "bus clock must be"),
        ("--sink md050sd --mode 480x272", "the MD050SD is 800x480"),
        ("--format y16", "cannot do the format y16"),
    ] {
        for command in ["emit -o x", "synth", "loopback"] {
            dir.refuses(&format!("lartvio {command} {options}"), words);
        }
    }
    assert_eq!(dir.names(), [""; 0]);
}

#[test]
fn the_constraints_ask_for_the_bus_clock_that_is_given() {
    let dir = TestDir::new();
    dir.sh("lartvio emit --bus-clock 55.296 -o .");
    assert!(dir
        .text("lartvio.sdc")
        .contains("-period 18.084 [get_ports bus_clock]"));
    assert!(
        dir.text("lartvio.qsf").contains("55.296") && !dir.text("lartvio.qsf").contains("110.592")
    );
}

#[test]
fn a_capture_to_ycbcr_keeps_codes_that_rgb_would_clip() {
    let dir = TestDir::new();
    let frame = [128, 250, 128, 5].repeat(48 * 32);
    dir.write("in.uyvy", &frame);
    dir.sh("lartvio capture $M in.uyvy -o out.uyvy; lartvio capture $M in.uyvy -o out.y4m
        $F -i out.y4m -f rawvideo -pix_fmt uyvy422 y4m.uyvy; lartvio capture $M in.uyvy --format rgb24 -o clipped.uyvy");
    assert!(dir.read("out.uyvy") == frame && dir.read("y4m.uyvy") == frame);
    assert_eq!(dir.read("clipped.uyvy")[..4], [128, 235, 128, 16]);
}

#[test]
fn a_uyvy_file_follows_the_size() {
    let dir = TestDir::new();
    dir.write("in.uyvy", &noise(4 * 48 * 16 * 2));
    dir.sh("lartvio display $M in.uyvy --size 48x16 --format uyvy -o out.uyvy
        cp in.uyvy in.raw; lartvio display $M in.raw --size 48x16 --format uyvy -o raw.uyvy; cmp out.uyvy raw.uyvy");
    assert_eq!(dir.read("out.uyvy").len(), 4 * 96 * 32 * 2);
}

#[test]
#[ignore = "long: make test-all"]
fn a_uyvy_files_length_tells_its_standard_or_the_command_says_which_it_took() {
    let dir = TestDir::new();
    for (frames, words, lines) in [
        (1, "using --standard ntsc", 480),
        (
            6,
            "as 5 of 720x576 (PAL), though they could be 6 of 720x480 (NTSC)",
            576,
        ),
    ] {
        dir.write("in.uyvy", &noise(frames * 720 * 480 * 2));
        let log = dir.sh("lartvio capture in.uyvy --frames 1 --bus-clock 55.296 -o out.uyvy");
        assert!(log.contains(words), "{log}");
        assert!(dir.read("out.uyvy") == dir.read("in.uyvy")[..2 * 720 * lines]);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn ntsc_video_runs_as_ntsc_and_a_rate_that_is_not_kept_is_named() {
    let dir = TestDir::new();
    for (rate, option, written, change) in [
        ("30000/1001", "", "H480 F30000:1001", None),
        (
            "30000/1001",
            "--standard pal",
            "H576 F25:1",
            Some("19.9% longer"),
        ),
        ("24", "", "H480 F30000:1001", Some("19.9% shorter")),
    ] {
        let log = dir.sh(&format!(
            "$F -f lavfi -i testsrc=s=720x480:r={rate} -frames 1 -pix_fmt yuv422p in.y4m
            lartvio capture in.y4m {option} --bus-clock 55.296 -o out.y4m; head -n 1 out.y4m"
        ));
        assert!(
            log.contains(written) && log.contains("not kept") == change.is_some(),
            "{log}"
        );
        assert!(log.contains(change.unwrap_or_default()), "{log}");
    }
}
