//! A panel's picture memory.

use crate::video::Picture;

/// Marks a pixel that nothing has written since reset.
const RUBBISH: u32 = 1 << 16;

/// RGB565 pixels, of which the glass shows the top left, or all turned on their side.
pub(crate) struct Memory {
    /// The chip's columns and rows.
    pub size: [u32; 2],
    /// The glass's.
    pub shown: [u32; 2],
    pixels: Vec<u32>,
}

impl Memory {
    pub fn new(size: [u32; 2], shown: [u32; 2]) -> Self {
        Self {
            size,
            shown,
            pixels: vec![RUBBISH; (size[0] * size[1]) as usize],
        }
    }

    pub fn scramble(&mut self, random: &mut fastrand::Rng) {
        self.pixels
            .fill_with(|| RUBBISH | u32::from(random.u16(..)));
    }

    /// Says whether there is such a pixel.
    #[inline]
    pub fn write(&mut self, [x, y]: [u32; 2], pixel: u16) -> bool {
        let exists = x < self.size[0] && y < self.size[1];
        if exists {
            self.pixels[(y * self.size[0] + x) as usize] = pixel.into();
        }
        exists
    }

    /// Where a pixel of the glass lies. On its side, the chip's last column is at the top.
    pub fn place(&self, x: u32, y: u32) -> [u32; 2] {
        match self.shown[0] > self.size[0] {
            true => [self.size[0].wrapping_sub(y + 1), x],
            false => [x, y],
        }
    }

    fn on_glass(&self) -> impl Iterator<Item = u32> + '_ {
        let [wide, high] = self.shown;
        (0..high)
            .flat_map(move |y| {
                (0..wide).map(move |x| {
                    let [x, y] = self.place(x, y);
                    let exists = x < self.size[0] && y < self.size[1];
                    exists.then(|| self.pixels[(y * self.size[0] + x) as usize])
                })
            })
            .map(|pixel| pixel.unwrap_or(RUBBISH))
    }

    pub fn shows_rubbish(&self) -> bool {
        self.on_glass().any(|pixel| pixel >= RUBBISH)
    }

    pub fn pixels(&self) -> Vec<u16> {
        self.on_glass().map(|pixel| pixel as u16).collect()
    }

    /// Each colour's last level is full scale.
    pub fn picture(&self) -> Picture {
        let widen = |pixel: u32| {
            let [r, g, b] = [pixel >> 11 & 31, pixel >> 5 & 63, pixel & 31];
            [r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2].map(|level| level as u8)
        };
        let rgb = Vec::from_iter(self.on_glass().flat_map(widen));
        Picture::from_rgb(self.shown[0] as usize, self.shown[1] as usize, &rgb)
    }
}

/// A window that is filled line by line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Window {
    /// First and last.
    pub columns: [u32; 2],
    pub rows: [u32; 2],
    at: [u32; 2],
}

impl Window {
    /// Starts at its corner, and says whether it lies within this size.
    pub fn open(&mut self, [wide, high]: [u32; 2]) -> bool {
        self.at = [self.columns[0], self.rows[0]];
        let fits = |[first, last]: [u32; 2], size: u32| first <= last && last < size;
        fits(self.columns, wide) && fits(self.rows, high)
    }

    /// The next pixel's place, unless it is full.
    #[inline]
    pub fn advance(&mut self) -> Option<[u32; 2]> {
        let [x, y] = self.at;
        self.at = match x >= self.columns[1] {
            true => [self.columns[0], y + 1],
            false => [x + 1, y],
        };
        (y <= self.rows[1]).then_some([x, y])
    }
}
