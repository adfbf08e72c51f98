//! Makes buffers black beforehand, since the core writes nothing where no line came.

use super::Plan;
use crate::hardware::Hardware;
use crate::{Buffer, Bus, Format};

/// Black, for a word of any format.
fn black(format: Format) -> [u8; 4] {
    match format {
        Format::Uyvy => [128, 16, 128, 16],
        Format::Yuyv => [16, 128, 16, 128],
        Format::Grey | Format::Yuv422p | Format::Yuv420p | Format::Nv12 => [16; 4],
        Format::Y16 => [0, 16, 0, 16],
        Format::Xbgr32 => [0, 0, 0, 0xFF],
        _ => [0; 4],
    }
}

pub fn paint_black(hw: &mut Hardware<impl Bus>, buffer: &mut Buffer, plan: &Plan) {
    let [chroma, end] =
        [plan.layout.plane_start(1), plan.layout.bytes()].map(|at| at.min(buffer.bytes()));
    for (range, word) in [
        (0..chroma, black(plan.asked.format)),
        (chroma..end, [128; 4]),
    ] {
        let piece: [u8; 512] = core::array::from_fn(|n| word[n % 4]);
        for offset in range.clone().step_by(piece.len()) {
            let count = piece.len().min((range.end - offset) as usize);
            // The buffer is ours, and this lies within it.
            let _ = buffer.write(hw, offset, &piece[..count]);
        }
    }
}
