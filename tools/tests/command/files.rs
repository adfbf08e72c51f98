//! Files as people have them.

use crate::{largest_difference, noise, TestDir};

#[test]
#[ignore = "long: make test-all"]
fn every_kind_of_picture_file_gives_the_same_picture() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    dir.sh("lartvio capture $M in.png -o clean.png");
    for (recipe, name, tolerance) in [
        ("-depth 16 PNG48:", "deep.png", 0),
        ("-interlace PNG PNG24:", "laced.png", 0),
        ("-alpha on PNG32:", "alpha.png", 0),
        ("+dither -colors 255 -type Palette PNG:", "palette.png", 14),
        ("BMP3:", "UPPER.BMP", 0),
        ("PPM:", "a b é.ppm", 0),
        ("-compress lzw TIFF:", "scan.tif", 0),
        ("+dither GIF:", "old.gif", 14),
        ("-define webp:lossless=true WEBP:", "web.webp", 0),
        ("PNG24:", "wrong.jpg", 0),
        ("-quality 98 -interlace JPEG JPEG:", "progressive.png", 6),
        ("-quality 98 -colorspace CMYK JPEG:", "cmyk.jpg", 8),
    ] {
        dir.sh(&format!(
            "convert in.png {recipe}'{name}'; lartvio capture $M '{name}' -o out.png"
        ));
        assert!(
            largest_difference(&dir.rgb("out.png"), &dir.rgb("clean.png")) <= tolerance,
            "{name}"
        );
        let whole = dir.read(name);
        dir.write(name, &whole[..whole.len() / 2]);
        dir.refuses(
            &format!("lartvio capture $M '{name}' -o out.png"),
            "truncated",
        );
    }
}

#[test]
fn grey_transparent_and_rotated_pictures_come_out_as_they_are_seen() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    dir.sh("convert in.png -colorspace Gray grey.png; convert grey.png -quality 98 grey.jpg; convert in.png -rotate -90 -quality 98 side.jpg
        convert in.png -alpha set -channel A -evaluate set 50% PNG32:half.png; convert in.png -evaluate multiply 0.5 dark.png");
    // An EXIF block that says: turn it a quarter clockwise.
    let jpeg = dir.read("side.jpg");
    dir.write("side.jpg", &[&jpeg[..2], b"\xFF\xE1\0\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0", &jpeg[2..]].concat());
    for (name, seen) in [
        ("grey.png", "grey.png"),
        ("grey.jpg", "grey.png"),
        ("half.png", "dark.png"),
        ("side.jpg", "in.png"),
    ] {
        dir.sh(&format!("lartvio capture $M {name} -o out.png"));
        assert!(
            largest_difference(&dir.rgb("out.png"), &dir.rgb(seen)) <= 6,
            "{name}"
        );
    }
}

#[test]
fn a_square_is_square_on_a_four_by_three_screen() {
    let dir = TestDir::new();
    dir.sh("convert -size 500x500 xc:white square.png; lartvio capture $M square.png -o out.png; convert -size 1x1 xc:white dot.png; lartvio display $M dot.png -o tv.png");
    for name in ["out.png", "tv.png"] {
        assert!(dir.rgb(name).chunks(96 * 3).all(|line| line
            .iter()
            .filter(|code| **code == 255)
            .count()
            == 72 * 3
            && line[12 * 3] == 255));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn every_kind_of_y4m_gives_the_same_frames() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    for options in [
        "yuv420p",
        "yuv422p",
        "yuv444p",
        "yuvj420p",
        "yuv420p -vf setfield=tff",
        "yuv422p -vf setfield=bff",
        "yuv422p10le -strict -1",
        "yuv420p -s 161x121 -aspect 4:3",
    ] {
        dir.sh(&format!("$F -loop 1 -i in.png -frames 2 -pix_fmt {options} in.y4m; lartvio capture $M in.y4m -o out.png"));
        assert!(
            largest_difference(&dir.rgb("out-0002.png"), &dir.rgb("in.png")) <= 12,
            "{options}"
        );
    }
    dir.sh("$F -i in.png -pix_fmt gray mono.y4m; $F -i in.png -pix_fmt gray grey.png; lartvio capture $M mono.y4m -o mono.png");
    assert!(largest_difference(&dir.rgb("mono.png"), &dir.rgb("grey.png")) <= 2);
    dir.refuses(
        "printf 'YUV4MPEG2 W8 H8 C410\\n' > odd.y4m; lartvio capture $M odd.y4m -o x.png",
        "ffmpeg -i 'odd.y4m'",
    );
    dir.refuses(
        "$F -i in.png 'my clip.mp4'; lartvio loopback 'my clip.mp4'",
        "ffmpeg -i 'my clip.mp4' -pix_fmt yuv422p 'my clip.y4m'",
    );
}

#[test]
#[ignore = "long: make test-all"]
fn our_y4m_states_rate_field_order_and_pixel_aspect() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    for (options, expected) in [
        ("", "720,576,16:15,tt,25/1"),
        (
            "--standard ntsc --size 360x240",
            "360,240,8:9,progressive,30000/1001",
        ),
        (
            "--fields alternate --frames 1",
            "720,288,8:15,progressive,50/1",
        ),
    ] {
        let probe = "ffprobe -v error -show_entries stream=width,height,sample_aspect_ratio,field_order,r_frame_rate -of csv=p=0 out.y4m";
        assert_eq!(
            dir.sh(&format!(
                "lartvio capture in.png --bus-clock 55.296 {options} -o out.y4m 2>&-; {probe}"
            ))
            .trim(),
            expected
        );
    }
}

