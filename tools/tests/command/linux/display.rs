//! `/dev/fb0` and `/dev/dri/card0`.

use crate::psnr;
use crate::TestDir;

/// 250 frames a second, so that modetest's count of 60 flips is soon reached.
const QUICK: &str = "'25 320 336 368 400 200 210 212 250'";

#[test]
#[ignore = "long: make test-all"]
fn a_picture_written_to_the_frame_buffer_is_on_the_television() {
    let dir = TestDir::new();
    dir.paint("in.png", 720, 576);
    dir.sh("$F -i in.png -pix_fmt bgra -f rawvideo in.raw");
    dir.guest(
        "--screen tv.png",
        "sleep 0.4 | modetest -M lartvio -s Composite-1:720x480i -v
        holds 'display: [0-9]{1,2} flips, 0 damaged' v4l2-ctl --log-status
        holds 720,576 cat /sys/class/graphics/fb0/virtual_size; cat in.raw > /dev/fb0",
    );
    let score = psnr(&dir.rgb("tv.png"), &dir.rgb("in.png"));
    assert!(score >= 38.0, "{score}");
}

#[test]
#[ignore = "long: make test-all"]
fn modetest_flips_pages_at_a_monitors_own_rate() {
    let dir = TestDir::new();
    dir.paint("in.png", 320, 200);
    let log = dir.guest(
        &format!("--source none --sink dvi --mode {QUICK} --screen monitor.png"),
        "sleep 0.8 | modetest -M lartvio -s DVI-D-1:320x200 -v
        $F -i in.png -pix_fmt bgra -f fbdev /dev/fb0",
    );
    let rates = log
        .lines()
        .filter_map(|line| line.strip_prefix("freq: ")?.strip_suffix("Hz"));
    // The first count begins within a frame.
    let rate: f64 = rates.skip(1).last().expect(&log).parse().unwrap();
    assert!((rate - 250.0).abs() < 1.0, "{log}");
    assert!(dir.rgb("monitor.png") == dir.rgb("in.png"));
}

#[test]
#[ignore = "long: make test-all"]
fn a_monitors_modes_are_those_of_its_edid_that_the_core_can_make() {
    let dir = TestDir::new();
    dir.sh("lartvio edid --mode 800x600 -o monitor.edid");
    let mut edid = dir.read("monitor.edid");
    // It also names 640x480, and 1280x1024 at 135 MHz.
    (edid[35], edid[36], edid[127]) = (0x20, 0x01, edid[127].wrapping_sub(0x21));
    dir.write("monitor.edid", &edid);
    let script = "cat /sys/class/drm/card0-DVI-D-1/modes > modes; cat /sys/class/drm/card0-DVI-D-1/edid > read";
    dir.guest(
        "--source none --edid monitor.edid --screen monitor.png",
        script,
    );
    assert_eq!(
        (dir.read("modes"), dir.read("read")),
        (b"800x600\n640x480\n".to_vec(), edid)
    );
    assert_eq!(dir.rgb("monitor.png").len(), 3 * 800 * 600);
}

#[test]
#[ignore = "long: make test-all"]
fn a_television_is_an_hdmi_connector_with_the_modes_that_the_pins_can_send() {
    let dir = TestDir::new();
    dir.paint("in.png", 720, 480);
    crate::hdmi::write_edid(&dir, "tv.edid", true, true);
    dir.guest(
        "--source none --sink hdmi --edid tv.edid --max-pixel-clock 30 --screen tv.png",
        "cat /sys/class/drm/card0-HDMI-A-1/modes > modes; $F -i in.png -pix_fmt bgra -f fbdev /dev/fb0",
    );
    let modes = dir.text("modes");
    assert!(
        modes.starts_with("720x480\n") && !modes.contains("1280") && !modes.contains("1920"),
        "{modes}"
    );
    // The range is limited, and the television expands it again by what the InfoFrame says.
    assert_eq!(
        crate::largest_difference(&dir.rgb("tv.png"), &dir.rgb("in.png")),
        1
    );
}

