//! `lartvio fifo`.

use crate::args::FifoOptions;
use crate::{output, print, Error, Result};
use lartvio_hdl::sizing::{design_depth, Mode};
use lartvio_host::Size;
use lartvio_regmap::{LART_FAST_HZ, LART_MIN_HZ};

pub fn run(options: &FifoOptions) -> Result<()> {
    let (min, max) = (Size::new(1, 1), Size::of(options.standard));
    let size = options.size.unwrap_or(max);
    if !((1..=max.width).contains(&size.width) && (1..=max.height).contains(&size.height)) {
        return Err(lartvio_host::Error::Size {
            asked: size,
            min,
            max,
        }
        .into());
    }
    if !(LART_MIN_HZ..=LART_FAST_HZ).contains(&options.bus_clock) {
        return Err(lartvio_host::Error::BusClock {
            hz: options.bus_clock,
            min: LART_MIN_HZ,
            max: LART_FAST_HZ,
        }
        .into());
    }
    let mode = Mode {
        standard: options.standard,
        format: options.format,
        width: size.width,
        lines: size.height,
        both_ways: !options.one_way,
        bus_hz: options.bus_clock,
        grant_delay: options.grant_delay as f64 * 1e-12,
    };
    let sizing = mode.sizing();
    if sizing.line_load > 1.0 {
        return Err(Error::Usage(format!(
            "no FIFO is deep enough: with that grant delay on every burst, a line's data takes {:.2} lines to move",
            sizing.line_load
        )));
    }
    if let Some(path) = &options.report {
        let report = serde_json::json!({
            "depth_words": sizing.depth,
            "threshold_words": sizing.threshold,
            "worst_fill_words": sizing.worst_fill,
            "bus_occupancy": sizing.bus_load,
            "line_load": sizing.line_load,
            "longest_hold_ns": sizing.longest_hold * 1e9,
        });
        output::write_json(path, &report)?;
    }
    print(&format!(
        "depth         {} words (the designs have {})\nthreshold     {} words\nworst fill    {} words\n\
         bus load      {:.3} over a frame; {:.3} of a line, with grant delays\nlongest hold  {:.2} us\n",
        sizing.depth,
        design_depth(),
        sizing.threshold,
        sizing.worst_fill,
        sizing.bus_load,
        sizing.line_load,
        sizing.longest_hold * 1e6,
    ))
}
