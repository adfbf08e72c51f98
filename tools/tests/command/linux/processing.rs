//! Planes, edges, statistics, keyed video and the output's controls.

use super::frames;
use crate::processing::ALL;
use crate::{largest_difference, TestDir};

#[test]
#[ignore = "long: make test-all"]
fn formats_and_statistics_are_the_commands_and_v4l2_compliance_finds_nothing_wrong() {
    let dir = TestDir::new();
    dir.write("in.uyvy", &frames(1, 720, 576)[0]);
    dir.guest(
        &format!("--input in.uyvy {ALL}"),
        // The kernel's own name for NV12 is newer than this checker.
        "holds 'Failed: 0, Warnings: 0' v4l2-compliance -d 1; v4l2-compliance > compliance || true
        holds 'Warnings: 0' cat compliance; if grep fail: compliance | grep -v \"description mismatch: was 'Y/UV\"; then false; fi
        v4l2-ctl --set-selection target=crop,left=0,top=0,width=256,height=192
        holds '256/188' v4l2-ctl --try-fmt-video width=256,height=189,pixelformat=NV12
        v4l2-ctl -d 1 --stream-mmap --stream-count=1 --stream-to=sums & sleep 0.2
        grab yuv420p -v width=256,height=192,pixelformat=YU12; wait
        grab edges -v pixelformat=LVED -c edge_threshold=60,edge_filter=2",
    );
    dir.sh(&format!(
        "C='lartvio capture in.uyvy --crop 256x192+0+0 --bus-clock 55.296 {ALL}'
        $C --format yuv420p --statistics sums.json -o yuv420p.raw
        $C --format edges --edge-threshold 60 --edge-filter pattern -o edges.raw"
    ));
    for name in ["yuv420p", "edges"] {
        assert!(dir.read(name) == dir.read(&format!("{name}.raw")), "{name}");
    }
    let (given, wanted) = (dir.read("sums"), dir.report("sums.json"));
    assert_eq!((given.len(), given[0], given[4], given[8]), (792, 8, 6, 32));
    for (n, sum) in given[24..][..8 * 48].chunks(2).enumerate() {
        let rows = &wanted["frames"][0][["red", "green", "blue", "focus"][n % 4]];
        assert_eq!(
            rows[n / 32][n / 4 % 8],
            u16::from_le_bytes([sum[0], sum[1]])
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn video_shows_through_the_frame_buffers_key_colour_and_its_memory_is_freed() {
    let dir = TestDir::new();
    dir.sh("$F -f lavfi -i color=0x4080C0:s=720x576,format=rgb24 -frames 1 in.png");
    let is_key = |n: usize| n % 720 >= 200;
    dir.write(
        "graphics",
        &Vec::from_iter((0..720 * 576).flat_map(|n| [0, 200 * u8::from(is_key(n)), 0, 0])),
    );
    dir.guest(
        &format!("--input in.png {ALL} --screen tv.png"),
        "cat graphics > /dev/fb0; sync /dev/fb0 2>/dev/null || true
        v4l2-ctl --overlay 1; holds 'Width/Height *: 720/576' v4l2-ctl --get-fmt-video
        v4l2-ctl --set-fmt-overlay left=100,top=50,width=240,height=192,chromakey=0x00C800 --overlay 1 --sleep 100 &
        until (( $(control) & 1 )); do kill -0 $!; sleep 0.01; done; sleep 0.1
        holds 'busy' v4l2-ctl --stream-mmap --stream-count=1
        [ $(grep -c lartvio_pages_alloc /proc/vmallocinfo) = 1 ]
        count() { grep lartvio /proc/interrupts; }; before=$(count); sleep 0.05; [ \"$before\" = \"$(count)\" ]",
    );
    for (n, pixel) in
        dir.rgb("tv.png").chunks(3).enumerate().filter(|(n, _)| {
            n % 4 == 2 && (n % 720).abs_diff(200) > 4 && (n % 720).abs_diff(340) > 4
        })
    {
        let wanted = match (is_key(n), n % 720 < 340 && (50..242).contains(&(n / 720))) {
            (true, true) => [0x40, 0x80, 0xC0],
            (key, _) => [0, 200 * u8::from(key), 0],
        };
        assert!(
            largest_difference(pixel, &wanted) <= 3,
            "pixel {n}: {pixel:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn drm_shows_planes_and_its_connector_has_the_outputs_controls() {
    let dir = TestDir::new();
    dir.guest(
        &format!("{ALL} --screen tv.uyvy"),
        "read -r connector _ < <(modetest -M lartvio -c | grep Composite-1); modetest -M lartvio -w $connector:brightness:148
        sleep 100 | modetest -M lartvio -F plain -s Composite-1:720x576i@YU12 &
        until grep -q format=YU12 /sys/kernel/debug/dri/0/state; do kill -0 $!; sleep 0.02; done; sleep 0.05",
    );
    // modetest's plain pattern fills only the plane of Y.
    let shown = dir.read("tv.uyvy");
    assert!(
        shown.chunks(2).all(|pair| pair == [shown[0], 0x77 + 20]),
        "{:?}",
        &shown[..8]
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_module_steers_the_cameras_exposure() {
    let dir = TestDir::new();
    dir.sh("$F -f lavfi -i color=0x404040:s=640x480,format=rgb24 -frames 1 in.png");
    dir.guest(
        "--input in.png --source ov7660 --sink none --with statistics",
        "v4l2-ctl -v width=80,height=60,pixelformat=RGB3 -c steer_exposure=1,exposure_target=150 --stream-mmap --stream-count=6 --stream-to=frames",
    );
    let frames = dir.read("frames");
    assert!(frames[1].abs_diff(0x40) <= 1 && frames[frames.len() - 2].abs_diff(150) <= 3);
}
