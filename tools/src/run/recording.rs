//! `--wave` and `--chart`.

use crate::args::RunOptions;
use crate::chart::Chart;
use crate::input::extension;
use crate::output::{write_creating_folders, Draft};
use crate::terminal::quoted;
use crate::{tell, Error, Result};
use lartvio_sim::wave::{gtkwave_save_file, Declaration, FstFile, Sink, Span, Trigger, VcdFile};
use lartvio_sim::{Board, Time, MS, US};
use std::fs::File;
use std::path::PathBuf;

/// The most that is kept in memory while waiting for an event.
const MAX_BEFORE: Time = MS;

/// The files that are asked for.
pub struct Wanted {
    wave: Option<(PathBuf, Span)>,
    groups: Vec<String>,
    chart: Option<PathBuf>,
}

impl Wanted {
    pub fn new(options: &RunOptions) -> Result<Self> {
        let is_wave = |path: &&PathBuf| matches!(extension(path).as_str(), "vcd" | "fst");
        if let Some(path) = options.wave.iter().find(|path| !is_wave(path)) {
            return Err(Error::file(path, "a wave's name must end in .vcd or .fst"));
        }
        let before = match options.wave_at {
            Trigger::At(_) => 0,
            Trigger::End => options.wave_span.min(MAX_BEFORE),
            _ => (options.wave_span / 10).min(MAX_BEFORE),
        };
        let span = Span {
            trigger: options.wave_at,
            before,
            after: options.wave_span - before,
        };
        Ok(Self {
            wave: options.wave.clone().map(|path| (path, span)),
            groups: options.wave_groups.clone(),
            chart: options.chart.clone(),
        })
    }
}

pub struct Recordings {
    wave: Option<(Draft, Vec<Declaration>, Span)>,
    chart: Option<Draft>,
    chart_file: Option<File>,
}

impl Recordings {
    pub fn start(board: &mut Board, wanted: &Wanted) -> Result<Self> {
        let chart = wanted.chart.as_deref().map(Draft::create);
        let (chart, chart_file) = chart.transpose()?.unzip();
        let Some((path, span)) = wanted.wave.clone() else {
            return Ok(Self {
                wave: None,
                chart,
                chart_file,
            });
        };
        let (draft, file) = Draft::create(&path)?;
        let sink: Box<dyn Sink> = match extension(&path).as_str() {
            "vcd" => Box::new(VcdFile::new(file)),
            _ => Box::new(FstFile::new(file)),
        };
        let groups = &wanted.groups;
        let keep = |signal: &Declaration| {
            groups.is_empty()
                || groups
                    .iter()
                    .any(|group| group.eq_ignore_ascii_case(signal.group))
        };
        let now = board.now();
        board.waves().record(now, span, keep, sink);
        let signals = board
            .waves()
            .declarations()
            .iter()
            .filter(|signal| keep(signal))
            .cloned()
            .collect();
        Ok(Self {
            wave: Some((draft, signals, span)),
            chart,
            chart_file,
        })
    }

    pub fn start_chart(&mut self, board: &mut Board, delay: Time, length: Time, fifo_depth: u32) {
        if let Some(file) = self.chart_file.take() {
            let now = board.now();
            let span = Span {
                trigger: Trigger::At(now + delay),
                before: 0,
                after: length,
            };
            board.waves().record(
                now,
                span,
                Chart::wants,
                Box::new(Chart::new(file, fifo_depth)),
            );
        }
    }

    pub fn finish(self, board: &mut Board) -> Result<()> {
        let now = board.now();
        let mut starts = board.waves().finish(now).into_iter();
        let mut commit = |draft: Draft| match starts
            .next()
            .transpose()
            .map_err(Error::writing(&draft.target))?
            .flatten()
        {
            Some(start) => draft.commit().map(|()| Some(start)),
            None => {
                tell(format_args!(
                    "lartvio: warning: no {}: the run ended at {} ms, before its start came",
                    draft.target.display(),
                    now / MS
                ));
                Ok(None)
            }
        };
        if let Some((draft, signals, span)) = self.wave {
            let path = draft.target.clone();
            if let Some(start) = commit(draft)? {
                // The view opens just before the event, close enough to read single strobes.
                let (view, length) = ((start + span.before).saturating_sub(US / 10).max(start), US);
                for (path, text) in gtkwave_save_file(&path, &signals, view, length) {
                    write_creating_folders(&path, text.as_bytes())?;
                }
                tell(format_args!(
                    "open the wave with: gtkwave {}",
                    quoted(&path.with_extension("gtkw"))
                ));
            }
        }
        self.chart.map(commit).transpose().map(drop)
    }
}
