//! The writes that each way of updating a panel takes, from their rules alone.

/// Which pixels differ between two frames, on a panel with such windows.
pub struct Changes {
    rows: Vec<Vec<bool>>,
    /// The writes that open a window, and that it must stay within one row.
    window: usize,
    one_row: bool,
}

impl Changes {
    /// For the sink of this name. The figures are Schlegel's (2014).
    pub fn between(sink: &str, width: usize, old: &[u16], new: &[u16]) -> Self {
        let differ = Vec::from_iter(old.iter().zip(new).map(|(old, new)| old != new));
        Self {
            rows: differ.chunks(width).map(<[bool]>::to_vec).collect(),
            window: if sink == "md050sd" { 9 } else { 11 },
            one_row: sink == "ssd1289",
        }
    }

    fn block(&self, width: usize, height: usize) -> usize {
        let windows = if self.one_row { height } else { height.min(1) };
        windows * self.window + width * height
    }

    /// From the first that has a change to the last.
    fn span(changed: impl Iterator<Item = bool>) -> usize {
        let places = Vec::from_iter(changed.enumerate().filter(|(_, is)| *is).map(|(at, _)| at));
        places.last().map_or(0, |last| last + 1 - places[0])
    }

    fn height(&self) -> usize {
        Self::span(self.rows.iter().map(|row| row.contains(&true)))
    }

    /// Every pixel.
    pub fn whole(&self) -> usize {
        self.block(self.rows[0].len(), self.rows.len())
    }

    /// As Linux's fbtft sends it.
    pub fn band(&self) -> usize {
        self.block(self.rows[0].len(), self.height())
    }

    /// As Linux's mipi-dbi does.
    pub fn rectangle(&self) -> usize {
        let columns = (0..self.rows[0].len()).map(|x| self.rows.iter().any(|row| row[x]));
        self.block(Self::span(columns), self.height())
    }

    /// Schlegel's: a window of 40 pixels, or up to the row's end, at each change that is left.
    pub fn forty_pixel_runs(&self) -> usize {
        let of_row = |row: &Vec<bool>| {
            let (mut writes, mut x) = (0, 0);
            while let Some(ahead) = row[x..].iter().position(|changed| *changed) {
                let length = (row.len() - x - ahead).min(40);
                (writes, x) = (writes + self.window + length, x + ahead + length);
            }
            writes
        };
        self.rows.iter().map(of_row).sum()
    }

    /// The least that any windows of one row take, by dynamic programming.
    pub fn best_runs(&self) -> usize {
        // The least so far, with the last pixel inside a window and outside.
        let step = |[inside, outside]: [usize; 2], changed: &bool| {
            let passed = if *changed {
                usize::MAX / 2
            } else {
                inside.min(outside)
            };
            [1 + inside.min(outside + self.window), passed]
        };
        let of_row = |row: &Vec<bool>| row.iter().fold([usize::MAX / 2, 0], step);
        let ends = self.rows.iter().map(of_row);
        ends.map(|[inside, outside]| inside.min(outside)).sum()
    }
}
