//! Scaling and deinterlacing by default, judged beside ffmpeg.

use crate::{psnr, TestDir};

const PHOTO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../testbench/coffee.png");

/// `p.y4m` has frames in which a patch of a photograph moves over the whole, and `i.y4m` a field of each.
fn film(dir: &TestDir, [width, height]: [u32; 2], frames: u32, rate: &str) {
    dir.sh(&format!(
        "$F -loop 1 -r {rate} -i {PHOTO} -frames {frames} -filter_complex \
         'scale={width}:{height},setsar=1,split[a][b];[b]hflip,crop=iw/2:ih/2[c];[a][c]overlay=6*n:2*n:format=yuv444,format=yuv422p' p.y4m
         $F -i p.y4m -vf tinterlace=interleave_top,setfield=tff i.y4m"
    ));
}

/// Each frame of a video, in RGB.
fn frames(dir: &TestDir, name: &str, filter: &str, [width, height]: [u32; 2]) -> Vec<Vec<u8>> {
    dir.sh(&format!(
        "$F -i {name} -vf {filter} -vsync 0 -pix_fmt rgb24 -f rawvideo frames.raw"
    ));
    Vec::from_iter(
        dir.read("frames.raw")
            .chunks((3 * width * height) as usize)
            .map(<[u8]>::to_vec),
    )
}

#[test]
fn interlaced_video_gets_a_frame_for_each_field_and_is_as_good_as_bwdifs() {
    let (dir, size) = (TestDir::new(), [96, 32]);
    film(&dir, size, 12, "27000000/14112");
    let truth = frames(&dir, "p.y4m", "null", size);
    let score = |name: &str, filter: &str| {
        let got = frames(&dir, name, filter, size);
        assert_eq!(got.len(), 12, "{name}");
        psnr(&got[2..].concat(), &truth[2..].concat())
    };
    let run = "display i.y4m $M --sink dvi --memory axi --report r.json";
    dir.sh(&format!("lartvio {run} -o default.y4m"));
    assert_eq!(dir.report("r.json")["deinterlace"], "adaptive");
    dir.sh(&format!(
        "lartvio {run} --deinterlace bob --format uyvy -o bob.y4m"
    ));
    let [default, bob, bwdif] = [
        score("default.y4m", "null"),
        score("bob.y4m", "null"),
        score("i.y4m", "bwdif=1"),
    ];
    assert!(
        default > bwdif - 0.5 && default > bob + 1.0,
        "{default} {bob} {bwdif}"
    );

    // Without the part, or in a format that it cannot take, the default is bob, and to ask for it is an error.
    for (options, words) in [
        ("--without deinterlacer,four-taps,area", "no deinterlacer"),
        ("--format rgb565", "whole bytes"),
    ] {
        dir.sh(&format!("lartvio {run} {options} --frames 1 -o other.y4m"));
        assert_eq!(dir.report("r.json")["deinterlace"], "bob");
        dir.refuses(
            &format!("lartvio {run} {options} --deinterlace adaptive -o other.y4m"),
            words,
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_still_picture_through_the_deinterlacer_is_as_it_is_woven() {
    let dir = TestDir::new();
    dir.sh(&format!("$F -i {PHOTO} -vf scale=96:32,setsar=1 in.png"));
    for path in ["loopback", "display"] {
        let run = format!("lartvio {path} in.png $M --sink dvi --memory axi --format uyvy");
        dir.sh(&format!(
            "{run} --deinterlace weave -o woven.y4m; {run} --deinterlace adaptive -o adaptive.y4m"
        ));
        let [woven, all] =
            ["woven.y4m", "adaptive.y4m"].map(|name| frames(&dir, name, "null", [96, 32]));
        assert!(
            !all.is_empty() && all.iter().all(|frame| *frame == woven[0]),
            "{path}"
        );
    }
}

#[test]
fn a_run_that_scales_gets_the_area_filter_unless_its_design_is_named() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    for (options, design) in [
        ("", "lart"),
        ("--size 40x24", "saa7113-lart-adv7171"),
        ("--size 40x24 --design lart", "lart"),
        ("--size 40x24 --without area", "lart"),
        ("--size 4x2 --design axi", "axi"),
    ] {
        dir.sh(&format!(
            "lartvio capture in.png $M {options} -o out.png --report r.json"
        ));
        assert_eq!(dir.report("r.json")["design"], design, "{options}");
    }
    dir.refuses(
        "lartvio capture in.png $M --size 4x2 --design lart -o out.png",
        "from 12x4",
    );
    dir.refuses(
        "lartvio emit --with area --without area -o rtl",
        "both --with and --without",
    );
    let small = "saa7113-axi-dvi-noarea-twotaps-nodeinterlacer-enlarge";
    dir.sh(&format!("lartvio emit --sink dvi --memory axi --without area,four-taps,deinterlacer -o a; lartvio emit --design {small} -o b"));
    assert!(
        dir.text("a/lartvio.v") == dir.text("b/lartvio.v")
            && !dir.text("a/lartvio.v").contains("lartvio_fir")
    );
    dir.refuses(
        &format!("lartvio display in.png --design {small} --filter cubic -o out.png"),
        "four-tap",
    );
}

#[test]
#[ignore = "long: make test-all"]
fn pal_is_deinterlaced_and_shrunk_to_480_lines_on_larts_bus() {
    let dir = TestDir::new();
    film(&dir, [720, 576], 6, "50");
    dir.sh("lartvio loopback i.y4m --mode 640x480 --aspect 4:3 -o out.y4m --report r.json");
    let report = dir.report("r.json");
    assert!(
        report["deinterlace"] == "adaptive"
            && report["design"] == "saa7113-lart-dvi-enlarge"
            && report["frames_damaged"] == 0,
        "{report}"
    );
    let truth = frames(&dir, "p.y4m", "scale=640:480:flags=lanczos", [640, 480]);
    let shown = frames(&dir, "out.y4m", "null", [640, 480]);
    for (field, due) in truth.iter().enumerate().skip(2) {
        let best = shown
            .iter()
            .map(|frame| psnr(frame, due))
            .fold(0.0, f64::max);
        assert!(best > 34.0, "field {field}: {best}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn pal_captured_at_640x480_is_nearer_to_lanczos_than_nearest_neighbour_is() {
    let dir = TestDir::new();
    dir.sh(&format!(
        "$F -i {PHOTO} -vf scale=720:576:flags=lanczos,setsar=0 in.png; lartvio capture in.png --size 640x480 -o out.png
         for how in lanczos neighbor; do $F -i in.png -vf scale=640:480:flags=$how+full_chroma_int+full_chroma_inp $how.png; done"
    ));
    let [own, nearest] =
        ["out.png", "neighbor.png"].map(|name| psnr(&dir.rgb(name), &dir.rgb("lanczos.png")));
    assert!(own > nearest, "{own} against {nearest}");
}
