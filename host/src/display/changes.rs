//! Which rows have changed, so that an 8080 panel's update need not read the rest.

use super::Plan;
use core::ops::Range;
use lartvio_regmap::field;

/// Lines of a buffer, from `first` to just before `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rows {
    first: u32,
    end: u32,
}

impl Rows {
    /// The border too.
    pub const ALL: Self = Self {
        first: 0,
        end: u32::MAX,
    };

    pub fn of(Range { start, end }: Range<u32>) -> Self {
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
    pub fn on_screen(self, plan: &Plan, pan_y: u32) -> u32 {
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