#[test]
#[ignore = "long: make test-all"]
fn a_panel_takes_its_mode_and_wiring_from_properties_and_keeps_its_power_sequence() {
    let dir = TestDir::new();
    dir.paint("in.png", 320, 240);
    // The panel's model has the real waits, and a broken rule fails the run.
    let script = "echo 100 > /sys/class/backlight/lartvio/brightness
        echo 4 > /sys/class/graphics/fb0/blank; holds 0x0 control; echo 0 > /sys/class/graphics/fb0/blank; holds 0x3070000 control
        $F -i in.png -pix_fmt bgra -f fbdev /dev/fb0";
    for wiring in ["lvds --panel jeida", "rgb --panel falling-edge,de-low"] {
        dir.guest(
            &format!("--source none --mode 320x240 --sink {wiring} --screen panel.png"),
            script,
        );
        assert!(dir.rgb("panel.png") == dir.rgb("in.png"), "{wiring}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_frame_buffer_reaches_an_8080_panel_through_its_reset_and_after_blanking() {
    let dir = TestDir::new();
    dir.paint("in.png", 320, 240);
    dir.guest(
        "--source none --sink ssd1289 --mode 320x240 --screen panel.png",
        "holds 320x240 cat /sys/class/drm/card0-SPI-1/modes; echo 100 > /sys/class/backlight/lartvio/brightness
        echo 4 > /sys/class/graphics/fb0/blank; holds 0x0 control; echo 0 > /sys/class/graphics/fb0/blank
        $F -i in.png -pix_fmt bgra -f fbdev /dev/fb0",
    );
    assert!(dir.rgb("panel.png") == crate::lcd::in_rgb565(&dir.rgb("in.png")));
}

#[test]
#[ignore = "long: make test-all"]
fn an_atomic_commit_places_the_plane_and_the_enlarger_scales_it() {
    let dir = TestDir::new();
    dir.guest(
        &format!("--source none --mode {QUICK} --enlarge fit --screen monitor.png"),
        "read -r plane crtc _ < <(modetest -M lartvio -p | grep -A2 ^Planes | tail -n 1)
        sleep 100 | modetest -M lartvio -a -F plain -s DVI-D-1@$crtc:320x200 -P $plane@$crtc:40x30+100+60*2.5 &
        until grep -q crtc-pos=100x75 /sys/kernel/debug/dri/0/state; do kill -0 $!; sleep 0.02; done; sleep 0.02",
    );
    let shown = dir.rgb("monitor.png");
    for (n, pixel) in shown.chunks(3).enumerate() {
        let is_inside = (100..200).contains(&(n % 320)) && (60..135).contains(&(n / 320));
        // modetest's plain pattern.
        assert_eq!(pixel, [0x77 * u8::from(is_inside); 3], "pixel {n}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_plane_is_shrunk_too_and_has_a_choice_of_filter() {
    let dir = TestDir::new();
    dir.guest(
        &format!("--source none --mode {QUICK} --enlarge fit --screen monitor.png"),
        "read -r plane crtc _ < <(modetest -M lartvio -p | grep -A2 ^Planes | tail -n 1)
        holds 'Default=0 Nearest Neighbor=1' modetest -M lartvio -p
        sleep 100 | modetest -M lartvio -a -F plain -s DVI-D-1@$crtc:320x200 -P $plane@$crtc:400x240+20+10*0.625 &
        until grep -q crtc-pos=250x150 /sys/kernel/debug/dri/0/state; do kill -0 $!; sleep 0.02; done; sleep 0.02",
    );
    for (n, pixel) in dir.rgb("monitor.png").chunks(3).enumerate() {
        let is_inside = (20..270).contains(&(n % 320)) && (10..160).contains(&(n / 320));
        assert_eq!(pixel, [0x77 * u8::from(is_inside); 3], "pixel {n}");
    }
}
