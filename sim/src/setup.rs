//! The choices that make a board.

use crate::lart::PadDelays;
use crate::verilator::Compiled;
use crate::{Time, MS, NS, US};
use lartvio_hdl::Design;
use lartvio_host::Standard;

mod models {
    use super::Compiled;
    include!(concat!(env!("OUT_DIR"), "/models.rs"));
    pub static DESIGNS: &[(&str, &Compiled)] = include!(concat!(env!("OUT_DIR"), "/designs.rs"));
}

/// The compiled model of a named design.
pub fn compiled(design: &str) -> Option<&'static Compiled> {
    models::DESIGNS
        .iter()
        .find(|(name, _)| *name == design)
        .map(|(_, model)| *model)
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
}

/// A board. Start from [`Setup::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setup {
    /// What is in the FPGA. Its pins decide which chips are fitted.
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
    /// For everything random.
    pub seed: u64,
}

impl Setup {
    /// The `lart` design at its fastest clock. The decoder's waits are cut to a few milliseconds,
    /// which is still eight fields of the miniature raster.
    pub fn new(standard: Standard) -> Self {
        Self {
            model: &models::DESIGN_LART,
            standard,
            bus_hz: Design::lart().bus_hz(),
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
            seed: 1,
        }
    }

    /// With a decoder that is deaf for its data sheet's 200 ms, and takes a second to lock.
    pub fn with_real_waits(self) -> Self {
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
        Ok(Self {
            model,
            bus_hz: design.bus_hz(),
            ..Self::new(standard)
        })
    }

    /// The bus, source and encoder clocks' periods.
    pub fn periods(&self) -> Result<[Time; 3], SetupError> {
        let video = |hz: u32, ppm: i32| (f64::from(hz) * (1.0 + f64::from(ppm) * 1e-6)) as u32;
        let rates = [
            self.bus_hz,
            video(Standard::CLOCK_HZ, self.video_ppm[0]),
            video(Standard::CLOCK_HZ, self.video_ppm[1]),
        ];
        match rates
            .iter()
            .find(|hz| !(1_000_000..=1_000_000_000).contains(*hz))
        {
            Some(hz) => Err(SetupError::Clock(*hz)),
            None => Ok(rates.map(|hz| (1e12 / f64::from(hz)).round() as Time)),
        }
    }
}
