//! `/dev/video0`.

use super::{figure, frames, COMPLIANCE};
use crate::{psnr, TestDir};

#[test]
#[ignore = "long: make test-all"]
fn v4l2_compliance_and_the_kernel_find_nothing_wrong() {
    let log = TestDir::new().guest("", &format!("{COMPLIANCE}; dmesg | grep saa7115"));
    assert!(log.contains("saa7113 found"), "{log}");
}

#[test]
#[ignore = "long: make test-all"]
fn a_frame_is_exact_by_each_way_and_follows_the_crop_the_fields_and_the_controls() {
    let (dir, frame) = (TestDir::new(), frames(1, 720, 576).remove(0));
    dir.write("in.uyvy", &frame);
    dir.guest(
        "--input in.uyvy",
        "grab mapped -c contrast=71 -v width=720,height=576,pixelformat=UYVY
        v4l2-ctl --stream-user --stream-count=1 --stream-to=user
        dd if=/dev/video0 of=read bs=829440 count=1
        grab brighter -c brightness=138; v4l2-ctl -c brightness=128
        grab secam -s secam; v4l2-ctl -s pal; grab s-video -i 4; v4l2-ctl -i 0
        holds '24/18' v4l2-ctl --try-fmt-video width=1,height=1
        holds '720/576' v4l2-ctl --try-fmt-video width=9999,height=9999
        holds 'Field *: Top' v4l2-ctl --try-fmt-video width=360,height=288
        grab part --set-selection target=crop,left=101,top=51,width=321,height=200
        v4l2-ctl -v field=alternate --stream-mmap --stream-count=4 --stream-to=fields --verbose 2>&1 | grep dqbuf > log",
    );
    for name in ["mapped", "user", "read"] {
        assert!(dir.read(name) == frame, "{name}");
    }
    // The signal is composite PAL, so neither finds colour in it.
    let grey = Vec::from_iter(frame.chunks(2).flat_map(|pair| [128, pair[1]]));
    assert!(dir.read("secam") == grey && dir.read("s-video") == grey);
    let brighter = frame.chunks(2).flat_map(|pair| [pair[0], pair[1] + 10]);
    assert!(dir.read("brighter") == Vec::from_iter(brighter));
    let rows = |first: usize, step: usize| {
        let rows = frame.chunks(1440).take(250).skip(first).step_by(step);
        Vec::from_iter(rows.flat_map(|row| row[200..840].to_vec()))
    };
    assert!(dir.read("part") == rows(50, 1));
    let log = String::from_utf8(dir.read("log")).unwrap();
    let fields = dir.read("fields");
    assert_eq!((log.lines().count(), fields.len()), (4, 4 * 640 * 100));
    let mut number = 0;
    for (line, field) in log.lines().zip(fields.chunks(640 * 100)) {
        let is_bottom = field != rows(50, 2);
        assert!(field == rows(50 + usize::from(is_bottom), 2), "{log}");
        assert_eq!(figure(line, "seq:"), f64::from(number), "{log}");
        number += u32::from(is_bottom);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_standard_is_detected_many_may_open_and_the_chip_sleeps_after_the_last() {
    let (dir, frame) = (TestDir::new(), frames(1, 720, 480).remove(0));
    dir.write("in.uyvy", &frame);
    dir.guest(
        "--input in.uyvy --standard ntsc --sink none",
        "holds 0x0 control
        v4l2-ctl -s pal; holds NTSC-M v4l2-ctl --get-detected-standard; holds 720/576 v4l2-ctl -V
        exec 5</dev/video0; holds 0xe control
        v4l2-ctl -i 2; holds 'AI21: no signal' v4l2-ctl -I; holds '= 0x00000000' v4l2-ctl --get-detected-standard
        v4l2-ctl -i 0; holds 'AI11: ok' v4l2-ctl -I
        v4l2-ctl -s ntsc; holds '29.970 .30000/1001' v4l2-ctl -P
        v4l2-ctl --stream-mmap --stream-to=/tmp/first 2>/dev/null &
        until [ -s /tmp/first ]; do sleep 0.01; done
        holds busy v4l2-ctl --stream-mmap --stream-count=1; holds busy v4l2-ctl -s pal
        v4l2-ctl -c saturation=0; enough=$((($(stat -c %s /tmp/first) / 691200 + 6) * 691200))
        until [ $(stat -c %s /tmp/first) -ge $enough ]; do sleep 0.04; done
        kill $!; wait $! || true; head -c $enough /tmp/first > first
        holds 0xe control; exec 5<&-; holds 0x0 control
        grab woken",
    );
    let grey = Vec::from_iter(frame.chunks(2).flat_map(|pair| [128, pair[1]]));
    let first = dir.read("first");
    assert!(first.starts_with(&frame));
    assert!(first.ends_with(&grey));
    assert!(dir.read("woken") == grey);
}

#[test]
#[ignore = "long: make test-all"]
fn ffmpeg_records_every_frame_of_a_video_with_even_timestamps() {
    let (dir, frames) = (TestDir::new(), frames(8, 720, 576));
    dir.write("in.uyvy", &frames.concat());
    dir.guest(
        "--input in.uyvy --sink none",
        "$F -f v4l2 -input_format uyvy422 -i /dev/video0 -frames 8 -c copy /tmp/out.nut; cp /tmp/out.nut .",
    );
    let times = dir.sh("ffprobe -v error -show_entries packet=pts_time -of csv=p=0 out.nut");
    let times = Vec::from_iter(times.lines().map(|line| line.parse::<f64>().unwrap()));
    assert_eq!(times.len(), 8);
    assert!(
        times
            .windows(2)
            .all(|two| (two[1] - two[0] - 0.04).abs() < 1e-4),
        "{times:?}"
    );
    dir.sh("$F -i out.nut -c copy -f rawvideo out.uyvy; cmp in.uyvy out.uyvy");
}

#[test]
#[ignore = "long: make test-all"]
fn a_dropout_gives_a_flagged_buffer_and_a_gap_and_then_exact_frames_but_no_event() {
    let (dir, frames) = (TestDir::new(), frames(10, 720, 576));
    dir.write("in.uyvy", &frames.concat());
    dir.guest(
        "--input in.uyvy --sink none --fault signal-loss@100ms+70ms",
        "v4l2-ctl --wait-for-event source_change > event &
        v4l2-ctl --stream-mmap --stream-count=5 --stream-to=/tmp/good --verbose 2>&1 | grep dqbuf > log
        cp /tmp/good .; sleep 0.3; kill $!; [ ! -s event ]",
    );
    let log = String::from_utf8(dir.read("log")).unwrap();
    let flagged = log.lines().position(|line| line.contains("error"));
    assert!(matches!(flagged, Some(1 | 2)), "{log}");
    // v4l2-ctl writes only the others.
    let (good, written) = (
        Vec::from_iter(log.lines().filter(|line| !line.contains("error"))),
        dir.read("good"),
    );
    assert!(
        good.len() >= 4 && written.len() == good.len() * frames[0].len(),
        "{log}"
    );
    for (line, bytes) in good.iter().zip(written.chunks(frames[0].len())) {
        let number = (figure(line, "ts:") - figure(good[0], "ts:")) / 0.04;
        assert_eq!(figure(line, "seq:"), number.round(), "{log}");
        assert!(bytes == frames[number.round() as usize], "{log}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_signal_that_goes_and_comes_raises_events_while_nothing_streams_and_waiting_for_it_holds_no_one_up(
) {
    TestDir::new().guest(
        "--sink none --fault signal-loss@200ms+1500ms",
        "exec 5</dev/video0; sleep 3; grab /tmp/frame
        v4l2-ctl --wait-for-event source_change > /dev/null; holds 'no signal' v4l2-ctl -I
        v4l2-ctl --wait-for-event source_change > /dev/null; holds 'AI11: ok' v4l2-ctl -I

        v4l2-ctl -i 2 > /dev/null & sleep 0.5; v4l2-ctl -V > /dev/null; kill -0 $!; wait $!
        v4l2-ctl -v field=alternate; holds 'Invalid argument' dd if=/dev/video0 of=/dev/null count=1",
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_cameras_controls_and_frame_rate_work() {
    let dir = TestDir::new();
    dir.paint("in.png", 640, 480);
    dir.guest(
        "--input in.png --source ov7660 --sink none",
        &format!(
            "grab plain -v width=640,height=480,pixelformat=YUYV
            grab turned -c horizontal_flip=1,vertical_flip=1
            grab brighter -c horizontal_flip=0,vertical_flip=0,brightness=20
            grab flat -c brightness=0,contrast=32,saturation=0
            holds 'Frames per second: 10.000' v4l2-ctl -p 11 -P
            v4l2-ctl --stream-mmap --stream-count=2 --verbose 2>&1 | grep delta > log
            v4l2-ctl -p 30; {COMPLIANCE}"
        ),
    );
    dir.sh("lartvio capture in.png --source ov7660 --memory axi --with pages --sink none --format yuyv -o rust.raw");
    let plain = dir.read("plain");
    assert!(plain == dir.read("rust.raw"));
    let luma = |bytes: &[u8]| Vec::from_iter(bytes.iter().step_by(2).copied());
    let changed = |change: fn(u8) -> u8| Vec::from_iter(luma(&plain).into_iter().map(change));
    assert!(luma(&dir.read("turned"))
        .iter()
        .eq(luma(&plain).iter().rev()));
    // The camera's levels have the full range, and memory's the studio range.
    assert!(crate::largest_difference(&luma(&dir.read("brighter")), &changed(|y| y + 17)) <= 1);
    let flat = dir.read("flat");
    assert!(crate::largest_difference(&luma(&flat), &changed(|y| 63 + y / 2)) <= 1);
    assert!(luma(&flat[1..]).iter().all(|chroma| *chroma == 128));
    let log = String::from_utf8(dir.read("log")).unwrap();
    assert!((figure(&log, "delta:") - 100.0).abs() < 0.3, "{log}");
}

#[test]
#[ignore = "long: make test-all"]
fn a_computers_mode_is_found_and_captured_bit_for_bit() {
    let dir = TestDir::new();
    dir.paint("in.png", 640, 480);
    dir.sh("lartvio edid --mode 720p60 -o offered");
    dir.guest(
        "--input in.png --source rgb --source-mode 640x480 --sink none",
        &format!(
            "v4l2-ctl --set-dv-bt-timings query; holds 'Pixelclock: 25175000' v4l2-ctl --get-dv-timings
            grab frame -v pixelformat=RGB3
            v4l2-ctl --set-edid format=raw,file=offered; v4l2-ctl --get-edid format=raw,file=edid
            {COMPLIANCE}"
        ),
    );
    assert!(dir.read("frame") == dir.rgb("in.png"));
    assert_eq!(dir.read("edid"), dir.read("offered"));
}

#[test]
#[ignore = "long: make test-all"]
fn hd_is_captured_as_bt709_unless_a_program_sets_the_encoding() {
    let dir = TestDir::new();
    dir.sh("convert -size 1280x16 xc:red in.png");
    dir.guest(
        "--input in.png --source rgb --source-mode '30 1280 1300 1340 1400 16 18 20 32' --sink none",
        "v4l2-ctl --set-dv-bt-timings query
        grab hd -v width=1280,height=16,pixelformat=UYVY; holds 'Encoding: Rec. 709' v4l2-ctl -V
        grab told -v ycbcr=601; holds 'Encoding: ITU-R 601' v4l2-ctl -V
        grab small -v width=640,height=16; v4l2-ctl --set-dv-bt-timings pixelclock=30010000
        holds 'Pixelclock: 30010000' v4l2-ctl --get-dv-timings; holds 640/16 v4l2-ctl -V; holds 'Encoding: ITU-R 601' v4l2-ctl -V",
    );
    // The recommendations' codes for red.
    for (name, due) in [
        ("hd", [102, 63, 240]),
        ("told", [90, 81, 240]),
        ("small", [90, 81, 240]),
    ] {
        assert!(
            crate::largest_difference(&dir.read(name)[..3], &due) <= 1,
            "{name}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn an_analogue_source_gives_its_picture() {
    let dir = TestDir::new();
    dir.paint("in.png", 720, 576);
    let script =
        format!("holds 'Composite: ok' v4l2-ctl -I; grab frame -v pixelformat=GREY; {COMPLIANCE}");
    dir.guest("--input in.png --source composite --sink none", &script);
    dir.sh("lartvio capture in.png --format grey -o exact.raw");
    let score = psnr(&dir.read("frame"), &dir.read("exact.raw"));
    assert!(score > 35.0, "{score}");
}

#[test]
#[ignore = "long: make test-all"]
fn a_single_standard_fixes_the_level_of_black() {
    let dir = TestDir::new();
    dir.sh("convert -size 720x480 xc:'#282828' in.png");
    dir.guest(
        "--input in.png --standard ntsc --source composite --sink none",
        "for name in ntsc ntsc-jp; do grab $name -s $name -v width=96,height=60,pixelformat=GREY; done",
    );
    // The signal has set-up, so taken for Japan's it is 7.5% of the way to white.
    for (name, due) in [("ntsc", 50), ("ntsc-jp", 64)] {
        assert!(dir.read(name)[96 * 30 + 48].abs_diff(due) <= 1, "{name}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_colour_decoder_gives_its_picture_and_follows_the_controls() {
    let dir = TestDir::new();
    dir.paint("in.png", 720, 576);
    dir.guest(
        "--input in.png --source composite-colour --sink none",
        "grab frame -v pixelformat=UYVY; grab grey -c saturation=0; holds hue v4l2-ctl -l",
    );
    dir.sh("lartvio capture in.png --format uyvy -o exact.raw");
    let score = psnr(&dir.read("frame"), &dir.read("exact.raw"));
    assert!(score > 35.0, "{score}");
    assert!(dir
        .read("grey")
        .iter()
        .step_by(2)
        .all(|chroma| *chroma == 128));
}
