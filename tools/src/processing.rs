//! The options of a run for edges, statistics, the key and the adjuster.

use crate::extras::Extra;
use crate::values::{self, choose, Parsed};
use clap::{value_parser, Args};
use lartvio_host::{Adjustment, Automatic, EdgeFilter, EdgeOptions, Phase, StatisticsOptions};
use lartvio_sim::Time;
use std::path::PathBuf;

const MAGENTA: [u8; 3] = [0xFF, 0, 0xFF];

#[derive(Debug, Args)]
pub struct ProcessingOptions {
    /// With --format edges: an edge is a difference in Y of more than T [default: 16]
    #[arg(long, value_name = "T", help_heading = "Processing")]
    pub edge_threshold: Option<u8>,
    /// none; single drops edges that touch no other; pattern drops those round a lone pixel too [default: none]
    #[arg(long, value_name = "FILTER", value_parser = edge_filter, help_heading = "Processing")]
    pub edge_filter: Option<EdgeFilter>,
    /// With --edge-rounds: how strongly the smoothed value is pulled back to the pixel. 1 smooths most, and 0 not at all [default: 1]
    #[arg(long, value_name = "0-4", value_parser = value_parser!(u8).range(0..=4), help_heading = "Processing")]
    pub edge_pull: Option<u8>,
    /// Write each frame's sums of red, green, blue and focus over 8x6 blocks, as JSON
    #[arg(long, value_name = "FILE", help_heading = "Processing")]
    pub statistics: Option<PathBuf>,
    /// 6, or 12 rows of blocks of half the height [default: 6]
    #[arg(long, value_name = "ROWS", value_parser = is_double, help_heading = "Processing")]
    pub statistics_rows: Option<bool>,
    /// The number of green samples between the two that the focus sum compares [default: 0]
    #[arg(long, value_name = "0-2", value_parser = value_parser!(u8).range(0..=2), help_heading = "Processing")]
    pub focus_spread: Option<u8>,
    /// For the statistics: the first two samples of the Bayer pattern, bg, gb, gr or rg [default: bg]
    #[arg(long, value_name = "PHASE", value_parser = phase, help_heading = "Processing")]
    pub bayer_phase: Option<Phase>,
    /// Let the driver control the camera from the statistics: exposure, white-balance
    #[arg(long = "auto", value_name = "LOOPS", value_delimiter = ',', value_parser = steered, help_heading = "Processing")]
    pub automatic: Vec<Steered>,
    /// The light on the camera's scene, as one factor or as three for R, G and B, optionally from a given time; may be repeated
    #[arg(long, value_name = "R,G,B[@TIME]", value_parser = light, help_heading = "Processing")]
    pub light: Vec<Light>,
    /// In a loopback, show this picture, and live video through its key colour. --overlay places the video
    #[arg(long, value_name = "FILE", help_heading = "Processing")]
    pub graphics: Option<PathBuf>,
    /// The key colour [default: FF00FF]
    #[arg(long, value_name = "RRGGBB", value_parser = values::colour, help_heading = "Processing")]
    pub key: Option<[u8; 3]>,
    /// Added to the output's Y: -128 to 127 [default: 0]
    #[arg(long, value_name = "OFFSET", help_heading = "Processing")]
    pub output_brightness: Option<i8>,
    /// The gain of the output's Y above black, in 128ths: 0 to 255 [default: 128]
    #[arg(long, value_name = "GAIN", help_heading = "Processing")]
    pub output_contrast: Option<u8>,
    /// The gain of the output's Cb and Cr, in 128ths [default: 128]
    #[arg(long, value_name = "GAIN", help_heading = "Processing")]
    pub output_saturation: Option<u8>,
}

impl ProcessingOptions {
    /// The parts that they need.
    pub fn extras(&self) -> impl Iterator<Item = Extra> {
        [
            self.sums().map(|_| Extra::Statistics),
            self.graphics.as_ref().map(|_| Extra::Key),
            self.adjustment().map(|_| Extra::Adjuster),
        ]
        .into_iter()
        .flatten()
    }

    pub fn edges(&self) -> EdgeOptions {
        let mut edges = EdgeOptions::default();
        edges.threshold = self.edge_threshold.unwrap_or(edges.threshold);
        edges.filter = self.edge_filter.unwrap_or(edges.filter);
        edges.pull = self.edge_pull.unwrap_or(edges.pull);
        edges
    }

    /// The file and the loops both need them.
    pub fn sums(&self) -> Option<StatisticsOptions> {
        let mut options = StatisticsOptions::default();
        options.double = self.statistics_rows.unwrap_or_default();
        options.spread = self.focus_spread.unwrap_or_default();
        options.phase = self.bayer_phase.unwrap_or_default();
        (self.statistics.is_some() || !self.automatic.is_empty()).then_some(options)
    }

    pub fn loops(&self) -> Option<Automatic> {
        let [exposure, white] =
            [Steered::Exposure, Steered::WhiteBalance].map(|one| self.automatic.contains(&one));
        (exposure || white).then_some(Automatic::new(exposure, white))
    }

    /// The key colour, if there are graphics to hold it.
    pub fn key(&self) -> Option<[u8; 3]> {
        self.graphics.as_ref().map(|_| self.key.unwrap_or(MAGENTA))
    }

    pub fn adjustment(&self) -> Option<Adjustment> {
        let given = (
            self.output_brightness,
            self.output_contrast,
            self.output_saturation,
        );
        let usual = Adjustment::default();
        (given != (None, None, None)).then(|| {
            Adjustment::new(
                given.0.unwrap_or(usual.brightness),
                given.1.unwrap_or(usual.contrast),
                given.2.unwrap_or(usual.saturation),
            )
        })
    }
}

fn edge_filter(text: &str) -> Parsed<EdgeFilter> {
    let filters = [
        ("none", EdgeFilter::None),
        ("single", EdgeFilter::Single),
        ("pattern", EdgeFilter::Pattern),
    ];
    choose(text, &filters)
}

fn is_double(text: &str) -> Parsed<bool> {
    choose(text, &[("6", false), ("12", true)])
}

fn phase(text: &str) -> Parsed<Phase> {
    let phases = [
        ("bg", Phase::Bg),
        ("gb", Phase::Gb),
        ("gr", Phase::Gr),
        ("rg", Phase::Rg),
    ];
    // People name a mosaic by all four of its bytes too.
    choose(
        text.trim()
            .get(..2)
            .filter(|_| text.trim().len() == 4)
            .unwrap_or(text),
        &phases,
    )
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steered {
    Exposure,
    WhiteBalance,
}

fn steered(text: &str) -> Parsed<Steered> {
    choose(
        text,
        &[
            ("exposure", Steered::Exposure),
            ("white-balance", Steered::WhiteBalance),
        ],
    )
}

/// Factors for red, green and blue, and when they begin after the first frame does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub factors: [f32; 3],
    pub at: Time,
}

fn light(text: &str) -> Parsed<Light> {
    let (factors, at) = text.split_once('@').unwrap_or((text, "0"));
    let factor = |text: &str| {
        text.trim()
            .parse()
            .ok()
            .filter(|factor| (0.0..=1000.0).contains(factor))
    };
    let factors = match factors
        .split(',')
        .map(factor)
        .collect::<Option<Vec<f32>>>()
        .as_deref()
    {
        Some(&[all]) => [all; 3],
        Some(&[red, green, blue]) => [red, green, blue],
        _ => {
            return Err("write a factor from 0 to 1000, or three, like 4 or 1.4,1,0.6@100ms".into())
        }
    };
    Ok(Light {
        factors,
        at: values::time(at)?,
    })
}
