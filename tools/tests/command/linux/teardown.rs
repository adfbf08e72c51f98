//! DMA stops before any page is freed.

use crate::TestDir;

/// The kernel fills each page that it frees, and complains if that has changed when the page is next used.
const POISON: &str = "--append 'page_poison=1 slub_debug=FZP'";

#[test]
#[ignore = "long: make test-all"]
fn a_kill_an_unbind_and_rmmod_leave_no_dma_behind() {
    TestDir::new().guest(
        POISON,
        "driver=/sys/bus/platform/drivers/lartvio
        # It returns half way through a frame.
        stream() {
            v4l2-ctl $1 --stream-count=1000 --stream-to=/tmp/frames 2>/dev/null &
            until [ -s /tmp/frames ]; do sleep 0.002; done; sleep 0.015; rm /tmp/frames; holds 0xf000f control
        }
        # Long enough for the core to write on, if it would. The pages freed last are the first to be used.
        reuse() { sleep 0.05; head -c 40M /dev/zero > /tmp/filler; rm /tmp/filler; }

        # With the chip kept awake, only the end of the stream can stop it, and that precedes the freeing.
        exec 5</dev/video0
        for way in --stream-mmap --stream-user; do
            stream $way; kill -9 $!; wait $! || true; holds 0xf000e control; reuse
        done
        exec 5<&-; holds 0xf0000 control
        stream --stream-mmap; streamer=$!
        sleep 100 | modetest -M lartvio -s Composite-1:720x576i -v >/dev/null 2>&1 &
        sleep 0.15; exec 5</dev/video0 6</dev/dri/card0 7</dev/fb0
        echo lartvio > $driver/unbind; holds 0x0 control; wait $streamer || true
        holds 'No such device' dd bs=1 count=1 <&5
        pkill -9 modetest || true; pkill sleep; wait; exec 5<&- 6<&- 7<&-; reuse

        echo lartvio > $driver/bind; stream --stream-mmap
        holds 'in use' rmmod lartvio
        kill -9 $!; wait $! || true; holds 0xf0000 control
        rmmod lartvio; holds 0x0 control; reuse
        modprobe lartvio; grab /tmp/again; [ $(stat -c %s /tmp/again) = 829440 ]",
    );
}
