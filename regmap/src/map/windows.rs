//! The pages from 0xC00: windows on RAM.

registers! {
    0xC00 SUMS[192] General "Statistics: two words a block, row by row. The first has red and green. The second has blue, and the differences within pairs of greens." {
        ro SUM_LOW 0 16 "Red, or blue."
        ro SUM_HIGH 16 16 "Green, or the differences."
    }
    0xF00 EDID[64] General "The 256 bytes that the RGB source serves. No reset changes them." {
        rw EDID_BYTES 0 32 "Four of them, the first in bits 7:0."
    }
}
