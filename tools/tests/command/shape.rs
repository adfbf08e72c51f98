//! A picture's shape and its standard, from the input to the output.

use crate::TestDir;

impl TestDir {
    fn header(&self, name: &str) -> String {
        self.sh(&format!("head -n1 {name}"))
    }

    /// The columns and the rows of a picture's middle that are not black.
    fn lit(&self, name: &str, width: usize) -> [usize; 2] {
        let rgb = self.rgb(name);
        let (height, is_lit) = (rgb.len() / 3 / width, |x: usize, y: usize| {
            rgb[3 * (width * y + x)..][..3]
                .iter()
                .any(|level| *level > 60)
        });
        [
            (0..width).filter(|x| is_lit(*x, height / 2)).count(),
            (0..height).filter(|y| is_lit(width / 2, *y)).count(),
        ]
    }

    /// So many lines of hacktv's test card.
    fn hacktv(&self, options: &str, lines: u32, line_samples: u32, name: &str) {
        self.sh(&format!(
            "(hacktv {options} -G 1 -s 13500000 -t int16 -o file:- test || true) | head -c {} >> {name}",
            2 * lines * line_samples
        ));
    }
}

const TAPE: &str = "$F -f lavfi -i testsrc=s=720x576:r=25,setsar=64/45,format=yuv422p,lutyuv=y=val/2+100 -frames 1 -pix_fmt yuv422p in.y4m";

#[test]
#[ignore = "long: make test-all"]
fn a_16_to_9_tape_is_stored_whole_and_tagged_and_aspect_overrules_its_tag() {
    let dir = TestDir::new();
    dir.sh(TAPE);
    for (option, tag) in [("", "A64:45"), ("--aspect 4/3", "A16:15")] {
        dir.sh(&format!("lartvio capture in.y4m {option} -o out.y4m; cmp <(tail -c 829440 in.y4m) <(tail -c 829440 out.y4m)"));
        assert!(dir.header("out.y4m").contains(tag), "{option}");
    }
    let (status, log) = dir.try_sh("lartvio capture in.y4m --aspect 16:0 -o out.y4m");
    assert!(status == 2 && log.contains("like 4:3"), "{log}");
}

#[test]
#[ignore = "long: make test-all"]
fn a_16_to_9_tape_fills_a_16_to_9_screen_and_a_pcs_text_is_4_to_3() {
    let dir = TestDir::new();
    dir.sh(&format!("{TAPE}; lartvio loopback in.y4m --memory axi --sink dvi --mode 720p --frames 1 -o tape.y4m; $F -i tape.y4m -frames 1 tape.png"));
    assert_eq!(dir.lit("tape.png", 1280), [1280, 720]);
    dir.sh("convert -size 720x400 xc:white in.png; lartvio loopback in.png --memory axi --source rgb --source-mode 720x400 --sink dvi --mode 720p -o text.png");
    assert_eq!(dir.lit("text.png", 1280), [960, 720]);
}

#[test]
#[ignore = "long: make test-all"]
fn hacktvs_wide_screen_signalling_tags_the_file_on_each_analogue_source() {
    let dir = TestDir::new();
    for (code, sources, tag) in [
        ("16:9", "composite composite-colour videc", "A64:45"),
        ("4:3", "composite", "A16:15"),
        ("14:9-letterbox", "composite", "A16:15"),
    ] {
        dir.sh("rm -f in.s16");
        dir.hacktv(&format!("-m pal --wss {code}"), 1_290, 864, "in.s16");
        for source in sources.split(' ') {
            dir.sh(&format!("lartvio capture in.s16 --sample-rate 13.5M --source {source} --bus-clock 55.296 --frames 1 -o out.y4m"));
            assert!(dir.header("out.y4m").contains(tag), "{code} on {source}");
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_capture_goes_on_in_a_second_file_when_the_signal_changes_its_standard() {
    let dir = TestDir::new();
    dir.hacktv("-m pal", 3 * 625, 864, "in.s16");
    dir.hacktv("-m ntsc", 4 * 525 + 30, 858, "in.s16");
    dir.paint("in.png", 720, 576);
    dir.sh("lartvio display in.png --repeat 3 -o pal.656; lartvio display in.png --standard ntsc --repeat 4 -o ntsc.656; cat pal.656 ntsc.656 > in.656");
    for input in ["in.s16 --sample-rate 13.5M", "in.656"] {
        dir.sh(&format!(
            "rm -f out*; lartvio capture {input} --bus-clock 55.296 -o out.y4m --report r.json"
        ));
        assert!(dir.header("out.y4m").contains("W720 H576 F25:1"), "{input}");
        assert!(
            dir.header("out-0002.y4m").contains("W720 H480 F30000:1001"),
            "{input}"
        );
        let frames = [("out.y4m", 576), ("out-0002.y4m", 480)]
            .map(|(name, rows)| dir.read(name).len() / (1440 * rows));
        let report = dir.report("r.json");
        assert!(
            frames[0] >= 2 && frames[1] >= 2 && report["frames_captured"] == frames[0] + frames[1],
            "{input}: {frames:?}"
        );
        assert!(report["frames_damaged"].as_u64() > Some(0));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn each_named_standard_keeps_a_dark_greys_level_and_its_colour() {
    let dir = TestDir::new();
    dir.sh("convert -size 360x480 xc:'#202020' xc:'#A06040' +append in.png");
    for (source, names) in [
        ("composite-colour", "ntsc-j PAL60 pal-m"),
        ("composite", "ntsc-j pal-60"),
        ("saa7113", "ntsc-443"),
    ] {
        for name in names.split(' ') {
            dir.sh(&format!("lartvio capture in.png --source {source} --standard {name} --bus-clock 55.296 -o out.png"));
            let row = &dir.rgb("out.png")[3 * 720 * 300..];
            let due = if source == "composite" {
                [111; 3]
            } else {
                [0xA0, 0x60, 0x40]
            };
            let off = crate::largest_difference(
                &[&row[540..543], &row[1620..1623]].concat(),
                &[[0x20; 3], due].concat(),
            );
            assert!(off <= 4, "{name} on {source}: {off}");
        }
    }
}
