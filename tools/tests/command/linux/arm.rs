//! The ARM guest: device trees, a Zynq's clock, and the kernel's own drivers for chips and panels.

use super::{frames, COMPLIANCE};
use crate::TestDir;

#[test]
#[ignore = "long: make test-all"]
fn linuxs_tvp5150_gives_exact_frames_through_the_graph_and_after_a_suspend() {
    let (dir, frame) = (TestDir::new(), frames(1, 720, 576).remove(0));
    dir.write("in.uyvy", &frame);
    dir.guest(
        "--arch armhf --source tvp5150 --sink none --input in.uyvy",
        &format!(
            "holds 'tvp5150am1 detected' dmesg
            holds PAL-B v4l2-ctl --get-detected-standard; grab mapped; holds test_pattern v4l2-ctl -l
            grab brighter -c brightness=138; v4l2-ctl -c brightness=128
            v4l2-ctl --stream-user --stream-count=1 --stream-to=user
            v4l2-ctl -i 1; holds 'Composite B: no signal' v4l2-ctl -I; v4l2-ctl -i 0
            {COMPLIANCE}; v4l2-ctl -i 0 -s pal -c brightness=128,contrast=128,saturation=128,hue=0,test_pattern=0 -v width=720,height=576,pixelformat=UYVY,field=any

            v4l2-ctl --stream-mmap --stream-count=4 --stream-to=/tmp/slept --verbose 2>&1 | grep dqbuf > log &
            until [ -s /tmp/slept ]; do sleep 0.01; done; suspend; wait $!; cp /tmp/slept .

            chip=/sys/bus/i2c/drivers/tvp5150; v4l2-ctl --wait-for-event ctrl=hue >/dev/null 2>&1 & exec 5</dev/video0; sleep 0.2
            echo 0-005c > $chip/unbind; [ ! -e /dev/video0 ]; kill $! 2>/dev/null || true; wait; exec 5<&-
            echo 0-005c > $chip/bind; until [ -e /dev/video0 ]; do sleep 0.1; done; grab again
            rmmod lartvio; holds 0x0 control"
        ),
    );
    for name in ["mapped", "user", "again"] {
        assert!(dir.read(name) == frame, "{name}");
    }
    let brighter = frame.chunks(2).flat_map(|pair| [pair[0], pair[1] + 10]);
    assert!(dir.read("brighter") == Vec::from_iter(brighter));
    // v4l2-ctl writes only the frames that have no error.
    let (slept, log) = (dir.read("slept"), dir.text("log"));
    assert!(
        slept.len() >= 3 * frame.len() && slept.chunks(frame.len()).all(|one| one == frame),
        "{log}"
    );
    let times = Vec::from_iter(log.lines().map(|line| super::figure(line, " ts:")));
    assert!(times.windows(2).any(|two| two[1] - two[0] > 2.0), "{log}");
}

#[test]
#[ignore = "long: make test-all"]
fn linuxs_sii902x_shows_modetests_picture_and_the_console_also_after_a_suspend() {
    let dir = TestDir::new();
    // A Zynq's dividers make 27 MHz as 27.027, but only if they are asked for that.
    let options = "--arch armhf --source none --bridge sii9022 --mode 480p60 --screen monitor.png";
    dir.guest(
        options,
        "holds 720x480 cat /sys/class/drm/card0-HDMI-A-1/modes; holds 27027028 cat /sys/kernel/debug/clk/fclk1/clk_rate
        sleep 100 | modetest -M lartvio -F plain -s HDMI-A-1:720x480 &
        until grep -q 'allocated by = modetest' /sys/kernel/debug/dri/0/state; do kill -0 $!; sleep 0.02; done; sleep 0.1; suspend",
    );
    assert!(dir.rgb("monitor.png") == [0x77; 3 * 720 * 480]);

    dir.guest(
        options,
        "clock=/sys/kernel/debug/clk/fclk1/clk_enable_count; printf '\\e[41m  \\e[0m A' > /dev/tty1
        echo 4 > /sys/class/graphics/fb0/blank; holds 0 cat $clock; echo 0 > /sys/class/graphics/fb0/blank; holds 1 cat $clock
        bridge=/sys/bus/i2c/drivers/sii902x; echo 0-0039 > $bridge/unbind; [ ! -e /dev/fb0 ]
        echo 0-0039 > $bridge/bind; until [ -e /dev/fb0 ]; do sleep 0.1; done; sleep 0.5",
    );
    let shown = dir.rgb("monitor.png");
    let cell = |n: usize| {
        Vec::from_iter((0..16).flat_map(|y| shown[3 * (720 * y + 8 * n)..][..24].chunks(3)))
    };
    assert!(cell(1).iter().all(|pixel| *pixel == [0xAA, 0, 0]));
    assert!(cell(2).iter().all(|pixel| *pixel == [0; 3]));
    assert!((20..60).contains(&cell(3).iter().filter(|pixel| **pixel == [0xAA; 3]).count()));
}

