//! An encoder as slave to BT.656 codes, whose fields need not have a standard's number of blank lines.

use super::{Lines, Picture};
use crate::{Displayed, Log, Time};

/// It weaves each top field with the field after it, which in 240p is a top one too.
pub struct Follower {
    lines: Lines,
    recent: u32,
    /// From the last EAV on.
    line: Option<Vec<u8>>,
    recording: Vec<u8>,
    /// The lines since V fell, each with the time of its first pixel.
    unblanked: Vec<(Time, Vec<u8>)>,
    was_bottom: bool,
    first_field: Option<Vec<(Time, Vec<u8>)>>,
    picture_began: Time,
}

impl Follower {
    pub fn new(lines: Lines) -> Self {
        Self {
            lines,
            recent: 0,
            line: None,
            recording: Vec::new(),
            unblanked: Vec::new(),
            was_bottom: false,
            first_field: None,
            picture_began: 0,
        }
    }

    #[inline]
    pub fn clock(&mut self, now: Time, byte: u8, log: &mut Log) -> Option<Displayed> {
        self.recent = self.recent << 8 | u32::from(byte);
        let Some(line) = &mut self.line else {
            self.line = (self.recent & 0xFFFF_FF10 == 0xFF00_0010)
                .then(|| self.recent.to_be_bytes().to_vec());
            return None;
        };
        if line.len() == self.lines.picture_at() {
            self.picture_began = now;
        }
        line.push(byte);
        let whole = (line.len() == self.lines.bytes).then(|| std::mem::take(line))?;
        self.end_line(now, whole, log)
    }

    fn end_line(&mut self, now: Time, line: Vec<u8>, log: &mut Log) -> Option<Displayed> {
        let (start, [f, v]) = (
            self.lines.picture_at(),
            [6, 5].map(|bit| line[3] >> bit & 1),
        );
        let code = |h: u8| {
            [
                0xFF,
                0,
                0,
                0x80 | f << 6
                    | v << 5
                    | h << 4
                    | (v ^ h) << 3
                    | (f ^ h) << 2
                    | (f ^ v) << 1
                    | (f ^ v ^ h),
            ]
        };
        if line[..4] != code(1)
            || line[start - 4..start] != code(0)
            || line[start..].iter().any(|byte| matches!(byte, 0 | 0xFF))
        {
            log.report(
                "ADV7171 timing code",
                now,
                format_args!("{:02x?}", &line[..4]),
                "a line of BT.656",
            );
            *self = Self::new(self.lines);
            return None;
        }
        self.recording.extend(&line);
        if v == 0 {
            self.was_bottom = f == 1;
            self.unblanked
                .push((self.picture_began, line[start..].to_vec()));
            return None;
        }
        // Of 525 lines, V is low before the picture, and on line 263.
        let (mut field, height) = (std::mem::take(&mut self.unblanked), self.lines.height / 2);
        let end = field
            .len()
            .checked_sub(usize::from(self.lines.count == 525 && !self.was_bottom))?;
        let field = Vec::from_iter(field.drain(end.checked_sub(height)?..end));
        let Some(first) = self.first_field.take() else {
            match self.was_bottom {
                true => self.recording.clear(),
                false => self.first_field = Some(field),
            }
            return None;
        };
        let uyvy = first
            .iter()
            .zip(&field)
            .flat_map(|(top, bottom)| [&top.1, &bottom.1])
            .flatten();
        let recording = std::mem::take(&mut self.recording);
        Some(Displayed {
            began: Some(first[0].0),
            rows: Some((recording.len() / self.lines.bytes) as u32),
            recording,
            ..Displayed::new(
                now,
                Picture::new(self.lines.width, self.lines.height, uyvy.copied().collect()),
            )
        })
    }
}
