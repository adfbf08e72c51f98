//! A custom block on five channels, beside capture and display.

use crate::MINI;
use lartvio_hdl::Memory;
use lartvio_host::{Bus, CaptureFormat, DisplayFormat};
use lartvio_regmap::{field, offset, Channel};
use lartvio_sim::Setup;
use lartvio_testbench::bench_parts::{self, mixer::*};
use lartvio_testbench::Rig;

const LINES: u32 = 3;
/// Longer than a burst, and no multiple of one.
const LINE_BYTES: u32 = 1_300;
const STRIDE: u32 = LINE_BYTES + 8;
const BYTES: u32 = LINES * STRIDE;

#[test]
fn five_channels_share_either_bus_with_both_sides_and_each_keeps_its_own_limit() {
    for memory in Memory::ALL {
        let mut rig =
            Rig::new(Setup::for_design(&bench_parts::five_channels(*memory), MINI).unwrap());
        assert_eq!(
            field::CHANNEL_MASK.get(rig.board().read(offset::FEATURES)),
            0x1F11
        );
        rig.start_display(DisplayFormat::new(MINI));
        let shown = rig.flip_to(1, 1);
        rig.start_capture(CaptureFormat::new(MINI), 4);
        rig.play();
        let everywhere = rig.bus().region().to_vec();
        rig.board().allow_writes(everywhere);

        let mut random = fastrand::Rng::with_seed(1);
        let mut buffers = [(); 5].map(|()| rig.request_buffer(BYTES).unwrap());
        // In the second round, the last channel's limit lies at its third line.
        for short in [0, STRIDE] {
            let before = [(); 5].map(|()| Vec::from_iter((0..BYTES / 4).map(|_| random.u32(..))));
            for (n, buffer) in buffers.iter_mut().enumerate() {
                let bytes = Vec::from_iter(before[n].iter().flat_map(|word| word.to_le_bytes()));
                rig.write_buffer(buffer, 0, &bytes).unwrap();
                let (start, channel) = (
                    rig.locate(buffer, 0).address,
                    Channel::FIRST_SPARE.plus(n as u32),
                );
                let limit = start + BYTES - short * u32::from(n == 4);
                for (register, value) in (offset::CHANNEL_START0..).step_by(4).zip([
                    start,
                    0,
                    limit,
                    STRIDE,
                    LINE_BYTES - 1,
                    LINES,
                ]) {
                    rig.board().write(channel.offset(register), value);
                }
            }
            rig.board().write(MIX_ADDEND.offset, 0x1234_5678);
            rig.board().write(MIX_GO.offset, 1);
            rig.board().delay_ns(700_000);
            let status = rig.board().read(MIX_BUSY.offset);
            assert_eq!(
                [MIX_BUSY.get(status), MIX_LIMITED.get(status)],
                [0, u32::from(short > 0) << 4]
            );

            for n in 3 + usize::from(short > 0)..5 {
                let mut bytes = vec![0; BYTES as usize];
                rig.read_buffer(&buffers[n], 0, &mut bytes).unwrap();
                for (at, word) in bytes.as_chunks().0.iter().enumerate() {
                    let is_written =
                        4 * at as u32 % STRIDE < LINE_BYTES && 4 * (at as u32) < BYTES - short;
                    let mixed = [
                        before[0][at] ^ before[1][at],
                        before[2][at].wrapping_add(0x1234_5678),
                    ][n - 3];
                    assert_eq!(
                        u32::from_le_bytes(*word),
                        if is_written { mixed } else { before[n][at] },
                        "{memory:?}: {n}, {at}"
                    );
                }
            }
        }
        let frame = rig.next_frame();
        assert_eq!(rig.identify(&frame), 0);
        // On LART the block took five turns in seven, which is too many for such short lines.
        assert!(*memory == Memory::Lart || rig.display_counters().damaged == 0);
        lartvio_testbench::expect::assert_shows(
            &rig.fresh_shown(),
            &shown,
            DisplayFormat::new(MINI).format,
        );
    }
}
