//! BT.656's line numbering, from the recommendation's tables.

use lartvio_host::Standard;

/// The lines of a standard. They are numbered from 1, and each begins with its EAV.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lines {
    /// Pixels a line.
    pub width: usize,
    /// Picture lines a frame.
    pub height: usize,
    /// Bytes a line.
    pub bytes: usize,
    /// Lines a frame.
    pub count: usize,
    /// The first line with F = 0, and with F = 1.
    pub field_starts: [usize; 2],
    /// For each field, the first and last line with V = 0.
    pub unblanked: [[usize; 2]; 2],
    /// For each field, the first line of the picture.
    pub picture_starts: [usize; 2],
    /// Bytes from the EAV to the leading edge of line sync.
    pub sync_at: usize,
}

impl Lines {
    /// The table for a standard.
    pub fn of(standard: Standard) -> Self {
        let (width, height, bytes, count, field_starts, unblanked, picture_starts, sync_at) =
            match standard {
                Standard::Ntsc => (
                    720,
                    480,
                    1716,
                    525,
                    [4, 266],
                    [[20, 263], [283, 525]],
                    [23, 286],
                    32,
                ),
                Standard::Miniature => (96, 32, 288, 49, [1, 25], [[7, 22], [32, 47]], [7, 32], 24),
                _ => (
                    720,
                    576,
                    1728,
                    625,
                    [1, 313],
                    [[23, 310], [336, 623]],
                    [23, 336],
                    24,
                ),
            };
        Self {
            width,
            height,
            bytes,
            count,
            field_starts,
            unblanked,
            picture_starts,
            sync_at,
        }
    }

    /// Where a line's picture bytes begin.
    pub fn picture_at(&self) -> usize {
        self.bytes - 2 * self.width
    }

    /// F.
    pub fn field(&self, line: usize) -> bool {
        !(self.field_starts[0]..self.field_starts[1]).contains(&line)
    }

    /// V.
    pub fn blanked(&self, line: usize) -> bool {
        !self
            .unblanked
            .iter()
            .any(|[first, last]| (*first..=*last).contains(&line))
    }

    /// The row of the woven picture that a line carries.
    pub fn row(&self, line: usize) -> Option<usize> {
        let field = usize::from(self.field(line));
        let row = 2 * line.checked_sub(self.picture_starts[field])? + field;
        (row < self.height).then_some(row)
    }

    /// A line's EAV or SAV.
    pub fn code(&self, line: usize, eav: bool) -> [u8; 4] {
        let xy = match (self.field(line), self.blanked(line)) {
            (false, false) => [0x80, 0x9D],
            (false, true) => [0xAB, 0xB6],
            (true, false) => [0xC7, 0xDA],
            (true, true) => [0xEC, 0xF1],
        };
        [0xFF, 0, 0, xy[usize::from(eav)]]
    }

    /// Replaces `out` with a whole line: its codes, and black.
    pub fn black_line(&self, line: usize, out: &mut Vec<u8>) {
        out.clear();
        out.extend([0x80, 0x10].repeat(self.bytes / 2));
        out[..4].copy_from_slice(&self.code(line, true));
        out[self.picture_at() - 4..][..4].copy_from_slice(&self.code(line, false));
    }
}