#[test]
fn pipes_stream_and_a_closed_one_ends_quietly() {
    let dir = TestDir::new();
    let source = "$F -f lavfi -i testsrc=s=96x32";
    dir.sh(&format!("{source} -frames 5 -pix_fmt yuv422p -f yuv4mpegpipe - | lartvio loopback $M - -o - | $F -i - -f rawvideo out.yuv"));
    assert_eq!(dir.read("out.yuv").len(), 5 * 96 * 32 * 2);
    // The source never ends, so this finishes only if frames leave as they come.
    let log = dir.sh(&format!("({source} -pix_fmt yuv422p -f yuv4mpegpipe - 2>&- || true) | lartvio loopback $M - -o - | head -c 20000 | wc -c"));
    assert_eq!(log.trim(), "20000");
}

#[test]
fn bad_input_and_usage_get_one_line_and_leave_no_file() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    dir.write("text.png", b"this is no picture, whatever its name says");
    dir.write("empty.png", b"");
    dir.write("odd.uyvy", &noise(1000));
    dir.write("huge.ppm", b"P6 20000 20000 255\n");
    dir.write("huge.y4m", b"YUV4MPEG2 W99999999999 H99999999999 F25:1\n");
    let before = (dir.names(), dir.read("in.png"));
    for (arguments, words) in [
        ("loopback missing.png", "cannot read missing.png"),
        ("loopback .", "cannot read ."),
        ("loopback text.png", "not a known kind"),
        ("loopback empty.png", "empty"),
        ("loopback odd.uyvy", "truncated"),
        ("loopback huge.ppm", "100 megapixels"),
        ("loopback huge.y4m", "100 megapixels"),
        ("loopback in.png -o ./in.png", "also the input"),
        ("loopback in.png --report in.png", "also the input"),
        ("loopback in.png -o no/such/out.png", "no folder"),
        ("loopback in.png -o out.mp4", "this command writes"),
        ("loopback in.png --wave w.txt", ".vcd or .fst"),
        ("loopback --size 8x8", "out of range"),
        ("loopback --bus-clock 200", "bus clock must be"),
        ("loopback --design lart-mini", "no display"),
        ("loopback --format y16", "cannot do the format y16"),
        (
            "loopback --source videc --fault slverr@1ms",
            "cannot happen",
        ),
        ("display in.png --crop 8x8 -o out.png", "only for capture"),
    ] {
        dir.refuses(&format!("lartvio {arguments}"), words);
    }
    assert!(before == (dir.names(), dir.read("in.png")));
}

#[test]
fn an_interrupt_leaves_the_old_file_and_no_other() {
    let dir = TestDir::new();
    dir.write("out.y4m", b"old");
    let script = "\"$LARTVIO\" loopback $M --frames 100000 -o out.y4m & until [ -s .lartvio-* ]; do sleep 0.1; done; kill -INT $!; wait $!";
    assert_eq!(dir.try_sh(&format!("set -m; {script}")).0, 130);
    assert_eq!(
        (dir.names(), dir.read("out.y4m")),
        (vec!["out.y4m".to_owned()], b"old".to_vec())
    );
}
