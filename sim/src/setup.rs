//! The choices that make a board.

use crate::lart::PadDelays;
use crate::verilator::{Compiled, LoadError};
use crate::{Time, MS, NS, US};
use lartvio_hdl::{Design, Memory, Profile};
use lartvio_host::{PanelOptions, PanelWaits, Standard, VideoMode};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

fn model_of(design: &Design) -> Result<&'static Compiled, lartvio_hdl::Error> {
    let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    let root: String = design.name.chars().map(plain).collect();
    let verilog = design.emit(&format!("design_{root}"))?;
    Ok(Compiled::of(verilog, design.name))
}

/// The model of a named design. It is compiled when the first board has it, unless it is in the
/// user's cache.
pub fn compiled(design: &str) -> Option<&'static Compiled> {
    // Emitting takes longer than many a test.
    static KNOWN: Mutex<BTreeMap<&str, &Compiled>> = Mutex::new(BTreeMap::new());
    let design = Design::named(design)?;
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if !known.contains_key(design.name) {
        known.insert(design.name, model_of(&design).ok()?);
    }
    known.get(design.name).copied()
}

/// Why there can be no such board.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SetupError {
    #[error("there is no design `{0}`")]
    NoDesign(String),
    #[error("a clock of {0} Hz is outside the simulator's 1 MHz to 1 GHz")]
    Clock(u32),
    #[error("{0}")]
    Design(String),
    #[error("{0}")]
    Model(String),
    #[error("a chip's model needs the pin `{0}`, which the design lacks")]
    NoPin(&'static str),
}

impl From<LoadError> for SetupError {
    fn from(error: LoadError) -> Self {
        Self::Model(error.to_string())
    }
}

/// A board. Start from [`Setup::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setup {
    /// What is in the FPGA. Its parts decide which chips are fitted.
    pub model: &'static Compiled,
    /// What the camera sends. [`Standard::Miniature`] shrinks the encoder's raster too.
    pub standard: Standard,
    /// The bus clock.
    pub bus_hz: u32,
    /// How far the source's and the encoder's clocks are off, in parts per million.
    pub video_ppm: [i32; 2],
    /// The FPGA's output delays.
    pub pads: PadDelays,
    /// The least and the most from MBREQ until the CPU acts on it. It then finishes its cycle, one
    /// more that is waiting, and any refresh.
    pub grant_delay: [Time; 2],
    /// Mean pause between the CPU's own bursts.
    pub cpu_pause: Time,
    /// On AXI: the share of clocks on which each channel stalls, below 1.
    pub axi_stalls: f32,
    /// On AXI: clocks from a read's address to its data, and the most from a write's data to its response.
    pub axi_latency: u32,
    /// From `irq` to the handler.
    pub interrupt_latency: Time,
    /// How long the SAA7113 is deaf, with its clock floating, each time it leaves reset.
    pub decoder_deaf: Time,
    /// How long it takes to lock after its set-up, or a change of input.
    pub decoder_lock: Time,
    /// The camera is in reset while its pin is high, not low.
    pub sensor_reset_high: bool,
    /// On LART: the FPGA has its bitstream. Without, its pins float and its pull-up raises MBREQ.
    pub fpga_configured: bool,
    /// What the computer before the RGB source, or a stream's master, sends at first.
    pub source_mode: VideoMode,
    /// The only mode that the monitor, panel or stream's slave takes. With `None` it takes any steady
    /// one, but an 8080 panel has its usual size, or the miniature standard's.
    pub screen_mode: Option<VideoMode>,
    /// A monitor's EDID. On the `hdmi` sink it takes what that promises, and with `None` it is a television.
    pub monitor_edid: Option<Vec<u8>>,
    /// The fastest pixel clock that the board tells the driver that its pins can send.
    pub max_pixel_hz: u32,
    /// How the panel is wired, and what its power sequence needs: at first, [`PanelWaits::BRIEF`].
    pub panel: PanelOptions,
    /// The `rgb` sink has no panel, but an SiI9022 and a monitor.
    pub has_bridge: bool,
    /// The sink's clock is made from the source's, if a small ratio does that. At first it is so for a converter with a decoder.
    pub line_locked: bool,
    /// A converter's rates. Its screen takes their modes, with any number of blank lines.
    pub(crate) converter: Option<Vec<Profile>>,
    /// For everything random.
    pub seed: u64,
}

