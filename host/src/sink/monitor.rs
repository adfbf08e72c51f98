//! A DVI or HDMI monitor: its plug, its EDID, and the start of its signal.

use crate::edid::{self, Edid, BLOCK_BYTES};
use crate::error::{check_size, need, require};
use crate::hardware::Hardware;
use crate::streams::Streams;
use crate::{Bus, DisplayFormat, Error, I2cPins, MonitorSignal, MonitorSupport, SinkKind};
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
    need(
        hw.features.sink.is_some_and(SinkKind::is_monitor),
        "DVI or HDMI sink",
    )?;
    let pins = hw.bus.read(offset::DDC);
    Ok(Monitor {
        connected: field::HOT_PLUG.get(pins) == 1,
        plugs: field::PLUG_COUNT.get(pins),
    })
}

/// Gives `take` the base block, and then each extension, of up to `most` blocks. One that cannot be read fails its checksum.
fn read_blocks<B: Bus>(
    streams: &mut Streams<B>,
    most: usize,
    mut take: impl FnMut(&Streams<B>, usize, &[u8]),
) -> Result<(), Error> {
    let before = plug(&mut streams.hw)?;
    require(before.connected, Error::NoMonitor)?;
    let (mut pair, mut blocks, mut index, mut outcome) = ([0; 2 * BLOCK_BYTES], 1, 0, Ok(()));
    while index < blocks.min(most) {
        let block = &mut pair[index.min(1) * BLOCK_BYTES..][..BLOCK_BYTES];
        let read = (1..EDID_TRIES).fold(read_block(streams, index, block), |tried, _| {
            tried.or_else(|_| read_block(streams, index, block))
        });
        match read {
            Err(_) if index == 0 => {
                outcome = read;
                break;
            }
            Err(_) => block.fill(0xFF),
            Ok(()) => {}
        }
        take(streams, index, block);
        if index < 2 {
            blocks = edid::announced_blocks(&pair);
        }
        index += 1;
    }
    // Half of it may be another monitor's.
    require(plug(&mut streams.hw)? == before, Error::NoMonitor).and(outcome)
}

/// Gives `take` the base block with one extension at a time, and gives it with the last. So any EDID fits the stack.
pub fn read_in_pairs<B: Bus>(
    streams: &mut Streams<B>,
    mut take: impl FnMut(&Streams<B>, Edid<'_>),
) -> Result<([u8; 2 * BLOCK_BYTES], MonitorSupport), Error> {
    let (mut pair, mut support) = ([0; 2 * BLOCK_BYTES], MonitorSupport::DVI);
    read_blocks(streams, usize::MAX, |streams, index, block| {
        pair[index.min(1) * BLOCK_BYTES..][..BLOCK_BYTES].copy_from_slice(block);
        support = support.or(Edid::of_checked(&pair).support());
        take(streams, Edid::of_checked(&pair));
    })?;
    Ok((pair, support))
}

/// Writes all that the sink is to send, and starts its clock.
pub fn prepare(
    streams: &mut Streams<impl Bus>,
    kind: SinkKind,
    format: &DisplayFormat,
) -> Result<MonitorSignal, Error> {
    let is_hdmi = kind == SinkKind::Hdmi;
    let read = || Some(is_hdmi.then(|| read_in_pairs(streams, |_, _| ()))?.ok()?.1);
    let support = format.monitor.or_else(read).unwrap_or(MonitorSupport::DVI);
    let (signal, hw) = (MonitorSignal::new(format, kind, support), &mut streams.hw);
    if is_hdmi {
        hw.write_row(offset::HDMI_MODE, &signal.registers());
    }
    let range = field::LIMITED_RANGE.put(signal.limited.into());
    super::screen::prepare(hw, format.mode_or_standard(), range).map(|()| signal)
}

pub fn read_edid<'a>(
    streams: &mut Streams<impl Bus>,
    buffer: &'a mut [u8],
) -> Result<Edid<'a>, Error> {
    plug(&mut streams.hw)?;
    check_size(buffer.len().min(BLOCK_BYTES) as u32, BLOCK_BYTES as u32)?;
    let mut end = 0;
    read_blocks(streams, buffer.len() / BLOCK_BYTES, |_, index, block| {
        end = (index + 1) * BLOCK_BYTES;
        buffer[end - BLOCK_BYTES..end].copy_from_slice(block);
    })?;
    Ok(Edid::of_checked(&buffer[..end]))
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
