//! VCD and FST files.

use super::{Declaration, Level, Sink};
use crate::Time;
use fst_writer as fst;
use std::fs::File;
use std::io::{self, BufWriter};

/// The scope above the groups.
pub(super) const ROOT: &str = "board";

/// The groups in order of first mention, each with its signals' indices.
pub(super) fn groups(signals: &[Declaration]) -> Vec<(&'static str, Vec<usize>)> {
    let mut groups: Vec<(&'static str, Vec<usize>)> = Vec::new();
    for (index, signal) in signals.iter().enumerate() {
        match groups.iter_mut().find(|(name, _)| *name == signal.group) {
            Some((_, members)) => members.push(index),
            None => groups.push((signal.group, vec![index])),
        }
    }
    groups
}

/// One character a bit, from the top.
fn digits(level: Level, width: u32) -> impl Iterator<Item = u8> {
    (0..width).rev().map(move |bit| match level {
        Level::Known(value) => b'0' + (value >> bit & 1) as u8,
        Level::Floating => b'z',
        Level::Unknown => b'x',
    })
}

/// A value change dump, in picoseconds.
pub struct VcdFile {
    writer: vcd::Writer<BufWriter<File>>,
    codes: Vec<(vcd::IdCode, u32)>,
    time: Option<Time>,
}

impl VcdFile {
    /// Writes to `file`.
    pub fn new(file: File) -> Self {
        Self {
            writer: vcd::Writer::new(BufWriter::new(file)),
            codes: Vec::new(),
            time: None,
        }
    }

    fn advance(&mut self, time: Time) -> io::Result<()> {
        if self.time < Some(time) {
            self.time = Some(time);
            self.writer.timestamp(time)?;
        }
        Ok(())
    }
}

impl Sink for VcdFile {
    fn begin(&mut self, signals: &[Declaration], _: Time) -> io::Result<()> {
        self.codes = vec![(vcd::IdCode::FIRST, 1); signals.len()];
        self.writer.timescale(1, vcd::TimescaleUnit::PS)?;
        self.writer.add_module(ROOT)?;
        for (group, members) in groups(signals) {
            self.writer.add_module(group)?;
            for index in members {
                let Declaration { name, width, .. } = &signals[index];
                let range = (*width > 1).then(|| vcd::ReferenceIndex::Range(*width as i32 - 1, 0));
                self.codes[index] = (
                    self.writer
                        .add_var(vcd::VarType::Wire, *width, name, range)?,
                    *width,
                );
            }
            self.writer.upscope()?;
        }
        self.writer.upscope()?;
        self.writer.enddefinitions()
    }

    fn change(&mut self, time: Time, signal: usize, level: Level) -> io::Result<()> {
        self.advance(time)?;
        let (code, width) = self.codes[signal];
        let mut bits = digits(level, width).map(|digit| match digit {
            b'0' => vcd::Value::V0,
            b'1' => vcd::Value::V1,
            b'z' => vcd::Value::Z,
            _ => vcd::Value::X,
        });
        match width {
            1 => self
                .writer
                .change_scalar(code, bits.next().unwrap_or(vcd::Value::X)),
            _ => self.writer.change_vector(code, bits),
        }
    }

    fn end(&mut self, time: Time) -> io::Result<()> {
        self.advance(time)?;
        self.writer.flush()
    }
}

/// GTKWave's compressed format, in picoseconds.
pub struct FstFile {
    file: Option<File>,
    body: Option<fst::FstBodyWriter<BufWriter<File>>>,
    ids: Vec<Option<(fst::FstSignalId, u32)>>,
    time: Option<Time>,
}

impl FstFile {
    /// How much is gathered before it is compressed and written.
    const BLOCK_BYTES: usize = 16 << 20;

    /// Writes to `file`.
    pub fn new(file: File) -> Self {
        Self {
            file: Some(file),
            body: None,
            ids: Vec::new(),
            time: None,
        }
    }

    fn header(&mut self, file: File, signals: &[Declaration]) -> Result<(), fst::FstWriteError> {
        let info = fst::FstInfo {
            // The writer stores this as an offset, which GTKWave would add to every time.
            start_time: 0,
            timescale_exponent: -12,
            version: "lartvio".into(),
            date: String::new(),
            file_type: fst::FstFileType::Verilog,
        };
        let mut header = fst::FstHeaderWriter::new(BufWriter::new(file), &info)?;
        self.ids = vec![None; signals.len()];
        header.scope(ROOT, "", fst::FstScopeType::Module)?;
        for (group, members) in groups(signals) {
            header.scope(group, "", fst::FstScopeType::Module)?;
            for index in members {
                let Declaration { name, width, .. } = &signals[index];
                let name = if *width > 1 {
                    format!("{name} [{}:0]", width - 1)
                } else {
                    name.clone()
                };
                let kind = fst::FstSignalType::bit_vec(*width);
                let id = header.var(
                    name,
                    kind,
                    fst::FstVarType::Wire,
                    fst::FstVarDirection::Implicit,
                    None,
                )?;
                self.ids[index] = Some((id, *width));
            }
            header.up_scope()?;
        }
        header.up_scope()?;
        self.body = Some(header.finish()?);
        Ok(())
    }

    fn advance(&mut self, time: Time) -> Result<(), fst::FstWriteError> {
        if let Some(body) = self.body.as_mut().filter(|_| self.time < Some(time)) {
            if body.size() > Self::BLOCK_BYTES {
                body.flush()?;
            }
            self.time = Some(time);
            body.time_change(time)?;
        }
        Ok(())
    }
}

impl Sink for FstFile {
    fn begin(&mut self, signals: &[Declaration], _: Time) -> io::Result<()> {
        self.file
            .take()
            .map_or(Ok(()), |file| self.header(file, signals))
            .map_err(io::Error::other)
    }

    fn change(&mut self, time: Time, signal: usize, level: Level) -> io::Result<()> {
        self.advance(time).map_err(io::Error::other)?;
        let (Some(body), Some((id, width))) = (&mut self.body, self.ids[signal]) else {
            return Ok(());
        };
        body.signal_change(id, &digits(level, width).collect::<Vec<_>>())
            .map_err(io::Error::other)
    }

    fn end(&mut self, time: Time) -> io::Result<()> {
        self.advance(time).map_err(io::Error::other)?;
        let Some(body) = self.body.take() else {
            return Ok(());
        };
        io::Write::flush(&mut body.finish().map_err(io::Error::other)?)
    }
}
