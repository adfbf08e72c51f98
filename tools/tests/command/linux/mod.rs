//! The kernel module, under Debian's kernel and judged by stock tools; and `lartvio linux` itself.

mod arm;
mod build;
mod capture;
mod display;
mod guest;
mod processing;
mod programs;
mod releases;
mod teardown;

use crate::TestDir;

/// Shell functions for the guest. `control` gives the core's `CONTROL`, whoever drives it.
const PRELUDE: &str = "set -e -o pipefail
    F='ffmpeg -nostdin -v error -y'
    control() { cat /sys/bus/*/drivers/lartvio_bench/*/control; }
    grab() { v4l2-ctl \"${@:2}\" --stream-mmap --stream-count=1 --stream-to=$1 2>/dev/null; }
    holds() { \"${@:2}\" >/tmp/said 2>&1 || true; grep -q -E -- \"$1\" /tmp/said || { echo \"no '$1' from ${*:2}:\"; cat /tmp/said; false; }; }
    suspend() { rtcwake -m freeze -s 2 >/dev/null; holds 'suspend exit' dmesg; holds 0 cat /sys/power/suspend_stats/fail; }
    trap 'echo \"line $LINENO failed: $BASH_COMMAND\"' ERR";
const COMPLIANCE: &str = "v4l2-compliance -s 3 > compliance || true
    holds 'Failed: 0, Warnings: 0' cat compliance; holds 'test USERPTR .select.: OK' cat compliance";
/// The script fails if the kernel has complained of anything since the device appeared.
const POSTLUDE: &str = "! dmesg --level=emerg,alert,crit,err,warn | grep .";

impl TestDir {
    /// Runs a script in a guest with these options, and gives what was printed.
    fn guest(&self, options: &str, script: &str) -> String {
        self.write(
            "guest.sh",
            format!("{PRELUDE}\n{script}\n{POSTLUDE}\n").as_bytes(),
        );
        self.sh(&format!(
            "timeout 900 $LARTVIO linux {options} -- bash guest.sh"
        ))
    }

    /// The folder of `scripts/kernel-files`.
    fn kernel_files(&self) -> String {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../scripts/kernel-files");
        let folder = self.sh(&format!(
            "'{script}' 2>fetch.log || {{ cat fetch.log; false; }}"
        ));
        folder.trim().to_owned()
    }
}

/// Frames of `.uyvy`, each with noise of its own, in codes that BT.656 carries.
fn frames(count: usize, width: usize, height: usize) -> Vec<Vec<u8>> {
    let bytes = 2 * width * height;
    crate::noise(count * bytes)
        .chunks(bytes)
        .map(<[u8]>::to_vec)
        .collect()
}

/// The number after a label.
fn figure(line: &str, label: &str) -> f64 {
    let rest = line.split_once(label).unwrap_or_else(|| panic!("{line}")).1;
    rest.split_whitespace().next().unwrap().parse().unwrap()
}
