//! What a monitor's EDID promises, as the monitor itself knows it.

use lartvio_host::{edid, VideoMode};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Promises {
    pub hdmi: bool,
    pub audio: bool,
    pub either_range: bool,
}

impl Promises {
    pub fn of(edid: &[u8]) -> Self {
        let mut all = Self::default();
        let is_sound =
            |block: &&[u8]| block.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte)) == 0;
        for block in edid
            .chunks_exact(128)
            .skip(1)
            .filter(is_sound)
            .filter(|block| block[0] == 2)
        {
            all.audio |= block[3] & 0x40 != 0;
            let mut rest = block.get(4..block[2].into()).unwrap_or_default();
            while let Some((one, after)) = rest
                .first()
                .and_then(|head| rest.split_at_checked(1 + usize::from(head & 31)))
            {
                all.hdmi |= one[0] >> 5 == 3 && one.len() > 5 && one[1..4] == [0x03, 0x0C, 0x00];
                all.either_range |=
                    one[0] >> 5 == 7 && one.len() > 2 && one[1] == 0 && one[2] & 0x40 != 0;
                rest = after;
            }
        }
        all
    }
}

/// That of a television which prefers this mode, and takes HDMI, stereo sound and either range.
pub fn television_edid(mode: VideoMode) -> Vec<u8> {
    let Ok(mut base) = edid::write(mode) else {
        return Vec::new();
    };
    (base[126], base[127]) = (1, base[127].wrapping_sub(1));
    let blocks: [&[u8]; 4] = [
        // Two channels of PCM at three rates and three lengths; two front speakers.
        &[0x23, 0x09, 0x07, 0x07],
        &[0x83, 0x01, 0x00, 0x00],
        // HDMI's, at the address 1.0.0.0; and that the range can be chosen, and nothing is overscanned.
        &[0x65, 0x03, 0x0C, 0x00, 0x10, 0x00],
        &[0xE2, 0x00, 0x4A],
    ];
    let blocks = blocks.concat();
    let mut extension = [&[2, 3, 4 + blocks.len() as u8, 0xC0], &blocks[..]].concat();
    extension.resize(127, 0);
    extension.push(
        extension
            .iter()
            .fold(0, |sum, byte| sum.wrapping_sub(*byte)),
    );
    [&base[..], &extension].concat()
}
