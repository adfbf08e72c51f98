//! The further registers, which lie beyond the 256 bytes that the bus reaches.

/// As [`with_registers`](crate::with_registers). They cannot be read.
#[macro_export]
macro_rules! with_further_registers {
    ($callback:ident) => {
        $crate::with_numbered_banks! { $callback []
            CAPTURE_CB_START0 64 CaptureJob "Address of the first field's first line of Cb, or of both in `nv12`." {
                rw CAPTURE_CB_START0_WORD 2 30 "In words."
            }
            CAPTURE_CB_START1 65 CaptureJob "The same for the second field." {
                rw CAPTURE_CB_START1_WORD 2 30 "In words."
            }
            CAPTURE_CB_LIMIT 66 CaptureJob "First address past that plane." {
                rw CAPTURE_CB_LIMIT_WORD 2 30 "In words."
            }
            CAPTURE_CR_START0 67 CaptureJob "Address of the first field's first line of Cr." {
                rw CAPTURE_CR_START0_WORD 2 30 "In words."
            }
            CAPTURE_CR_START1 68 CaptureJob "The same for the second field." {
                rw CAPTURE_CR_START1_WORD 2 30 "In words."
            }
            CAPTURE_CR_LIMIT 69 CaptureJob "First address past that plane." {
                rw CAPTURE_CR_LIMIT_WORD 2 30 "In words."
            }
            CAPTURE_CHROMA_STRIDE 70 CaptureJob "Bytes from one chroma line of a field to the next. With planes, CAPTURE_LAST_WORD counts pairs of pixels, and CAPTURE_LIMIT is Y's." {
                rw CAPTURE_CHROMA_STRIDE_WORDS 2 13 "In words."
            }
            EDGES 72 CaptureJob "For the format `edges`." {
                rw EDGE_THRESHOLD 0 8 "An edge is a difference in Y of more than this."
                rw EDGE_FILTER 8 2 "0 keeps all edges; 1 drops those that touch no other; 2 drops a pixel's sides if they touch no other."
                rw EDGE_PULL 12 3 "In smoothing, how hard a node is held to its pixel: 1 to 4. 0 leaves the picture as it is."
            }
            STATISTICS_GRID 73 CaptureJob "Eight columns of blocks, from the corner of the frame in memory. Two bytes of a mosaic are one pixel." {
                rw BLOCK_LAST_PIXEL 0 6 "Pixels across a block, less one."
                rw PITCH_LAST_PIXEL 8 8 "From one block to the next, less one."
                rw BLOCK_LAST_LINE 16 6 "A field's lines in a block, less one."
                rw PITCH_LAST_LINE 23 9 "From one block to the next, less one."
            }
            STATISTICS_MODE 74 CaptureJob "What is summed." {
                rw SUMS_OF_MOSAIC 0 1 "The pixels are a Bayer mosaic."
                rw MOSAIC_PHASE 1 2 "Its first two bytes: 0 BG, 1 GB, 2 GR, 3 RG."
                rw SUMS_CONVERT 3 1 "They are YCbCr, and are summed as RGB."
                rw FOCUS_SPREAD 4 2 "Greens between those of a pair, up to 2."
                rw SUMS_DOUBLE 6 1 "Twelve rows of blocks, not six, and sums of twice the scale."
            }
            CAPTURE_AGAIN 75 CaptureJob "For keyed video." {
                rw CAPTURE_REPEAT 0 1 "The job queues itself again each time that it is taken, until CAPTURE_ENABLE is cleared."
            }
            COLOUR_CONTROLS 76 General "For the composite source in colour. Each is signed, acts at once, and changes nothing at 0." {
                rw COLOUR_BRIGHTNESS 0 8 "Added to Y."
                rw COLOUR_CONTRAST 8 8 "Added to the gain of Y about mid-grey, in 128ths."
                rw COLOUR_SATURATION 16 7 "Added to that of chroma, in 64ths."
                rw COLOUR_HUE 24 8 "Turns chroma from U towards V, in 256ths of a turn."
            }

            DISPLAY_CB_START0 80 DisplayJob "Address of the first field's first line of Cb, or of both in `nv12`." {
                rw DISPLAY_CB_START0_WORD 2 30 "In words."
            }
            DISPLAY_CB_START1 81 DisplayJob "The same for the second field." {
                rw DISPLAY_CB_START1_WORD 2 30 "In words."
            }
            DISPLAY_CB_LIMIT 82 DisplayJob "First address past that plane." {
                rw DISPLAY_CB_LIMIT_WORD 2 30 "In words."
            }
            DISPLAY_CR_START0 83 DisplayJob "Address of the first field's first line of Cr." {
                rw DISPLAY_CR_START0_WORD 2 30 "In words."
            }
            DISPLAY_CR_START1 84 DisplayJob "The same for the second field." {
                rw DISPLAY_CR_START1_WORD 2 30 "In words."
            }
            DISPLAY_CR_LIMIT 85 DisplayJob "First address past that plane." {
                rw DISPLAY_CR_LIMIT_WORD 2 30 "In words."
            }
            DISPLAY_CHROMA_STRIDE 86 DisplayJob "Bytes from one chroma line of a field to the next. With planes, DISPLAY_LAST_WORD counts pairs of pixels, and DISPLAY_LIMIT is Y's." {
                rw DISPLAY_CHROMA_STRIDE_WORDS 2 13 "In words."
            }
            VIDEO_START0 88 DisplayJob "Keyed video has a channel of its own. This and the next five are as DISPLAY_START0 to DISPLAY_TABLE." {
                rw VIDEO_START0_WORD 2 30 "In words."
            }
            VIDEO_START1 89 DisplayJob "Its second field." {
                rw VIDEO_START1_WORD 2 30 "In words."
            }
            VIDEO_LIMIT 90 DisplayJob "Its limit." {
                rw VIDEO_LIMIT_WORD 2 30 "In words."
            }
            VIDEO_STRIDE 91 DisplayJob "Its stride." {
                rw VIDEO_STRIDE_WORDS 2 13 "In words."
                rw VIDEO_LINES0_HIGH 16 3 "The bits above VIDEO_LINES0."
                rw VIDEO_LINES1_HIGH 20 3 "The bits above VIDEO_LINES1."
            }
            VIDEO_EXTENT 92 DisplayJob "How much of it is read. With no lines, no video shows." {
                rw VIDEO_LAST_WORD 0 10 "Words a line, less one."
                rw VIDEO_LAST_WORD_HIGH 10 2 "The bits above VIDEO_LAST_WORD."
                rw VIDEO_LINES0 12 9 "Lines of the first field."
                rw VIDEO_LINES1 22 9 "Lines of the second field."
            }
            VIDEO_TABLE 93 DisplayJob "Its page table." {
                rw VIDEO_PAGED 0 1 "Use the table."
                rw VIDEO_TABLE_WORD 2 30 "Its address, in words."
            }
            VIDEO_COLUMNS 94 DisplayJob "Where the video lies across the picture, in the picture's own pixels." {
                rw VIDEO_LEFT 0 12 "First pixel."
                rw VIDEO_RIGHT 16 12 "First pixel past it."
            }
            VIDEO_ROWS 95 DisplayJob "Where it lies down the picture." {
                rw VIDEO_TOP0 0 12 "The first field's lines above it."
                rw VIDEO_TOP1 16 12 "The second field's."
            }
            VIDEO_KEY 96 DisplayJob "The picture's colour through which video shows, with 5 or 6 bits widened to 8." {
                rw KEY_Y 0 8 "Y or R."
                rw KEY_CB 8 8 "Cb or G."
                rw KEY_CR 16 8 "Cr or B."
                rw VIDEO_FORMAT 24 4 "The video's format code. It is RGB if the picture's is, and has no planes."
            }
            MATRIX0_FIRST 104 DisplayJob "The adjuster's factors for the sink's first colour, Y or R. All its fields are signed." {
                rw FACTOR00 0 13 "Of a pixel's Y or R, in 512ths."
                rw FACTOR01 16 13 "Of its Cb or G."
            }
            MATRIX0_REST 105 DisplayJob "The rest of that row." {
                rw FACTOR02 0 13 "Of its Cr or B."
                rw OFFSET0 16 16 "Added to the products, in 16ths. The sum is rounded down and clamped."
            }
            MATRIX1_FIRST 106 DisplayJob "The same for Cb or G." {
                rw FACTOR10 0 13 "Of a pixel's Y or R, in 512ths."
                rw FACTOR11 16 13 "Of its Cb or G."
            }
            MATRIX1_REST 107 DisplayJob "The rest of that row." {
                rw FACTOR12 0 13 "Of its Cr or B."
                rw OFFSET1 16 16 "Added to the products, in 16ths. The sum is rounded down and clamped."
            }
            MATRIX2_FIRST 108 DisplayJob "The same for Cr or B." {
                rw FACTOR20 0 13 "Of a pixel's Y or R, in 512ths."
                rw FACTOR21 16 13 "Of its Cb or G."
            }
            MATRIX2_REST 109 DisplayJob "The rest of that row." {
                rw FACTOR22 0 13 "Of its Cr or B."
                rw OFFSET2 16 16 "Added to the products, in 16ths. The sum is rounded down and clamped."
            }
        }
    };
}
