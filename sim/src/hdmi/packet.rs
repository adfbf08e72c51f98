//! A packet, from the nibbles of its 32 clocks.

/// A header and four subpackets, each with its check byte.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Packet {
    header: u32,
    parts: [u64; 4],
}

/// Whether the last eight of so many bits are the BCH code of those before them.
fn is_intact(value: u64, bits: u32) -> bool {
    let step = |register: u64, n: u32| register >> 1 ^ (0x83 * ((register ^ value >> n) & 1));
    (0..bits - 8).fold(0, step) == value >> (bits - 8)
}

impl Packet {
    pub fn take(&mut self, clock: u32, nibbles: [usize; 3]) {
        self.header |= (nibbles[0] as u32 >> 2 & 1) << clock;
        for (k, part) in self.parts.iter_mut().enumerate() {
            let pair = nibbles[1] >> k & 1 | (nibbles[2] >> k & 1) << 1;
            *part |= (pair as u64) << (2 * clock);
        }
    }

    pub fn is_intact(&self) -> bool {
        is_intact(self.header.into(), 32) && self.parts.iter().all(|part| is_intact(*part, 64))
    }

    /// HB0 to HB2.
    pub fn header(&self) -> [u8; 3] {
        let [kind, first, second, _] = self.header.to_le_bytes();
        [kind, first, second]
    }

    /// SB0 to SB6 of each subpacket.
    pub fn parts(&self) -> [[u8; 7]; 4] {
        self.parts
            .map(|part| std::array::from_fn(|n| (part >> (8 * n)) as u8))
    }
}
