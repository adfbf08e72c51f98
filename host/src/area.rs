//! The numbers of an area filter: capture's, or the display's shrinker.

/// Its step along a line that goes `from` so many pixels `to` so many.
pub fn step(from: u32, to: u32) -> u32 {
    (to << 20).div_ceil(from) - 1
}

/// Where its rows lie among the lines of one field. The unit is a quarter of a line, over the number of rows.
#[derive(Clone, Copy, Debug)]
pub struct Rows {
    pub line: u32,
    pub row: u32,
    /// How far the first row's area begins above the first line.
    pub above: i32,
    pub linear: bool,
}

impl Rows {
    /// A picture of so many lines becomes one of so many rows.
    pub fn of_picture(lines: u32, rows: u32) -> Self {
        Self {
            line: 4 * rows,
            row: 4 * lines,
            above: 0,
            linear: false,
        }
    }

    /// One field of such a frame becomes a whole picture. Its lines lie a quarter of their distance off their places.
    pub fn of_field(frame_lines: u32, rows: u32, field: u32) -> Self {
        Self {
            row: 2 * frame_lines,
            above: rows as i32 * (2 * field as i32 - 1),
            ..Self::of_picture(frame_lines, rows)
        }
    }

    /// One field stays that field of a smaller frame.
    pub fn within_field(lines: u32, rows: u32, field: u32) -> Self {
        // A row's own area is only half the way to its field's next. One line's height is nearer to that, if it skips none.
        let (linear, excess) = (lines < 2 * rows, (lines - rows) as i32);
        Self {
            above: excess * (1 - 2 * field as i32 - 2 * i32::from(linear)),
            linear,
            ..Self::of_picture(lines, rows)
        }
    }
}
