//! A DVI or HDMI monitor: its plug, and its EDID.

use crate::edid::{self, Edid, BLOCK_BYTES};
use crate::error::{check_size, need, require};
use crate::hardware::Hardware;
use crate::streams::Streams;
use crate::{Bus, Error, I2cPins, SinkKind};
use embedded_hal::i2c::Operation;
use lartvio_regmap::edid::{EDID_ADDRESS, EDID_PIECE, EDID_TRIES, SEGMENT_ADDRESS};
use lartvio_regmap::{field, offset};

/// What the hot plug pin says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Monitor {
    /// One is plugged in.
    pub connected: bool,
    /// Counts pluggings, modulo 16. When it changes, read the EDID again.
    pub plugs: u32,
}

pub fn plug(hw: &mut Hardware<impl Bus>) -> Result<Monitor, Error> {
    need(hw.features.sink == Some(SinkKind::Dvi), "DVI sink")?;
    let pins = hw.bus.read(offset::DDC);
    Ok(Monitor {
        connected: field::HOT_PLUG.get(pins) == 1,
        plugs: field::PLUG_COUNT.get(pins),
    })
}

pub fn read_edid<'a>(
    streams: &mut Streams<impl Bus>,
    buffer: &'a mut [u8],
) -> Result<Edid<'a>, Error> {
    let before = plug(&mut streams.hw)?;
    require(before.connected, Error::NoMonitor)?;
    check_size(buffer.len().min(BLOCK_BYTES) as u32, BLOCK_BYTES as u32)?;
    let (mut read, mut blocks, mut outcome) = (0, 1, Ok(()));
    for block in buffer.chunks_exact_mut(BLOCK_BYTES) {
        if read == blocks || outcome.is_err() {
            break;
        }
        outcome = (1..EDID_TRIES).fold(read_block(streams, read, block), |tried, _| {
            tried.or_else(|_| read_block(streams, read, block))
        });
        if read == 0 {
            blocks = edid::announced_blocks(block);
        }
        read += 1;
    }
    // Half of it may be another monitor's.
    require(plug(&mut streams.hw)? == before, Error::NoMonitor)?;
    outcome.map(|()| Edid::of_checked(&buffer[..read * BLOCK_BYTES]))
}

fn read_block(
    streams: &mut Streams<impl Bus>,
    index: usize,
    block: &mut [u8],
) -> Result<(), Error> {
    for (piece, bytes) in block.chunks_mut(EDID_PIECE as usize).enumerate() {
        let [place, segment, ..] =
            (index * BLOCK_BYTES + piece * EDID_PIECE as usize).to_le_bytes();
        let mut transfers: [(u8, &mut [Operation<'_>]); 2] = [
            (SEGMENT_ADDRESS as u8, &mut [Operation::Write(&[segment])]),
            (
                EDID_ADDRESS as u8,
                &mut [Operation::Write(&[place]), Operation::Read(bytes)],
            ),
        ];
        // A monitor with one segment need not know the pointer.
        I2cPins::ddc(&mut streams.hw.bus)
            .chain(&mut transfers[usize::from(segment == 0)..])
            .map_err(|cause| Error::Chip {
                chip: "monitor",
                cause,
            })?;
        streams.service();
    }
    Ok(edid::check_block(index, block)?)
}
