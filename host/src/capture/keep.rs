//! Makes buffers black beforehand, since the core writes nothing where no line came.

use super::OnDamage;
use crate::{Buffer, Bus, Format, Lartvio};

/// Black, for a word of any format.
fn black(format: Format) -> [u8; 4] {
    match format {
        Format::Uyvy => [128, 16, 128, 16],
        Format::Yuyv => [16, 128, 16, 128],
        Format::Grey => [16; 4],
        Format::Y16 => [0, 16, 0, 16],
        Format::Xbgr32 => [0, 0, 0, 0xFF],
        _ => [0; 4],
    }
}

impl<B: Bus> Lartvio<B> {
    /// Does nothing unless damaged frames are kept.
    pub(super) fn blacken(&mut self, buffer: &mut Buffer) {
        let keeping = self
            .capture
            .plan
            .filter(|plan| plan.asked.on_damage == OnDamage::Keep);
        let Some(plan) = keeping else {
            return;
        };
        let word = black(plan.asked.format);
        let piece: [u8; 512] = core::array::from_fn(|n| word[n % 4]);
        let bytes = plan.layout.bytes().min(buffer.bytes());
        for offset in (0..bytes).step_by(piece.len()) {
            let count = piece.len().min((bytes - offset) as usize);
            // The buffer is ours, and this lies within it.
            let _ = self.write_buffer(buffer, offset, &piece[..count]);
        }
    }

    /// Before the core starts. A frame that was stopped may have left its lines in them.
    pub(super) fn blacken_queued(&mut self) {
        for _ in 0..self.capture.queued.len() {
            if let Some(mut buffer) = self.capture.queued.pop_front() {
                self.blacken(&mut buffer);
                let _ = self.capture.queued.push_back(buffer);
            }
        }
    }
}