/// Innolux's AT043TN24, whose 9 MHz a Zynq's dividers miss by 0.8% unless they are asked for more.
const PANEL: &str =
    "--sink rgb --mode '9 480 482 523 525 272 274 284 286 -hsync -vsync' --panel falling-edge";

#[test]
#[ignore = "long: make test-all"]
fn a_panel_gets_its_typical_timing_on_a_zynqs_clock_from_our_node_or_from_its_own_driver() {
    let dir = TestDir::new();
    dir.paint("in.png", 480, 272);
    dir.sh("$F -i in.png -pix_fmt bgra -f rawvideo in.raw");
    let own = "&video { width-mm = <95>; height-mm = <54>; panel-timing { clock-frequency = <5000000 9000000 12000000>;
        hfront-porch = <1 2 82>; hsync-len = <2 41 50>; hback-porch = <1 2 41>; vsync-len = <1 10 11>; }; };";
    // Its supply is on the core's pin, so the core keeps the waits.
    let linked = "/ { panel { compatible = \"innolux,at043tn24\"; power-supply = <&supply>;
            port { glass: endpoint { remote-endpoint = <&out>; }; }; }; };
        &video { lartvio,panel-delays-us = <10000 200000 500000>; /delete-node/ panel-timing;
            ports { #address-cells = <1>; #size-cells = <0>; port@1 { reg = <1>; out: endpoint { remote-endpoint = <&glass>; }; }; }; };";
    for tree in [own, linked] {
        dir.write("more.dts", tree.as_bytes());
        dir.guest(
            &format!("--arch armhf {PANEL} --dts more.dts --screen panel.png"),
            "holds 'DPI-1.*95x54' modetest -M lartvio -c; holds 90090 cat /sys/kernel/debug/clk/fclk1/clk_rate; cat in.raw > /dev/fb0",
        );
        assert!(dir.rgb("panel.png") == dir.rgb("in.png"), "{tree}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_display_without_its_clock_says_so_and_leaves_the_capture_alone() {
    let (dir, frame) = (TestDir::new(), frames(1, 720, 576).remove(0));
    dir.write("in.uyvy", &frame);
    dir.write(
        "more.dts",
        "\u{FEFF}&video { clocks = <&clkc 15>; clock-names = \"bus\"; };\r\n".as_bytes(),
    );
    dir.guest(
        &format!("--arch armhf {PANEL} --bus-clock 50 --input in.uyvy --dts more.dts"),
        "holds 'needs the clock \"pixel\"' dmesg -c; [ ! -e /dev/dri ]; grab frame",
    );
    assert!(dir.read("frame") == frame);
}

#[test]
#[ignore = "long: make test-all"]
fn linuxs_ov7670_gets_its_clock_from_the_core_and_its_controls_and_its_rate_from_the_node() {
    let dir = TestDir::new();
    dir.paint("in.png", 640, 480);
    dir.guest(
        "--arch armhf --source ov7670 --sink none --input in.png",
        "holds ov7670 ls -l /sys/bus/i2c/devices/0-0021/driver
        # That driver sets the exposure to 0 for a moment, so the first frame may be dark.
        grab plain --stream-skip=1 -v width=640,height=480,pixelformat=YUYV; grab turned --stream-skip=1 -c horizontal_flip=1,vertical_flip=1
        deltas() { v4l2-ctl --stream-mmap --stream-count=2 --verbose 2>&1 | grep delta; }
        deltas > quick; holds 'Frames per second: 12.000' v4l2-ctl -p 12 -P; deltas > slow; v4l2-ctl -p 25
        holds 'Failed: 0, Warnings: 0' v4l2-compliance",
    );
    dir.sh(
        "lartvio capture in.png --source ov7670 --memory axi --sink none --format yuyv -o rust.raw",
    );
    let luma = |name: &str| Vec::from_iter(dir.read(name).into_iter().step_by(2));
    let score = crate::psnr(&luma("plain"), &luma("rust.raw"));
    // It has a gamma curve of its own.
    assert!(score > 28.0, "{score}");
    let chroma = |name: &str| Vec::from_iter(dir.read(name).into_iter().skip(1).step_by(2));
    assert!(crate::largest_difference(&chroma("plain"), &chroma("rust.raw")) <= 1);
    assert!(luma("turned").iter().eq(luma("plain").iter().rev()));
    let [quick, slow] = ["quick", "slow"].map(|name| super::figure(&dir.text(name), "delta:"));
    assert!(slow > 1.4 * quick, "{quick} {slow}");
}
