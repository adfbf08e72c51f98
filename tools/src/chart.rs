//! The chart of the bus and the FIFOs, as SVG.

use lartvio_sim::wave::{Declaration, Level, Sink};
use lartvio_sim::{Time, US};
use std::fs::File;
use std::io::{self, Write};

const LEFT: f64 = 90.0;
const WIDTH: f64 = 840.0;
const ROW: f64 = 24.0;
const TOP: f64 = 36.0;
const FIFO_HEIGHT: f64 = 150.0;

/// Each row's label, the bus user that it shows, and its colour.
const ROWS: [(&str, &str, &str); 5] = [
    ("capture", "Capture", "#d55e00"),
    ("display", "Display", "#0072b2"),
    ("refresh", "Refresh", "#009e73"),
    ("CPU", "Cpu", "#777777"),
    ("registers", "Register", "#cc79a7"),
];

pub struct Chart {
    file: File,
    depth: u32,
    start: Time,
    traces: Vec<(Declaration, Vec<(Time, u32)>)>,
}

impl Chart {
    pub fn new(file: File, fifo_depth: u32) -> Self {
        Self {
            file,
            depth: fifo_depth,
            start: 0,
            traces: Vec::new(),
        }
    }

    pub fn wants(signal: &Declaration) -> bool {
        signal.name == "user" || signal.group == "fifos"
    }

    fn draw(&self, end: Time) -> String {
        let span = (end - self.start).max(1);
        let x = |time: Time| LEFT + (time - self.start) as f64 / span as f64 * WIDTH;
        let fifo_top = TOP + ROW * ROWS.len() as f64 + 20.0;
        let bottom = fifo_top + FIFO_HEIGHT;
        let y = |words: u32| {
            bottom - f64::from(words.min(self.depth)) / f64::from(self.depth) * FIFO_HEIGHT
        };
        let label = |x: f64, y: f64, anchor: &str, text: &str| {
            format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{text}</text>\n")
        };
        let rule = |path: String| format!("<path d=\"{path}\" stroke=\"#ddd\"/>\n");

        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"960\" height=\"{}\" font-family=\"sans-serif\" font-size=\"13\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
            bottom + 44.0
        );
        svg += &label(
            LEFT,
            20.0,
            "start",
            "Who has the bus over two video lines, and the words in each FIFO",
        );
        for time in (0..=span).step_by(if span > 40 * US { 16 * US } else { 4 * US } as usize) {
            svg += &rule(format!("M{:.1} {TOP}V{bottom}", x(self.start + time)));
            svg += &label(
                x(self.start + time),
                bottom + 18.0,
                "middle",
                &format!("{} µs", time / US),
            );
        }
        for words in [0, self.depth / 2, self.depth] {
            svg += &rule(format!("M{LEFT} {}h{WIDTH}", y(words)));
            svg += &label(LEFT - 8.0, y(words) + 4.0, "end", &format!("{words} words"));
        }
        for (row, (name, user, colour)) in ROWS.iter().enumerate() {
            let top = TOP + ROW * row as f64;
            svg += &label(LEFT - 8.0, top + 14.0, "end", name);
            for (signal, changes) in &self.traces {
                let ends = changes.iter().skip(1).map(|(time, _)| *time).chain([end]);
                let spells = changes
                    .iter()
                    .zip(ends)
                    .filter(|((_, value), _)| signal.states.get(*value as usize) == Some(user));
                for ((from, _), until) in spells {
                    let width = (x(until) - x(*from)).max(0.6);
                    svg += &format!("<rect x=\"{:.1}\" y=\"{top}\" width=\"{width:.1}\" height=\"18\" fill=\"{colour}\"/>\n", x(*from));
                }
                if signal.name == format!("{name}_level") {
                    let mut points: Vec<_> = changes
                        .iter()
                        .map(|(time, words)| (x(*time).round(), y(*words).round()))
                        .collect();
                    points.dedup_by_key(|point| point.0);
                    let first = points.first().map_or(bottom, |point| point.1);
                    let steps: String = points.iter().map(|(x, y)| format!("H{x}V{y}")).collect();
                    svg += &format!("<path d=\"M{LEFT} {first}{steps}H{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.5\"/>\n", x(end));
                }
            }
        }
        svg + "</svg>\n"
    }
}

impl Sink for Chart {
    fn begin(&mut self, signals: &[Declaration], time: Time) -> io::Result<()> {
        self.start = time;
        self.traces = signals
            .iter()
            .map(|signal| (signal.clone(), Vec::new()))
            .collect();
        Ok(())
    }

    fn change(&mut self, time: Time, signal: usize, level: Level) -> io::Result<()> {
        if let Level::Known(value) = level {
            self.traces[signal].1.push((time, value));
        }
        Ok(())
    }

    fn end(&mut self, time: Time) -> io::Result<()> {
        self.file.write_all(self.draw(time).as_bytes())
    }
}
