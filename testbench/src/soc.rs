//! The ULX3S example's SoC, in which a VexRiscv runs its firmware, between a source and a monitor.

use crate::{folder_with, in_venv, root, run};
use lartvio_hdl::{Design, Direction, Emitted, Memory, Port, Sink, Source};
use lartvio_host::{Standard, VideoMode};
use lartvio_sim::i2c::Slave;
use lartvio_sim::verilator::{Compiled, Model, Pin};
use lartvio_sim::video::Picture;
use lartvio_sim::{Fault, Log, Setup, SinkModel, SourceModel, Time, MS, NS};

const SYS_PERIOD: Time = 20 * NS;
const DECODER_PERIOD: Time = 37_037;
const PATIENCE: Time = 800 * MS;

/// From a line of LiteX's module header.
fn port(line: &str) -> Port {
    let words = Vec::from_iter(line.split([' ', ',', '[', ':']).filter(|w| !w.is_empty()));
    Port {
        name: words[words.len() - 1].to_owned(),
        width: words[2].parse().map_or(1, |top: usize| top + 1),
        direction: match words[0] {
            "input" => Direction::Input,
            _ => Direction::Output,
        },
        owner: String::new(),
    }
}

/// The one that the example has `emit` write.
pub fn design(source: Source) -> Design {
    let mut design = Design::with_source(source).with_sink(Sink::Dvi.part());
    (design.memory, design.area_filter) = (Memory::Axi, true);
    (design.upscaler_taps, design.deinterlacer) = (2, false);
    // `emit` gives a television source one, for 240p.
    design.upscaler_width = 1024 * u32::from(source == Source::Saa7113);
    design
}

fn model(source: Source) -> Model {
    let files = lartvio::emit::files_of(&design(source), "lartvio", true).expect("a design");
    let files = Vec::from_iter(files.iter().map(|(name, text)| (&name[..], &text[..])));
    let (folder, script) = (
        folder_with(&files),
        root().join("testbench/python/simulated_soc.py"),
    );
    run(
        folder.path(),
        &in_venv("python"),
        &["-B", &script.to_string_lossy(), "lartvio.v"],
    );
    let text = std::fs::read_to_string(folder.path().join("soc.v")).expect("the SoC");
    let header = text
        .lines()
        .skip_while(|line| *line != "module soc (")
        .skip(1);
    let soc = Emitted {
        root: "soc".into(),
        ports: header.take_while(|line| *line != ");").map(port).collect(),
        registers: Vec::new(),
        roles: Default::default(),
        text,
    };
    Model::new(Compiled::of(soc, "the ULX3S example"))
}

/// A source's chip on the header.
struct Plugged {
    chip: Box<dyn SourceModel>,
    i2c: Slave,
    pins: Vec<Pin>,
    clock: Pin,
    /// What clocks a camera, and its level.
    master_clock: Option<(Pin, bool)>,
    /// SCL, SDA, the clock enable and the reset pin, as the chip last saw them.
    controls: Option<[bool; 4]>,
}

pub struct Soc {
    model: Model,
    now: Time,
    log: Log,
    serial: String,
    monitor: Box<dyn SinkModel>,
    source: Option<Plugged>,
}

impl Soc {
    /// Built for this source, with nothing on the header.
    pub fn new(source: Source) -> Self {
        let (model, mut setup) = (model(source), Setup::new(Standard::Pal));
        let vga = VideoMode::NAMED.iter().find(|(name, _)| *name == "640x480");
        setup.screen_mode = vga.map(|(_, vga)| VideoMode::new(25_000_000, vga.across, vga.down));
        for name in ["serial_source_ready", "scl_i", "sda_i"] {
            model.pin(name).set(true);
        }
        Self {
            model,
            now: 0,
            log: Log::default(),
            serial: String::new(),
            monitor: lartvio_sim::sink_model("dvi", &setup).expect("a monitor"),
            source: None,
        }
    }

    pub fn now(&self) -> Time {
        self.now
    }

    fn pins(&self, names: &[&str]) -> Vec<Pin> {
        names.iter().map(|name| self.model.optional(name)).collect()
    }

