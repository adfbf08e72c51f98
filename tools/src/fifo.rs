//! `lartvio fifo`.

use crate::args::FifoOptions;
use crate::{output, print, Error, Result};
use lartvio_hdl::sizing::{design_depth, Mode, DESIGN_GRANT_DELAY, MODE_DEPTH};
use lartvio_hdl::{Design, Memory};
use lartvio_host::Size;
use lartvio_regmap::{limit::AXI_LATENCY, LART_FAST_HZ, LART_MIN_HZ};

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
    let is_axi = options
        .memory
        .map_or(options.axi_width.is_some(), |memory| memory == Memory::Axi);
    let usual = if is_axi {
        Design::axi()
    } else {
        Design::lart()
    };
    let mode = Mode {
        standard: options.standard,
        format: options.format,
        width: size.width,
        lines: size.height,
        both_ways: options.mode.map_or(!options.one_way, |_| options.both_ways),
        bus_hz: options.bus_clock.unwrap_or(usual.bus_hz()),
        grant_delay: options
            .grant_delay
            .map_or(DESIGN_GRANT_DELAY, |time| time as f64 * 1e-12),
    };
    let depth = options.mode.map_or(design_depth(), |_| MODE_DEPTH);
    match is_axi {
        true => on_axi(options, mode, depth),
        false => on_lart(options, mode, depth),
    }
}

fn on_axi(options: &FifoOptions, mode: Mode, depth: u32) -> Result<()> {
    let bits = options.axi_width.unwrap_or(32);
    let sizing = mode.axi_sizing(options.mode, bits);
    let refusals = [
        (options.grant_delay.is_some(), "--grant-delay is only for LART's bus; leave it out".into()),
        (
            mode.format.is_planar(),
            "on AXI, planes wait for memory in each line, which this does not work out; give a packed --format".into(),
        ),
        (
            sizing.line_load > 1.0,
            format!(
                "no FIFO is deep enough: if memory stalls on a quarter of the clocks, a line's data takes {:.2} lines to move; choose a larger --axi-width or --bus-clock, or a smaller --size or --format",
                sizing.line_load
            ),
        ),
    ];
    if let Some((_, why)) = refusals.into_iter().find(|(applies, _)| *applies) {
        return Err(Error::Usage(why));
    }
    let (fill, latency) = (sizing.worst_fill(AXI_LATENCY), sizing.latency(depth));
    let latency_ns = f64::from(latency) * 1e9 / f64::from(mode.bus_hz);
    if let Some(path) = &options.report {
        let report = serde_json::json!({
            "depth_words": fill.next_power_of_two(),
            "threshold_words": sizing.threshold,
            "worst_fill_words": fill,
            "bus_occupancy": sizing.bus_load,
            "line_load": sizing.line_load,
            "latency_clocks": latency,
            "latency_ns": latency_ns,
        });
        output::write_json(path, &report)?;
    }
    print(&format!(
        "depth         {} words, for a latency of {AXI_LATENCY} clocks (the designs have {depth})\nthreshold     {} words\nworst fill    {fill} words\n\
         bus load      {:.3} of each way over a frame; {:.3} of a line, with stalls\n\
         latency       up to {latency} clocks, or {:.2} us, with {depth} words and no page tables\n",
        fill.next_power_of_two(),
        sizing.threshold,
        sizing.bus_load,
        sizing.line_load,
        latency_ns / 1e3,
    ))
}

fn on_lart(options: &FifoOptions, mode: Mode, depth: u32) -> Result<()> {
    if options.axi_width.is_some() {
        return Err(Error::Usage("--axi-width is only for --memory axi".into()));
    }
    let (hz, min, max) = (mode.bus_hz, LART_MIN_HZ, LART_FAST_HZ);
    if !(min..=max).contains(&hz) {
        return Err(lartvio_host::Error::BusClock { hz, min, max }.into());
    }
    let sizing = options
        .mode
        .map_or(mode.sizing(), |timing| mode.sizing_for(timing));
    if sizing.line_load > 1.0 {
        return Err(Error::Usage(format!(
            "no FIFO is deep enough: with that grant delay on every burst, a line's data takes {:.2} lines to move, and a frame's {:.0}% of the bus{}",
            sizing.line_load,
            100.0 * sizing.bus_load,
 if sizing.bus_load < 0.9 { "; a shorter --grant-delay may do" } else { "; choose a smaller --size or --format, or --memory axi" }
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
        depth,
        sizing.threshold,
        sizing.worst_fill,
        sizing.bus_load,
        sizing.line_load,
        sizing.longest_hold * 1e6,
    ))
}
