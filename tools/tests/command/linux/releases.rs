//! The newest kernel of Debian's backports. The other amd64 tests have this Debian's own, and the ARM guest Debian 13's.

use super::frames;
use crate::TestDir;

#[test]
#[ignore = "long: make test-all"]
fn the_newest_kernel_captures_ends_an_overlay_and_shows_its_frame_buffer_after_a_suspend() {
    let (dir, frame) = (TestDir::new(), frames(1, 720, 576).remove(0));
    dir.write("in.uyvy", &frame);
    dir.guest(
        "--kernel backports --input in.uyvy --with key --screen tv.png",
        "uname -r > release; exec 5</dev/video0; v4l2-ctl --overlay 1; holds 'e$' control
        grab mapped; v4l2-ctl --stream-user --stream-count=1 --stream-to=user; exec 5<&-
        holds 'TV mode' modetest -M lartvio -c
        # Nothing can wake this machine, so it turns back just before it would sleep.
        echo 0 > /sys/module/suspend/parameters/pm_test_delay; echo platform > /sys/power/pm_test; echo freeze > /sys/power/state
        head -c $((4 * 720 * 576)) /dev/zero | tr '\\0' '\\140' > /dev/fb0",
    );
    assert!(!dir.text("release").starts_with("6."));
    assert!(dir.read("mapped") == frame && dir.read("user") == frame);
    assert!(crate::largest_difference(&dir.rgb("tv.png"), &[0x60; 3 * 720 * 576]) <= 1);
}
