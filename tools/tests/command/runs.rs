//! What the runs deliver.

use crate::{largest_difference, noise, TestDir};

#[test]
#[ignore = "long: make test-all"]
fn a_full_size_loopback_is_within_two_codes_and_light_on_the_bus() {
    let dir = TestDir::new();
    dir.write("in.uyvy", &noise(2 * 720 * 576 * 2));
    for (options, most) in [("", 0.47), ("--bus-clock 55.296 --frames 1", 0.59)] {
        dir.sh(&format!("lartvio loopback in.uyvy -o out.uyvy --report r.json --chart bus.svg {options}; xmllint --noout bus.svg"));
        let (out, report) = (dir.read("out.uyvy"), dir.report("r.json"));
        assert!(largest_difference(&out, &dir.read("in.uyvy")[..out.len()]) <= 2);
        assert_eq!(
            report["frames_displayed"],
            if options.is_empty() { 2 } else { 1 }
        );
        assert!(
            ["frames_damaged", "frames_lost", "timing_violations"]
                .iter()
                .all(|key| report[key] == 0),
            "{report}"
        );
        assert!(
            (0.42..=most).contains(&report["bus_occupancy"].as_f64().unwrap())
                && report["longest_hold_ns"].as_f64().unwrap() < 15_300.0,
            "{report}"
        );
        assert!(
            String::from_utf8(dir.read("bus.svg"))
                .unwrap()
                .matches("<rect")
                .count()
                > 40
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn capture_alone_takes_under_a_quarter_of_the_bus_and_page_tables_under_a_hundredth_more() {
    let dir = TestDir::new();
    dir.paint("in.png", 720, 576);
    let occupancy = |options: &str| {
        dir.sh(&format!("lartvio {options} --report r.json"));
        dir.report("r.json")["bus_occupancy"].as_f64().unwrap()
    };
    let plain = occupancy("capture in.png -o plain.raw");
    assert!((0.21..=0.24).contains(&plain), "{plain}");
    assert!(
        (0.24..0.26).contains(&(occupancy("capture in.png -o half.raw --size 360x288") / plain))
    );
    assert!(occupancy("loopback in.png -o tv.png --scatter 1") <= 2.0 * plain + 0.01);
}

#[test]
#[ignore = "long: make test-all"]
fn ffmpeg_reads_each_formats_raw_file_as_the_source_picture() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    for (format, theirs, tolerance) in [
        ("rgb24", "rgb24", 3),
        ("bgr24", "bgr24", 3),
        ("rgb565", "rgb565le", 10),
        ("xbgr32", "bgr0", 3),
        ("yuyv", "yuyv422", 5),
        ("uyvy", "uyvy422", 5),
    ] {
        dir.sh(&format!("lartvio capture $M in.png --format {format} -o m.raw; $F -f rawvideo -pix_fmt {theirs} -s 96x32 -i m.raw -pix_fmt rgb24 out.png"));
        assert!(
            largest_difference(&dir.rgb("out.png"), &dir.rgb("in.png")) <= tolerance,
            "{format}"
        );
        dir.sh(&format!(
            "lartvio display $M m.raw --format {format} -o tv.png"
        ));
        assert!(
            largest_difference(&dir.rgb("tv.png"), &dir.rgb("in.png")) <= tolerance + 1,
            "{format}"
        );
    }
    dir.sh("lartvio capture $M in.png --format gray -o m.raw; $F -i in.png -vf format=yuv444p,extractplanes=y -f rawvideo y.raw");
    assert!(largest_difference(&dir.read("m.raw"), &dir.read("y.raw")) <= 1);
}

#[test]
#[ignore = "long: make test-all"]
fn scattered_pages_and_axi_give_the_same_bytes() {
    let dir = TestDir::new();
    dir.write("in.uyvy", &noise(3 * 96 * 32 * 2));
    for command in [
        "capture -o out.raw --crop 80X28+8+2 --size 61x21",
        "loopback -o out.uyvy",
    ] {
        let results = [
            "",
            "--scatter 5",
            "--design axi",
            "--design AXI --scatter 6",
        ]
        .map(|options| {
            dir.sh(&format!(
                "lartvio {command} $M in.uyvy {options} 2>&-; cat out.* | cksum; rm out.*"
            ))
        });
        assert!(results.iter().all(|sum| *sum == results[0]), "{results:?}");
    }
}

#[test]
fn our_own_656_stream_is_captured_whole_less_its_damaged_frames() {
    let dir = TestDir::new();
    let (frames, frame_bytes) = (noise(4 * 96 * 32 * 2), 288 * 49);
    dir.write("in.uyvy", &frames);
    dir.sh("lartvio display $M in.uyvy --format uyvy -o pins.656; lartvio capture pins.656 --format uyvy -o out.uyvy");
    assert_eq!(dir.read("out.uyvy"), frames);
    let mut pins = dir.read("pins.656");
    pins.remove(frame_bytes + 288 * 10 + 150);
    dir.write("cut.656", &pins);
    for command in ["capture", "loopback"] {
        let log = dir.sh(&format!(
            "lartvio {command} cut.656 --format uyvy -o out.uyvy --report r.json"
        ));
        assert!(
            log.contains("too short or too long") && dir.report("r.json")["frames_damaged"] == 1,
            "{log}"
        );
        assert_eq!(
            dir.read("out.uyvy"),
            [&frames[..6144], &frames[2 * 6144..]].concat()
        );
    }
}

#[test]
fn an_ntsc_656_file_is_recognised() {
    let dir = TestDir::new();
    dir.write("in.uyvy", &noise(720 * 480 * 2));
    let log = dir.sh("O='--format uyvy --bus-clock 55.296'; lartvio display --standard NTSC in.uyvy $O -o n.656; lartvio capture n.656 $O -o out.uyvy");
    assert!(log.contains("using --standard ntsc") && dir.read("out.uyvy") == dir.read("in.uyvy"));
    dir.refuses(
        "lartvio capture n.656 --standard pal -o out.png",
        "use --standard ntsc",
    );
    dir.refuses(
        "head -c 500000 n.656 > short.656; lartvio capture short.656 --standard ntsc -o out.png",
        "truncated",
    );
}

#[test]
#[ignore = "long: make test-all"]
fn every_kind_of_fault_is_survived_and_no_signal_is_exit_status_1() {
    let dir = TestDir::new();
    dir.sh("lartvio loopback $M -o clean.png");
    for (kind, _) in lartvio::values::fault_kinds(None)
        .into_iter()
        .filter(|(kind, _)| !["drop-sync", "pixel-clock-stop", "unplug"].contains(kind))
    {
        let design = if kind.ends_with("err") { "axi" } else { "lart" };
        dir.sh(&format!(
            "lartvio loopback $M --design {design} --fault {kind}@100us --frames 2 -o out.png --report r.json"
        ));
        assert!(dir.rgb("out-0002.png") == dir.rgb("clean.png"), "{kind}");
        let harmless = ["xy-1bit", "encoder-clock-stop"].contains(&kind);
        assert!(
            harmless || dir.report("r.json")["frames_damaged"] != 0,
            "{kind}"
        );
    }
    dir.sh("lartvio loopback $M --sink dvi -o clean.png");
    for (kind, damaged) in [("pixel-clock-stop", 1), ("unplug", 0)] {
        dir.sh(&format!(
            "lartvio loopback $M --sink dvi --fault {kind}@100us --frames 4 -o {kind}.png --report r.json"
        ));
        assert!(dir.rgb(&format!("{kind}-0002.png")) == dir.rgb("clean.png"));
        assert_eq!(dir.report("r.json")["frames_damaged"], damaged, "{kind}");
    }
    dir.write("blank.656", &[0x80, 0x10].repeat(10_000));
    let (status, log) = dir.try_sh("lartvio capture $M blank.656 -o none.png");
    assert!(
        status == 1 && log.contains("no video signal") && !dir.path("none.png").exists(),
        "{log}"
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_features_are_on_the_command_line() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    let pixel = |name: &str, x: usize, y: usize| dir.rgb(name)[3 * (96 * y + x)..][..3].to_vec();
    dir.sh("lartvio loopback $M in.png -o plain.png
        lartvio loopback $M in.png --input 3 --timing bt656 --sleep-at 0.2ms -o same.png
        lartvio loopback $M in.png --saturation 0 --brightness 140 --contrast 60 --hue -5 -o grey.png
        lartvio loopback $M in.png --crop 40x10 --overlay 8,4 --border '#0000FF' -o overlay.png
        lartvio display $M in.png --virtual 96x32 --size 60x20 --pan 30,9 -o pan.png
        lartvio display $M in.png --blank --border white -o blank.png
        lartvio display $M in.png --repeat 2 --frames 2 -o r.png
        lartvio display $M in.png --frames 3 --when-dry border --border white -o d.png
        lartvio capture $M in.png --fields alternate -o f.png");
    assert_eq!(dir.rgb("same.png"), dir.rgb("plain.png"));
    assert!(dir
        .rgb("grey.png")
        .chunks(3)
        .all(|p| p[0] == p[1] && p[1] == p[2]));
    assert!(
        pixel("overlay.png", 47, 13) == pixel("plain.png", 39, 9)
            && pixel("overlay.png", 48, 13)[2] > 250
    );
    assert!(
        largest_difference(&pixel("pan.png", 18, 6), &pixel("in.png", 30, 9)) <= 3
            && dir.rgb("blank.png").iter().all(|code| *code == 255)
    );
    assert!(dir.rgb("r-0004.png") == dir.rgb("r-0001.png") && !dir.path("r.png").exists());
    assert!(
        dir.rgb("d-0001.png") == dir.rgb("r-0001.png")
            && dir.rgb("d-0002.png") == dir.rgb("blank.png")
    );
    assert!(
        dir.rgb("f-0001.png").len() == 96 * 16 * 3
            && dir.rgb("f-0001.png") != dir.rgb("f-0002.png")
    );
}

#[test]
fn waves_open_in_gtkwaves_own_reader_at_the_event_asked_for() {
    let dir = TestDir::new();
    dir.sh("lartvio loopback $M --wave w.fst; fst2vcd w.fst > w.txt; lartvio loopback $M --wave f.VCD --wave-at fault --wave-span 50us --fault noise@0.3ms+20us");
    let [wave, save, fault, states] = ["w.txt", "w.gtkw", "f.VCD", "w.states/port_master.txt"]
        .map(|name| String::from_utf8(dir.read(name)).unwrap());
    assert!(
        wave.lines().count() > 50_000
            && wave.contains(" mbreq ")
            && save.contains("board.bus.nras[3:0]")
            && states.contains("5 CasLow")
    );
    let times: Vec<u64> = fault
        .lines()
        .filter_map(|line| line.strip_prefix('#')?.parse().ok())
        .collect();
    assert_eq!(times.last().unwrap() - times[0], 50_000_000);
    assert!(
        dir.sh("lartvio loopback $M --wave none.vcd --wave-at violation")
            .contains("warning")
            && !dir.path("none.vcd").exists()
    );
}

#[test]
fn emit_writes_the_same_files_every_time_and_the_helpers_answer() {
    let dir = TestDir::new();
    let names =
        dir.sh("lartvio emit -o a/b 2>&-; lartvio emit -o c 2>&-; diff -r a/b c; LC_ALL=C ls c");
    assert_eq!(
        names.split_whitespace().collect::<Vec<_>>(),
        [
            "README.md",
            "lartvio.core",
            "lartvio.h",
            "lartvio.json",
            "lartvio.pcf",
            "lartvio.qpf",
            "lartvio.qsf",
            "lartvio.sdc",
            "lartvio.sha256",
            "lartvio.svd",
            "lartvio.v",
            "lartvio.xdc",
            "lartvio_crossings.sdc",
            "lartvio_driver.c",
            "lartvio_driver.h",
            "lartvio_hw.tcl",
            "lartvio_inst.veo",
            "lartvio_pins.tcl",
            "lartvio_scope.tcl",
            "main.c"
        ]
    );
    assert!(
        dir.sh("lartvio designs").contains("lart-mini")
            && dir.sh("lartvio --help").contains("Examples:")
    );
    assert!(dir
        .sh("lartvio completions bash > c.sh; . c.sh; complete -p lartvio")
        .contains("_lartvio"));
    dir.sh("lartvio fifo --bus-clock 55.296MHz --grant-delay 2us --report f.json");
    assert_eq!(dir.report("f.json")["depth_words"], 512);
    dir.refuses("lartvio fifo --grant-delay 1ms", "no FIFO is deep enough");
    dir.refuses(
        "PATH=/nowhere lartvio synth 2>&1 | tail -n 1",
        "apt-get install yosys",
    );
}
