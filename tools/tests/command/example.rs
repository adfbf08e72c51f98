//! The page, the template and the program that `emit` writes for one design.

use crate::defaults::emitted_design;
use crate::{largest_difference, TestDir};
use lartvio_hdl::{Sink, Source};
use lartvio_host::{Bus, Segment, Standard};
use lartvio_sim::video::Picture;
use lartvio_sim::{Board, Setup};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

const COLOUR: [u8; 3] = [200, 30, 60];
const BUILD: &str =
    "gcc -std=c99 -pedantic -Wall -Werror -Irtl rtl/main.c rtl/lartvio_driver.c board.c -o program";

fn dir() -> TestDir {
    let dir = TestDir::new();
    dir.write("board.c", include_bytes!("example_board.c"));
    dir
}

fn assert_is_whole(options: &str) {
    let dir = dir();
    // The template's nets are left undriven, and nothing else may be amiss.
    let ports = dir.sh(&format!(
        "lartvio emit {options} -o rtl 2>&-; {BUILD}; (echo 'module top;'; cat rtl/lartvio_inst.veo; echo endmodule) > top.v
        verilator --lint-only -Wall -Wno-UNDRIVEN -Wno-UNUSED -Wno-DECLFILENAME --top-module top top.v rtl/*.v
        sed -n '/^lartvio lartvio_0/,/^);/s/^  [.]\\([a-z0-9_]*\\).*/\\1/p' top.v"
    ));
    let page = dir.text("rtl/README.md");
    assert!(
        ports.lines().count() > 15 && !page.contains("of your own"),
        "{page}"
    );
    for port in ports.lines() {
        assert!(
            ['`', '[']
                .iter()
                .any(|end| page.contains(&format!("| `{port}{end}"))),
            "{port}"
        );
    }
    assert_eq!(
        page.contains("| `serial_0` |"),
        dir.path("rtl/lartvio_serialiser.v").exists()
    );
}

#[test]
fn the_page_has_every_port_and_the_template_and_the_program_compile() {
    assert_is_whole("--mode 720p50 --split-pads");
}

#[test]
#[ignore = "long: make test-all"]
fn the_page_the_template_and_the_program_are_right_with_every_part() {
    let sources = Source::ALL
        .iter()
        .map(|source| source.name())
        .chain(["none"]);
    let sinks = Sink::ALL
        .iter()
        .map(|sink| sink.part().name)
        .chain(["none"]);
    for (sink, source) in sinks.zip(sources.cycle()) {
        assert_is_whole(&format!("--source {source} --sink {sink}"));
    }
}

/// Runs `main.c` for so many frames, before a picture of one colour. Gives the last that it captured, and that the screen showed.
fn run(options: &str, source: [usize; 2], frames: u32) -> (Vec<u8>, Option<Picture>) {
    let dir = dir();
    let design = lartvio::mixture::design(&emitted_design(&dir, options)).unwrap();
    dir.sh(BUILD);
    let mut board = Board::new(Setup::for_design(&design, Standard::Pal).unwrap()).unwrap();
    if design.source_kind() != Source::Absent {
        board.show(Picture::from_rgb(
            source[0],
            source[1],
            &COLOUR.repeat(source[0] * source[1]),
        ));
    }
    let mut program = Command::new(dir.path("program"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut answers, calls) = (
        program.stdin.take().unwrap(),
        program.stdout.take().unwrap(),
    );
    let (mut seen, mut captured, mut shown) = (0, Vec::new(), None);
    for line in BufReader::new(calls).lines() {
        let line = line.unwrap();
        let words = Vec::from_iter(line.split(' '));
        let [first, second] = [1, 2].map(|n| words[n].parse::<u32>().unwrap());
        let mut answer = 1;
        match words[0] {
            "read" => answer = board.read(first),
            "write" => board.write(first, second),
            "delay" => board.delay_ns(first),
            "allow" => board.allow_bus_master(first == 1),
            "clock" => board.set_pixel_clock(first),
            "store" => board.poke(first, &second.to_le_bytes()),
            "memory" => {
                answer = board.region()[0].address;
                board.allow_writes(vec![Segment {
                    address: answer,
                    bytes: first,
                }]);
            }
            _ => {
                captured.resize(second as usize, 0);
                board.peek(first, &mut captured);
                shown = std::iter::from_fn(|| board.take_shown()).last().or(shown);
                seen += 1;
                answer = (seen < frames).into();
            }
        }
        writeln!(answers, "{answer}").unwrap();
    }
    assert!(program.wait().unwrap().success() && seen == frames);
    assert_eq!(board.violations().first(), []);
    (captured, shown.map(|shown| shown.picture))
}

#[test]
#[ignore = "long: make test-all"]
fn the_program_shows_the_source_live_on_the_simulated_board() {
    for (options, lit) in [
        ("", 720 * 576),
        ("--mode 720p50", 960 * 720),
        (
            "--source rgb --sink dvi --memory axi --with pages",
            720 * 576,
        ),
    ] {
        let shown = run(options, [720, 576], 4).1.unwrap().to_rgb();
        let is_lit = |pixel: &&[u8]| largest_difference(pixel, &COLOUR) <= 3;
        assert_eq!(shown.chunks(3).filter(is_lit).count(), lit, "{options}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn without_a_sink_it_captures_and_without_a_source_it_shows_bars() {
    let (captured, _) = run("--design lart-mini", [720, 576], 2);
    assert!(largest_difference(&captured, &COLOUR.repeat(720 * 576)) <= 2);
    let shown = run("--source none --sink ssd1963", [0; 2], 4).1.unwrap();
    assert_eq!(
        [100, 300, 699].map(|x| shown.rgb_pixel(x, 479)),
        [[255, 255, 0], [0, 255, 0], [0, 0, 255]]
    );
}
