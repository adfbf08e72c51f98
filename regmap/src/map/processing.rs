//! The pages from 0x500: both scalers, the colour matrix, the key, edges and statistics.

registers! {
    0x500 CAPTURE_SCALE CaptureJob "The downscaler: crop width = width x (whole + 1) + remainder." {
        rw SCALE_WIDTH 0 16 "Pixels a line after scaling."
        rw SCALE_REMAINDER 16 16 "Source pixels left over."
    }
    0x504 CAPTURE_RATIO CaptureJob "The rest of that." {
        rw SCALE_WHOLE 0 8 "Source pixels to each, rounded down, less one."
    }
    0x508 EDGES CaptureJob "For the format `edges`." {
        rw EDGE_THRESHOLD 0 8 "An edge is a difference in Y of more than this."
        rw EDGE_FILTER 8 2 "0 keeps all edges; 1 drops those that touch no other; 2 drops a pixel's sides if they touch no other."
        rw EDGE_PULL 12 3 "In smoothing, how hard a node is held to its pixel: 1 to 4. 0 leaves the picture as it is."
    }
    0x50C STATISTICS_GRID CaptureJob "Eight columns of blocks, from the corner of the frame in memory. Two bytes of a mosaic are one pixel." {
        rw BLOCK_LAST_PIXEL 0 6 "Pixels across a block, less one."
        rw PITCH_LAST_PIXEL 8 8 "From one block to the next, less one."
        rw BLOCK_LAST_LINE 16 6 "A field's lines in a block, less one."
        rw PITCH_LAST_LINE 23 9 "From one block to the next, less one."
    }
    0x510 STATISTICS_MODE CaptureJob "What is summed." {
        rw SUMS_OF_MOSAIC 0 1 "The pixels are a Bayer mosaic."
        rw MOSAIC_PHASE 1 2 "Its first two bytes: 0 BG, 1 GB, 2 GR, 3 RG."
        rw SUMS_CONVERT 3 1 "They are YCbCr, and are summed as RGB."
        rw FOCUS_SPREAD 4 2 "Greens between those of a pair, up to 2."
        rw SUMS_DOUBLE 6 1 "Twelve rows of blocks, not six, and sums of twice the scale."
    }
    0x514 STATISTICS_RESULT General "Which job's sums the window SUMS shows." {
        rw SUMS_RESULT 0 1 "The sums of the job that has this result. They last as long as it does."
    }
    0x540 ENLARGE_MODE DisplayJob "The upscaler. DISPLAY_SOURCE has what it takes, and DISPLAY_ROWS how many lines it gives." {
        rw ENLARGE_LAST_PIXEL 0 16 "Pixels a line that it gives, less one."
        rw SMOOTH_ACROSS 16 1 "Blend neighbouring pixels; otherwise repeat them."
        rw SMOOTH_DOWN 17 1 "The same for lines."
        rw ENLARGE_ON 31 1 "Use the upscaler."
    }
    0x544 ENLARGE_ACROSS DisplayJob "The upscaler's place in a line, in 65,536ths of a pixel in memory." {
        rw STEP_ACROSS 0 16 "From one screen pixel to the next, less one."
        rw PHASE_ACROSS 16 16 "How far the first screen pixel lies before pixel 0."
    }
    0x548 ENLARGE_DOWN DisplayJob "Its place down the picture, in 65,536ths of a line in memory." {
        rw STEP_DOWN 0 16 "From one screen line to the next, less one."
        rw PHASE_DOWN 16 15 "Half of how far the first screen line lies above FIRST_LINE."
        rw FIRST_LINE 31 1 "0 or 1."
    }
    0x550 VIDEO_COLUMNS DisplayJob "Where keyed video lies across the picture, in the picture's own pixels." {
        rw VIDEO_LEFT 0 16 "First pixel."
        rw VIDEO_LAST_PIXEL 16 16 "Its pixels a line, less one."
    }
    0x554 VIDEO_ROWS DisplayJob "Where it lies down the picture." {
        rw VIDEO_TOP0 0 16 "The first field's lines above it."
        rw VIDEO_TOP1 16 16 "The second field's."
    }
    0x558 VIDEO_KEY DisplayJob "The picture's colour through which video shows, with 5 or 6 bits widened to 8." {
        rw KEY_Y 0 8 "Y or R."
        rw KEY_CB 8 8 "Cb or G."
        rw KEY_CR 16 8 "Cr or B."
        rw VIDEO_FORMAT 24 8 "The video's format code. It is RGB if the picture's is, and has no planes."
    }
    0x560 MATRIX0_FIRST DisplayJob "The colour matrix's factors for the sink's first colour, Y or R. All its fields are signed." {
        rw FACTOR00 0 13 "Of a pixel's Y or R, in 512ths."
        rw FACTOR01 16 13 "Of its Cb or G."
    }
    0x564 MATRIX0_REST DisplayJob "The rest of that row." {
        rw FACTOR02 0 13 "Of its Cr or B."
        rw OFFSET0 16 16 "Added to the products, in 16ths. The sum is rounded down and clamped."
    }
    0x568 MATRIX1_FIRST DisplayJob "The same for Cb or G." {
        rw FACTOR10 0 13 "Of a pixel's Y or R, in 512ths."
        rw FACTOR11 16 13 "Of its Cb or G."
    }
    0x56C MATRIX1_REST DisplayJob "The rest of that row." {
        rw FACTOR12 0 13 "Of its Cr or B."
        rw OFFSET1 16 16 "Added to the products, in 16ths. The sum is rounded down and clamped."
    }
    0x570 MATRIX2_FIRST DisplayJob "The same for Cr or B." {
        rw FACTOR20 0 13 "Of a pixel's Y or R, in 512ths."
        rw FACTOR21 16 13 "Of its Cb or G."
    }
    0x574 MATRIX2_REST DisplayJob "The rest of that row." {
        rw FACTOR22 0 13 "Of its Cr or B."
        rw OFFSET2 16 16 "Added to the products, in 16ths. The sum is rounded down and clamped."
    }
}