impl Setup {
    /// The `lart` design at its fastest clock. The decoder's waits are cut to a few milliseconds,
    /// which is still eight fields of the miniature raster.
    pub fn new(standard: Standard) -> Self {
        let model = compiled("lart").expect("`lart` can always be emitted");
        Self::holding(model, &Design::lart(), standard)
    }

    /// A DVI monitor's. Unless one is given, it offers the mode that it demands, or else the standard's.
    pub(crate) fn edid(&self) -> Vec<u8> {
        let own =
            lartvio_host::edid::write(self.screen_mode.unwrap_or(VideoMode::of(self.standard)));
        self.monitor_edid
            .clone()
            .unwrap_or(own.map(Vec::from).unwrap_or_default())
    }

    fn holding(model: &'static Compiled, design: &Design, standard: Standard) -> Self {
        let mut panel = PanelOptions::default();
        panel.waits = PanelWaits::BRIEF;
        Self {
            model,
            standard,
            bus_hz: design.bus_hz(),
            video_ppm: [40, -70],
            pads: PadDelays::SLOW,
            grant_delay: [18 * NS, 250 * NS],
            cpu_pause: 2 * US,
            interrupt_latency: 5 * US,
            axi_stalls: 0.25,
            axi_latency: 200,
            decoder_deaf: 1_500 * US,
            decoder_lock: 2 * MS,
            sensor_reset_high: false,
            fpga_configured: true,
            source_mode: VideoMode::of(standard),
            screen_mode: None,
            monitor_edid: None,
            max_pixel_hz: u32::MAX,
            panel,
            has_bridge: false,
            line_locked: false,
            converter: None,
            seed: 1,
        }
    }

    /// With a decoder that is deaf for its data sheet's 200 ms, and takes a second to lock; and with
    /// a panel that needs [`PanelWaits::USUAL`].
    pub fn with_real_waits(mut self) -> Self {
        self.panel.waits = PanelWaits::USUAL;
        Self {
            decoder_deaf: 200 * MS,
            decoder_lock: 1_000 * MS,
            ..self
        }
    }

    /// A named design at its fastest clock.
    pub fn of(design: &str, standard: Standard) -> Result<Self, SetupError> {
        let found = compiled(design).zip(Design::named(design));
        let (model, design) = found.ok_or_else(|| SetupError::NoDesign(design.to_owned()))?;
        Ok(Self::holding(model, &design, standard))
    }

    /// Any design at its fastest clock. Its model is compiled by the first board that has it.
    pub fn for_design(design: &Design, standard: Standard) -> Result<Self, SetupError> {
        let model = model_of(design).map_err(|error| SetupError::Design(error.to_string()))?;
        let mut setup = Self::holding(model, design, standard);
        if let Some(Ok(plan)) = (design.memory == Memory::Absent).then(|| design.converter_plan()) {
            let Profile {
                capture, display, ..
            } = plan.profiles[0];
            (setup.screen_mode, setup.panel) = (display.mode, display.panel);
            setup.source_mode = capture.mode.unwrap_or(setup.source_mode);
            (setup.line_locked, setup.converter) = (
                design.source_kind().kind().is_decoder(),
                Some(plan.profiles),
            );
        }
        Ok(setup)
    }

    /// The bus, source and encoder clocks' periods.
    pub fn periods(&self) -> Result<[Time; 3], SetupError> {
        let [source, sink] = self.video_ppm.map(|ppm| period(Standard::CLOCK_HZ, ppm));
        Ok([period(self.bus_hz, 0)?, source?, sink?])
    }
}

/// Of a clock that is off by so many parts per million.
pub(crate) fn period(hz: u32, ppm: i32) -> Result<Time, SetupError> {
    match (f64::from(hz) * (1.0 + f64::from(ppm) * 1e-6)) as u32 {
        hz @ 1_000_000..=1_000_000_000 => Ok((1e12 / f64::from(hz)).round() as Time),
        hz => Err(SetupError::Clock(hz)),
    }
}
