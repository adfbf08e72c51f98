//! What is in front of a source chip: pictures, scanned line by line, and faults in that scan.

use super::{Lines, Picture};
use crate::Fault;
use lartvio_host::chips::ColourStandard;
use lartvio_host::Standard;

/// Gives the next frame. After `None` the camera keeps the last one.
pub type Feed = Box<dyn FnMut() -> Option<Picture>>;

/// A camera on one of a chip's inputs. It has no signal until it is given a feed.
pub struct Camera {
    /// Its line table. A test may bend it, for instance to clear V early.
    pub lines: Lines,
    /// The input that it is plugged into.
    pub input: u8,
    /// Only luminance goes to `input`, which must be 0 or 1, and chroma to the input two higher.
    pub s_video: bool,
    /// How it codes colour. It should be one for its number of lines.
    pub colour_standard: ColourStandard,
    /// It sends the first 262 or 312 lines over and over, each time with a new picture, as a console does.
    pub progressive: bool,
    /// Each field's last picture line comes this many more times, or so many lines are left out
    /// there, as from a tape in pause or search.
    pub extra_lines: i32,
    extra_sent: i32,
    feed: Option<Feed>,
    picture: Option<Picture>,
    /// The line being sent, in `scanning`, which differs from `lines` during a change of standard.
    line: usize,
    scanning: Lines,
    lead_in: usize,
    other_frames: u32,
    repeats: u32,
    field_fault: Option<Fault>,
}

impl Camera {
    /// A camera that is switched off.
    pub fn new(lines: Lines) -> Self {
        Self {
            lines,
            input: 0,
            s_video: false,
            colour_standard: ColourStandard::Usual,
            progressive: false,
            extra_lines: 0,
            extra_sent: 0,
            feed: None,
            picture: None,
            line: 0,
            scanning: lines,
            lead_in: 0,
            other_frames: 0,
            repeats: 0,
            field_fault: None,
        }
    }

    /// Makes it send this many lines before its first frame.
    pub(super) fn with_lead_in(self, lead_in: usize) -> Self {
        Self { lead_in, ..self }
    }

    /// Switches it on, at the start of the feed's first frame. Set `progressive` before.
    pub fn play(&mut self, feed: Feed) {
        self.feed = Some(feed);
        self.line = match self.progressive {
            true => {
                let field = self.scanning.count / 2;
                (field + self.scanning.field_starts[0] - 2 - self.lead_in) % field + 1
            }
            false => self.scanning.count.saturating_sub(self.lead_in),
        };
    }

    /// Whether it sends a signal.
    pub fn is_on(&self) -> bool {
        self.feed.is_some()
    }

    /// The table of the standard that it is sending, and the line.
    pub fn position(&self) -> (Lines, usize) {
        (self.scanning, self.line)
    }

    /// The bytes of the picture on this line, if any.
    pub fn pixels(&self) -> Option<&[u8]> {
        let picture = self
            .picture
            .as_ref()
            .filter(|p| p.width == self.scanning.width)?;
        self.scanning
            .row(self.line)
            .filter(|row| *row < picture.height)
            .map(|row| picture.line(row))
    }

    /// The last line of this field with V low.
    pub(super) fn last_unblanked(&self) -> usize {
        match self.progressive {
            true => self.scanning.unblanked[0][1].min(self.scanning.count / 2),
            false => self.scanning.unblanked[usize::from(self.scanning.field(self.line))][1],
        }
    }

    /// Takes the faults that move whole lines. Says whether this was one.
    pub fn inject(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::DropLines(count) => (0..count).for_each(|_| self.next_line()),
            Fault::AddLines(count) => self.repeats = count,
            Fault::DropField | Fault::RepeatField => self.field_fault = Some(fault),
            Fault::OtherStandard(frames) => self.other_frames = frames,
            _ => return false,
        }
        true
    }

    /// Moves on by a line.
    pub fn next_line(&mut self) {
        if self.repeats > 0 {
            self.repeats -= 1;
            return;
        }
        let last = self.last_unblanked();
        if self.line == last && self.extra_sent < self.extra_lines {
            self.extra_sent += 1;
            return;
        }
        self.extra_sent = 0;
        if self.extra_lines < 0 && self.line as i32 == last as i32 + self.extra_lines {
            self.line = last;
        }
        if self.progressive {
            self.line = self.line % (self.scanning.count / 2) + 1;
            if self.line == self.scanning.field_starts[0] {
                self.next_picture();
            }
            return;
        }
        let following = self.line % self.scanning.count + 1;
        let entering = self
            .scanning
            .field_starts
            .iter()
            .position(|first| *first == following);
        match entering.and_then(|field| {
            Some((
                self.field_fault.take()?,
                self.scanning.field_starts[1 - field],
            ))
        }) {
            Some((Fault::DropField, other)) => {
                while self.line != other {
                    self.step();
                }
            }
            Some((_, other)) => self.line = other,
            None => self.step(),
        }
    }

    fn step(&mut self) {
        self.line = self.line % self.scanning.count + 1;
        if self.line == 1 {
            self.scanning = if self.other_frames > 0 {
                self.other()
            } else {
                self.lines
            };
            self.other_frames = self.other_frames.saturating_sub(1);
            self.next_picture();
        }
    }

    fn next_picture(&mut self) {
        let next = self.feed.as_mut().and_then(|feed| feed());
        self.picture = next.or(self.picture.take());
    }

    /// The miniature raster's other standard has, like NTSC, shorter lines and fewer of them.
    fn other(&self) -> Lines {
        match self.lines.count {
            625 => Lines::of(Standard::Ntsc),
            525 => Lines::of(Standard::Pal),
            _ => Lines {
                height: 26,
                bytes: 284,
                count: 43,
                field_starts: [1, 22],
                unblanked: [[7, 19], [29, 41]],
                picture_starts: [7, 29],
                ..self.lines
            },
        }
    }
}
