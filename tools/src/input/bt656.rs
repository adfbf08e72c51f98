//! Tells a `.656` file's standard.

use lartvio_host::Standard;

/// The standard whose line length parts the most EAV codes, if any does.
pub fn standard_of(bytes: &[u8]) -> Option<Standard> {
    let is_eav = |(_, code): &(usize, &[u8])| code[..3] == [0xFF, 0, 0] && code[3] & 0x10 != 0;
    let eavs: Vec<usize> = bytes
        .windows(4)
        .enumerate()
        .filter(is_eav)
        .map(|(at, _)| at)
        .collect();
    let lines = |standard: Standard| {
        eavs.windows(2)
            .filter(|pair| pair[1] - pair[0] == standard.raster().line_clocks as usize)
            .count()
    };
    Standard::ALL
        .iter()
        .copied()
        .filter(|standard| lines(*standard) > 0)
        .max_by_key(|standard| lines(*standard))
}
