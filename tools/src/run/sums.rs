//! What `--statistics` writes.

use lartvio_host::{BlockSums, Statistics};
use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
struct Extent {
    width: u32,
    height: u32,
}

/// Each sum by row, and then by column.
#[derive(Clone, Serialize)]
struct FrameSums {
    sequence: u32,
    red: Vec<Vec<u16>>,
    green: Vec<Vec<u16>>,
    blue: Vec<Vec<u16>>,
    focus: Vec<Vec<u16>>,
}

#[derive(Default, Serialize)]
pub struct SumsLog {
    block: Option<Extent>,
    pitch: Option<Extent>,
    /// One for each frame that was passed on. A damaged one has none.
    frames: Vec<Option<FrameSums>>,
}

fn frame_sums(sequence: u32, sums: &Statistics) -> FrameSums {
    let rows = |sum: fn(&BlockSums) -> u16| {
        let rows = sums.blocks().chunks(sums.grid().blocks.width as usize);
        Vec::from_iter(rows.map(|row| Vec::from_iter(row.iter().map(sum))))
    };
    FrameSums {
        sequence,
        red: rows(|block| block.red),
        green: rows(|block| block.green),
        blue: rows(|block| block.blue),
        focus: rows(|block| block.focus),
    }
}

impl SumsLog {
    pub fn add(&mut self, sequence: u32, sums: Option<&Statistics>) {
        if let Some(grid) = sums.map(Statistics::grid) {
            [self.block, self.pitch] = [grid.block, grid.pitch].map(|size| {
                Some(Extent {
                    width: size.width,
                    height: size.height,
                })
            });
        }
        self.frames
            .push(sums.map(|sums| frame_sums(sequence, sums)));
    }
}
