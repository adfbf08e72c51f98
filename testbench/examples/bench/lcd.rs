//! The figures of the panels on an 8080 bus.

use super::{row, scenes, SEEDS};
use lartvio::synth::Target;
use lartvio_hdl::{Design, Memory, Sink};
use lartvio_host::{Standard, VideoMode};
use lartvio_testbench::folder_with;
use lartvio_testbench::lcd::{self, Panel};

/// Changes of each scene.
const STEPS: usize = 3;

fn usual_mode(design: &Design) -> VideoMode {
    design
        .sink
        .and_then(|sink| sink.lcd)
        .expect("a chip")
        .mode_of(Standard::Pal)
}

fn writes(design: &Design) {
    let mode = usual_mode(design);
    let mut panel = Panel::new(design, mode);
    for (name, scene) in scenes::ALL {
        let frame = |n: usize| scene(mode.width() as usize, mode.height() as usize, n);
        panel.show(&frame(0), None);
        let mut sums = [0; 4];
        for pixels in (1..=STEPS).map(frame) {
            let changes = panel.changes_to(&pixels);
            let others = [
                changes.forty_pixel_runs(),
                changes.band(),
                changes.rectangle(),
            ];
            let own = panel.show(&pixels, None);
            for (sum, writes) in sums.iter_mut().zip([own].iter().chain(&others)) {
                *sum += writes;
            }
        }
        let [own, runs, band, rectangle] = sums.map(|sum| sum / STEPS);
        row(
            &format!("`{}`, writes for {name}", design.sink_name()),
            format!("{own}; runs of 40 {runs}, band {band}, rectangle {rectangle}"),
        );
    }
}

/// Wholly changed frames a second, over three. All are queued at once, so that none is late.
fn rate(panel: &mut Panel) -> f64 {
    for pixel in 1..=4 {
        panel.queue_frame(&vec![pixel; panel.pixels.len()], None);
    }
    let updates = std::iter::repeat_with(|| panel.next_update());
    let ends = Vec::from_iter(
        updates
            .filter(|one| one.writes > Some(0))
            .take(4)
            .map(|one| one.ended),
    );
    3e12 / (ends[3] - ends[0]) as f64
}

/// The SSD1289 can outrun its mode, whose rate is therefore raised.
fn speed(design: &Design, cycle_ns: f64) {
    let (mut mode, chip) = (
        usual_mode(design),
        design.sink.and_then(|sink| sink.lcd).expect("a chip"),
    );
    mode.pixel_hz *= if chip.one_row { 4 } else { 1 };
    let mut panel = Panel::new(design, mode);
    panel.model().tearing_is_wired = false;
    let black = panel.pixels.clone();
    panel.show(&black, None);
    panel.writes_of(2);
    let writes = panel.changes_to(&black).whole();
    let mut text = format!("{:.1}", rate(&mut panel));
    if chip.tearing_pin {
        panel.model().tearing_is_wired = true;
        panel.writes_of(3);
        let torn = panel.model().torn_frames();
        let paced = rate(&mut panel);
        let torn = panel.model().torn_frames() - torn;
        text += &format!("; {paced:.1} with its tearing-effect pin ({torn} torn)");
    }
    let limit = 1e9 / cycle_ns / writes as f64;
    row(
        &format!(
            "`{}`, full frames a second on {}",
            design.sink_name(),
            design.memory.name()
        ),
        format!("{text}; the chip's limit is {limit:.1}"),
    );
}

/// Comparing a picture that does not change.
fn occupancy() {
    let design = lcd::ssd1289();
    let mode = usual_mode(&design);
    let mut panel = Panel::new(&design, mode);
    let black = panel.pixels.clone();
    panel.show(&black, None);
    let [watched, named] = [false, true].map(|is_named| {
        if is_named {
            panel.update_rows(0..0);
        }
        panel.writes_of(3);
        let frame = lartvio_sim::time_of(mode.frame_time());
        panel.board().measure_occupancy_over(frame);
        panel.writes_of(2);
        panel.board().occupancy().expect("a whole frame")
    });
    row(
        "LART's bus for a still 240x320 RGB565 at 60 Hz",
        format!("{watched:.3}; with named rows, {named:.3}"),
    );
}

pub fn measure() {
    for (design, cycle_ns) in lcd::designs().into_iter().zip([30.0, 100.0, 200.0]) {
        writes(&design);
        speed(&design, cycle_ns);
    }
    occupancy();
}

/// The SSD1963's logic is the largest.
pub fn size() {
    let build = |memory: Memory| {
        let mut design = Design::lart().with_sink(Sink::Ssd1963.part());
        (design.name, design.memory) = ("lcd", memory);
        let folder = folder_with(&[]);
        let figures = lartvio::synth::measure(&design, Target::Ice40, folder.path(), Some(SEEDS));
        (design, figures.expect("synthesis"))
    };
    let built = std::thread::scope(|scope| {
        let threads = [Memory::Lart, Memory::Axi].map(|one| scope.spawn(move || build(one)));
        threads.map(|thread| thread.join().expect("figures"))
    });
    for (design, figures) in built {
        let [bus, capture] = ["bus", "capture"].map(|clock| figures.fmax_mhz[clock]);
        let (cells, blocks) = (figures.logic_cells, figures.ram_bits / 4096);
        row(
            &format!("`saa7113` to `ssd1963` on {}", design.memory.name()),
            format!("{cells} cells, {blocks} RAM blocks; bus {bus:.1}, capture {capture:.1} MHz"),
        );
    }
}
