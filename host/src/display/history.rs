//! A queued buffer, and the fields around it that the deinterlacer reads.

use super::enlarge::View;
use super::{Deinterlace, Plan, Rows};
use crate::hardware::Hardware;
use crate::memory::Extent;
use crate::{Buffer, Bus, FieldOrder, Fields, FrameInfo};
use lartvio_regmap::{field, offset, Channel};

pub struct Item {
    pub buffer: Buffer,
    pub repeat: u32,
    /// For a buffer that is shown live.
    pub captured: Option<FrameInfo>,
    /// It is on its second picture.
    pub turned: bool,
    /// Where it differs from the buffer before, if the user says what changes.
    pub changed: Option<Rows>,
    /// What the format's choice comes to for it.
    pub deinterlace: Deinterlace,
    /// The buffers of the three fields before it, as far as it follows them without a break. The latest is first.
    pub before: [Option<Extent>; 3],
    /// The frame at which it was queued, and for how many its last field waits for the next buffer.
    pub queued_at: u32,
    pub patience: u32,
}

impl Item {
    pub fn new(
        buffer: Buffer,
        repeat: u32,
        captured: Option<FrameInfo>,
        changed: Option<Rows>,
    ) -> Self {
        Self {
            buffer,
            repeat,
            captured,
            turned: false,
            changed,
            deinterlace: Deinterlace::Weave,
            before: [None; 3],
            queued_at: 0,
            patience: 0,
        }
    }

    /// Whether its fields come straight after those of `last`, and both are whole.
    pub fn continues(&self, last: &Item) -> bool {
        let (Some(own), Some(last)) = (self.captured, last.captured) else {
            return self.captured.is_none() && last.captured.is_none();
        };
        let is_whole =
            |info: FrameInfo| info.damage.is_none() && !info.repeated && info.is_interlaced();
        is_whole(own)
            && is_whole(last)
            && [own.sequence, own.position]
                == [last.sequence, last.position].map(|count| count.wrapping_add(1))
            && (own.order == FieldOrder::TopFirst || own.order != last.order)
            && (own.rows, own.wide) == (last.rows, last.wide)
    }

    /// Takes over the history of the item that it continues.
    pub fn follow(&mut self, last: &Item, fields: Fields) {
        self.before = match fields {
            Fields::Woven => [Some(last.buffer.extent), None, None],
            Fields::Alternate => [Some(last.buffer.extent), last.before[0], last.before[1]],
        };
    }

    pub fn is_adaptive(&self) -> bool {
        self.deinterlace == Deinterlace::Adaptive
    }

    /// The deinterlacer is to take `next` for what follows it.
    pub fn leads_to(&self, next: &Item) -> bool {
        next.before[0] == Some(self.buffer.extent)
    }
}

/// The buffer and the half of it that each of the deinterlacer's channels reads.
#[derive(Clone, Copy, Default)]
pub struct Neighbours {
    fields: Option<[(Extent, Option<u32>); 3]>,
    is_last: bool,
}

impl Neighbours {
    pub fn of(item: &Item, view: View, next: Option<&Item>) -> Self {
        let next = next.filter(|next| item.leads_to(next));
        let at = |fields: i32| {
            let (buffers, half) = match view.half {
                Some(half) => (
                    (half as i32 + fields) >> 1,
                    Some((half as i32 + fields) as u32 & 1),
                ),
                None => (fields, None),
            };
            let extent = match buffers {
                1.. => next?.buffer.extent,
                0 => item.buffer.extent,
                _ => item.before[(-1 - buffers) as usize]?,
            };
            Some((extent, half))
        };
        let all = || Some([at(1).or(at(-3))?, at(-1)?, at(-2)?]);
        Self {
            fields: all(),
            is_last: at(1).is_none(),
        }
    }

    pub fn reads(&self, buffer: Extent) -> bool {
        self.fields
            .iter()
            .flatten()
            .any(|(extent, _)| *extent == buffer)
    }

    /// A buffer that comes now would make a better picture.
    pub fn lacks_next(&self) -> bool {
        self.is_last
    }

    /// `field` is the parity of the picture's own lines, as it is panned.
    pub fn write(&self, hw: &mut Hardware<impl Bus>, plan: &Plan, pan: (u32, u32), field: u32) {
        for (n, channel) in (0..3).map(|n| (n as usize, Channel::NEXT.plus(n))) {
            match self.fields.map(|fields| fields[n]) {
                Some((extent, half)) => plan
                    .transfer(pan, View { half, field: None })
                    .write(hw, channel, extent),
                None => hw.bus.write(channel.offset(offset::CHANNEL_LINES), 0),
            }
        }
        let mode = field::DEINTERLACE_ON.put(1)
            | field::DEINTERLACE_BOTTOM.put(field)
            | field::DEINTERLACE_LAST.put(self.is_last.into())
            | field::DEINTERLACE_ALONE.put(self.fields.is_none().into());
        hw.bus.write(offset::DEINTERLACE, mode);
    }
}
