//! `lartvio fifo`.

use crate::args::FifoOptions;
use crate::{output, print, Error, Result};
use lartvio_hdl::sizing::{design_depth, Mode, MODE_DEPTH};
use lartvio_host::Size;
use lartvio_regmap::{LART_FAST_HZ, LART_MIN_HZ};

pub fn run(options: &FifoOptions) -> Result<()> {
    output::Claims::of_standard_streams().write(options.report.as_deref(), "the report")?;
    let (min, max) = (
        Size::new(1, 1),
        options
            .mode
            .map_or(Size::of(options.standard), Size::of_mode),
    );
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
        both_ways: options.mode.map_or(!options.one_way, |_| options.both_ways),
        bus_hz: options.bus_clock,
        grant_delay: options.grant_delay as f64 * 1e-12,
    };
    let sizing = options
        .mode
        .map_or(mode.sizing(), |timing| mode.sizing_for(timing));
    if sizing.line_load > 1.0 {
        return Err(Error::Usage(format!(
            "no FIFO is deep enough: with that grant delay on every burst, a line's data takes {:.2} lines to move, and a frame's {:.0}% of the bus{}",
            sizing.line_load,
            100.0 * sizing.bus_load,
 if sizing.bus_load < 0.9 { "; a shorter --grant-delay may do" } else { "; choose a smaller --size or --format" }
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
        options.mode.map_or(design_depth(), |_| MODE_DEPTH),
        sizing.threshold,
        sizing.worst_fill,
        sizing.bus_load,
        sizing.line_load,
        sizing.longest_hold * 1e6,
    ))
}
