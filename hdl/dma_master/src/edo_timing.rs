//! DRAM timing in clocks, worked out from the data sheet's nanoseconds.

use lartvio_regmap::{LART_FAST_HZ, LART_SLOW_HZ};

/// The FPGA's slowest pad, its input setup, and the most that two pads can differ.
const PAD_OUT_NS: f64 = 7.0;
const PAD_SETUP_NS: f64 = 3.0;
const SKEW_NS: f64 = 5.0;

const T_RP_NS: f64 = 30.0;
const T_RAH_NS: f64 = 9.0;
const T_CSH_NS: f64 = 40.0;
const T_RAC_NS: f64 = 50.0;
const T_HPC_NS: f64 = 20.0;
const T_CAH_NS: f64 = 8.0;
const T_AA_NS: f64 = 25.0;

/// Clocks from MBGNT rising until the pins are driven, at the least: the synchroniser's two, and
/// a second sample.
const GRANT_SYNC: u32 = 3;

/// The steps of a tenure, in bus clocks. nCAS is low for one clock; its address comes one clock
/// before, and read data is taken as the next nCAS falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdoTiming {
    /// From driving the pins to nRAS falling.
    pub row_setup: u32,
    /// From there to the column address.
    pub row_hold: u32,
    /// From there to the first nCAS falling.
    pub column_setup: u32,
    /// One word.
    pub word: u32,
    /// From nRAS rising to floating the pins.
    pub precharge: u32,
}

impl EdoTiming {
    fn at(hz: u32) -> Self {
        let clocks = |ns: f64| (ns * 1e-9 * f64::from(hz)).ceil() as u32;
        let round_trip = PAD_OUT_NS + PAD_SETUP_NS;
        let word = clocks(T_HPC_NS)
            .max(clocks(T_CAH_NS + SKEW_NS) + 1)
            .max(clocks(T_AA_NS + round_trip) - 1);
        let row_hold = clocks(T_RAH_NS + SKEW_NS);
        let first_cas = (clocks(T_CSH_NS + SKEW_NS) - 1).max(clocks(T_RAC_NS + round_trip) - word);
        Self {
            // The CPU may have raised nRAS only as it granted the bus.
            row_setup: clocks(T_RP_NS).saturating_sub(GRANT_SYNC).max(1),
            row_hold,
            column_setup: first_cas.saturating_sub(row_hold).max(1),
            word,
            precharge: clocks(T_RP_NS + SKEW_NS),
        }
    }

    /// For any clock up to 110.592 MHz.
    pub fn fast() -> Self {
        Self::at(LART_FAST_HZ)
    }

    /// For any clock up to 55.296 MHz.
    pub fn slow() -> Self {
        Self::at(LART_SLOW_HZ)
    }

    /// The timing that the driver selects at this clock.
    pub fn for_clock(hz: u32) -> Self {
        if hz <= LART_SLOW_HZ {
            Self::slow()
        } else {
            Self::fast()
        }
    }

    /// The most clocks from MBGNT rising to MBREQ falling, for a burst of `words`.
    pub fn hold(&self, words: u32) -> u32 {
        let opening = GRANT_SYNC + 1 + self.row_setup + self.row_hold + self.column_setup;
        opening + words * self.word + self.precharge + 1
    }
}
