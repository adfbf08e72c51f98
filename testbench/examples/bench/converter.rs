//! The converter's delay, and its bitstreams.

use crate::figure::{command, read_json, row};
use lartvio_hdl::{Design, Sink, Source};
use lartvio_host::{Standard, VideoMode};
use lartvio_testbench::converter::{settings, Bench};
use lartvio_testbench::{folder_with, run};

/// The clocks are 200 ppm apart, so that the lock passes through every phase.
pub fn delay() {
    for (standard, mode, is_240p) in [
        (Standard::Pal, "720p50", false),
        (Standard::Ntsc, "720p60", false),
        (Standard::Pal, "1080p50", false),
        (Standard::Ntsc, "1080p60", false),
        (Standard::Pal, "576p50", false),
        (Standard::Ntsc, "480p60", false),
        (Standard::Ntsc, "480p60", true),
    ] {
        let design = Design::converter(
            Source::Tvp5150,
            Sink::Dvi,
            settings(standard, VideoMode::named(mode)),
        );
        let mut bench = Bench::new(&design, |setup| {
            (setup.line_locked, setup.video_ppm) = (false, [200, 0])
        });
        bench.camera().progressive = is_240p;
        bench.play();
        bench.locked_frame(20);
        let delays =
            Vec::from_iter((0..14).flat_map(|_| bench.frame().line_delay.expect("a lock")));
        let [least, most] = [delays.iter().min(), delays.iter().max()]
            .map(|delay| *delay.expect("a delay") as f64 / 1e9);
        let source = if is_240p {
            "240p".into()
        } else {
            standard.name().to_uppercase()
        };
        row(
            &format!("Line delay, {source} to {mode}"),
            format!("{least:.2} to {most:.2} ms"),
        );
    }
}

pub fn bitstreams() {
    for board in ["ulx3s-12f", "icepi-zero", "tang-nano-20k"] {
        let folder = folder_with(&[]);
        run(
            folder.path(),
            &command().to_string_lossy(),
            &["bitstream", "--board", board, "--report", "r.json"],
        );
        let report = read_json(folder.path().join("r.json"));
        let mhz = |key: &str| {
            Some(format!(
                "; {key} {:.1} MHz",
                report["fmax_mhz"][key].as_f64()?
            ))
        };
        let clocks = String::from_iter(["display", "serialiser"].into_iter().filter_map(mhz));
        let measured = format!(
            "{} LUT4, {} RAM bits{clocks}",
            report["logic_cells"], report["ram_bits"]
        );
        row(
            &format!("`tvp5150` to `hdmi` at 720p on `{board}`"),
            measured,
        );
    }
}