    /// With the chip's I2C interface, the name of its clock pin, and a still picture.
    pub fn plug(&mut self, mut chip: impl SourceModel, i2c: Slave, clock: &str, picture: Picture) {
        chip.start(Box::new(move || Some(picture.clone())));
        self.source = Some(Plugged {
            pins: self.pins(chip.pins()),
            clock: self.model.pin(clock),
            master_clock: chip
                .master_clock_pin()
                .map(|pin| (self.model.pin(pin), false)),
            chip: Box::new(chip),
            i2c,
            controls: None,
        });
    }

    /// `wires` are the four controls, and then the levels of SCL and SDA.
    fn serve_source(&mut self, wires: &[Pin]) {
        let (now, log) = (self.now, &mut self.log);
        let controls @ [scl, is_free, clocked, reset_pin] = [0, 1, 2, 3].map(|n| wires[n].high());
        wires[4].set(scl);
        let Some(source) = &mut self.source else {
            return wires[5].set(is_free);
        };
        if source.controls.replace(controls) != Some(controls) {
            // The slave answers a falling SCL by moving SDA.
            for _ in 0..2 {
                let sda = is_free && !source.i2c.pulling();
                let registers = source
                    .chip
                    .power(now, clocked, reset_pin, source.i2c.is_busy());
                source.i2c.watch(now, scl, sda, registers, log);
                wires[5].set(sda);
            }
        }
        let steps = match &mut source.master_clock {
            Some((pin, level)) if pin.high() != *level => {
                *level = !*level;
                source.chip.master_clock_changes(now, *level, log);
                *level
            }
            Some(_) => false,
            None => clocked && now % DECODER_PERIOD < SYS_PERIOD,
        };
        if steps && source.chip.step(now, DECODER_PERIOD, &source.pins) {
            self.model.tick(&source.clock);
        }
    }

    /// Runs to the end of the first frame that begins a millisecond after the firmware has said these words.
    pub fn frame_after(&mut self, words: &str) -> Picture {
        self.frame_when(MS, |soc| soc.serial.ends_with(words))
    }

    /// Switches a decoder's signal from 625 lines to 525, and runs to the end of the first frame that begins so long after.
    pub fn frame_after_switch(&mut self, delay: Time) -> Picture {
        let chip = &mut self.source.as_mut().expect("a source").chip;
        chip.suffer(self.now, Fault::OtherStandard(u32::MAX));
        self.frame_when(delay, |soc| {
            let camera = soc.source.as_mut().and_then(|source| source.chip.camera());
            camera.is_some_and(|camera| camera.position().0.count == 525)
        })
    }

    fn frame_when(&mut self, delay: Time, has_happened: impl Fn(&mut Self) -> bool) -> Picture {
        let [sys, pixel, speaks, letter] = [
            "sys_clk",
            "pixel_clock",
            "serial_source_valid",
            "serial_source_data",
        ]
        .map(|name| self.model.pin(name));
        let wires = self.pins(&[
            "scl_t",
            "sda_t",
            "dec_clock_enable",
            "dec_reset_n",
            "scl_i",
            "sda_i",
        ]);
        let link = self.pins(self.monitor.pins());
        let (deadline, mut due) = (self.now + PATIENCE, None);
        while self.now < deadline {
            self.now += SYS_PERIOD;
            self.model.tick(&sys);
            if speaks.high() {
                self.serial.push(letter.get() as u8 as char);
            }
            due = due.or_else(|| has_happened(self).then_some(self.now + delay));
            self.serve_source(&wires);
            if self.now.is_multiple_of(2 * SYS_PERIOD) {
                self.monitor.sample(self.now, &link, &mut self.log);
                self.model.tick(&pixel);
                if let Some(shown) = self
                    .monitor
                    .take_shown()
                    .filter(|one| due.is_some() && one.began > due)
                {
                    assert!(self.log.is_empty(), "{:?}", self.log.first());
                    return shown.picture;
                }
            }
        }
        panic!("no frame came; the firmware said:\n{}", self.serial);
    }
}
