//! Which rows have changed, so that an 8080 panel's update need not read the rest.

use super::{Change, Plan};
use crate::{Buffer, Bus, Error, Lartvio, Refused};
use core::ops::Range;
use lartvio_regmap::{field, offset};

/// Lines of a buffer, from `first` to just before `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Rows {
    first: u32,
    end: u32,
}

impl Rows {
    /// The border too.
    pub const ALL: Self = Self {
        first: 0,
        end: u32::MAX,
    };

    fn of(Range { start, end }: Range<u32>) -> Self {
        Self { first: start, end }
    }

    /// The least that holds both.
    pub fn with(self, other: Self) -> Self {
        match [self, other].map(|rows| rows.first < rows.end) {
            [false, _] => other,
            [_, false] => self,
            _ => Self::of(self.first.min(other.first)..self.end.max(other.end)),
        }
    }

    /// As `DISPLAY_CHANGES` has them.
    fn on_screen(self, plan: &Plan, pan_y: u32) -> u32 {
        let place = plan.place(plan.views(None).0);
        let line = |row: u32| place.y + row.saturating_sub(pan_y).min(place.size.height);
        let (first, last) = match (line(self.first), line(self.end)) {
            _ if self == Self::ALL => (0, field::CHANGED_LAST.max()),
            (first, end) if first < end => (first, end - 1),
            _ => (1, 0),
        };
        field::CHANGES_NAMED.put(1)
            | field::CHANGED_FIRST.put(first)
            | field::CHANGED_LAST.put(last)
    }
}

impl<B: Bus> Lartvio<B> {
    /// Flips to a buffer that differs from the one before it only in these of its rows.
    ///
    /// An 8080 panel's update then reads those once, and nothing more until it is told: see
    /// [`Self::update_rows`]. The first after a plain flip still reads every row. For any other
    /// sink this is [`Self::flip`].
    pub fn flip_rows(&mut self, buffer: Buffer, rows: Range<u32>) -> Result<(), Refused> {
        self.queue_item(buffer, 1, None, Some(Rows::of(rows)))
    }

    /// Says that these rows of the buffer on show have changed. From now on, until a plain flip,
    /// an 8080 panel's updates read only the rows that have been named.
    pub fn update_rows(&mut self, rows: Range<u32>) {
        self.service_display();
        let is_overlaid = self.capture.overlay.is_some();
        if self.lcd().is_some() && !is_overlaid {
            let display = &mut self.display;
            if let Some(item) = &mut display.shown {
                item.changed.get_or_insert_default();
            }
            (display.stale, display.owed) = (true, display.owed.with(Rows::of(rows)));
            self.service_display();
        }
    }

    /// Copies into the buffer on show, from `offset` on. The frame under way may show part of it.
    pub fn write_shown(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Error> {
        self.service_display();
        let mut item = self.display.shown.take().ok_or(Error::NothingQueued)?;
        let written = self.write_buffer(&mut item.buffer, offset, bytes);
        self.display.shown = Some(item);
        written
    }

    /// Has every frame of the buffer on show compared again.
    pub(crate) fn watch_shown(&mut self) {
        let shown = self.display.shown.as_mut();
        if shown.and_then(|item| item.changed.take()).is_some() {
            self.refresh();
        }
    }

    /// For the job that is being written, whose buffer came with `changed`.
    pub(super) fn write_changes(
        &mut self,
        plan: &Plan,
        change: Change,
        changed: Option<Rows>,
        visible: bool,
    ) {
        let display = &mut self.display;
        display.named = match changed {
            Some(rows) if visible && change == Change::Flip => display.owed.with(rows),
            Some(_) if visible => display.owed,
            _ => Rows::ALL,
        };
        // After any other job, the panel may differ anywhere from the next.
        display.owed = match visible && changed.is_some() {
            true => Rows::default(),
            false => Rows::ALL,
        };
        let value = match visible && changed.is_none() {
            true => 0,
            false => display.named.on_screen(plan, display.pan.1),
        };
        self.bus.write(offset::DISPLAY_CHANGES, value);
    }
}
