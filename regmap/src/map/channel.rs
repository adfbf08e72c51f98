//! The page of channel 0, at 0x800. Each other channel's is alike: see [`Channel`](crate::Channel).

registers! {
    0x800 CHANNEL_START0 CaptureJob "Address of the first field's first line." {
        rw START0_WORD 2 30 "In words."
    }
    0x804 CHANNEL_START1 CaptureJob "Address of the second field's first line." {
        rw START1_WORD 2 30 "In words."
    }
    0x808 CHANNEL_LIMIT CaptureJob "First address past the buffer or plane. Nothing is read or written from here on." {
        rw LIMIT_WORD 2 30 "In words."
    }
    0x80C CHANNEL_STRIDE CaptureJob "Bytes from one line of a field to the next." {
        rw STRIDE_WORDS 2 13 "In words."
    }
    0x810 CHANNEL_LINE CaptureJob "The length of a line." {
        rw LAST_BYTE 0 16 "Bytes, less one. The channel moves every word that they touch."
    }
    0x814 CHANNEL_LINES CaptureJob "The lines of a frame." {
        rw LINES0 0 16 "Of the first field."
        rw LINES1 16 16 "Of the second; 0 for a frame of one field."
    }
    0x818 CHANNEL_TABLE CaptureJob "Page table, through which the three addresses then go." {
        rw PAGED 0 1 "Use the table."
        rw TABLE_WORD 2 30 "Its address, in words: a multiple of a power of two that holds the table."
    }
}
