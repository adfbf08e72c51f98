//! The pages from 0x500: the scalers, the deinterlacer, the colour matrix, the key, edges and statistics.

registers! {
    0x500 CAPTURE_SCALE CaptureJob "Scaling across. Without an area filter, crop width = width x (whole + 1) + remainder." {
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
    0x50C STATISTICS_GRID CaptureJob "Eight columns of blocks, from the corner of the frame in memory. Two bytes of raw Bayer are one pixel." {
        rw BLOCK_LAST_PIXEL 0 6 "Pixels across a block, less one."
        rw PITCH_LAST_PIXEL 8 8 "From one block to the next, less one."
        rw BLOCK_LAST_LINE 16 6 "A field's lines in a block, less one."
        rw PITCH_LAST_LINE 23 9 "From one block to the next, less one."
    }
    0x510 STATISTICS_MODE CaptureJob "What is summed." {
        rw SUMS_OF_MOSAIC 0 1 "The pixels are raw Bayer."
        rw MOSAIC_PHASE 1 2 "Its first two bytes: 0 BG, 1 GB, 2 GR, 3 RG."
        rw SUMS_CONVERT 3 1 "They are YCbCr, and are summed as RGB."
        rw FOCUS_SPREAD 4 2 "Greens between those of a pair, up to 2."
        rw SUMS_DOUBLE 6 1 "Twelve rows of blocks, not six, and sums of twice the scale."
    }
    0x514 STATISTICS_RESULT General "Which job's sums the window SUMS shows." {
        rw SUMS_RESULT 0 1 "The sums of the job that has this result. They last as long as it does."
    }
    0x520 AREA_MODE CaptureJob "The area filter." {
        rw AREA_STEP 0 20 "Pixels that it gives for each that it takes, in 1,048,576ths, rounded up, less one."
        rw AREA_LINEAR 24 1 "A row is the mean over the height of one line, not over the whole distance to the next row."
        rw AREA_SHORT 25 1 "The crop's second field has a line fewer than CROP_LINES."
    }
    0x524 AREA_PITCH CaptureJob "Distances down a field, in any one unit." {
        rw AREA_LINE 0 16 "From one line that it takes to the next."
        rw AREA_ROW 16 16 "From one row that it gives to the next."
    }
    0x528 AREA_START CaptureJob "How far the first row's area begins above the first line, in that unit. It is signed." {
        rw AREA_ABOVE0 0 16 "In a top field, and in both pictures of 240p."
        rw AREA_ABOVE1 16 16 "In a bottom field."
    }
    0x52C AREA_SURPLUS CaptureJob "How many more lines it takes than it gives rows." {
        rw AREA_SURPLUS0 0 16 "In a top field."
        rw AREA_SURPLUS1 16 16 "In a bottom field."
    }
    0x540 ENLARGE_MODE DisplayJob "The upscaler. DISPLAY_SOURCE has what it takes, and DISPLAY_ROWS how many lines it gives." {
        rw ENLARGE_LAST_PIXEL 0 16 "Pixels a line that it gives, less one."
        rw SMOOTH_ACROSS 16 1 "With two taps: blend neighbouring pixels; otherwise take the nearer."
        rw SMOOTH_DOWN 17 1 "The same for lines."
        rw WEIGHTS_BANK 18 1 "With four taps: which pair of tables it uses."
        rw ENLARGE_ON 31 1 "Use the upscaler."
    }
    0x544 ENLARGE_ACROSS DisplayJob "The upscaler's step along a line." {
        rw STEP_ACROSS 0 20 "From one screen pixel to the next, in 1,048,576ths of a pixel that it takes, less one."
    }
    0x548 ENLARGE_DOWN DisplayJob "Its step down the picture." {
        rw STEP_DOWN 0 20 "From one screen line to the next, likewise."
    }
    0x54C ENLARGE_START DisplayJob "The place of the first screen pixel, in 16,384ths of a pixel that it takes, plus half its number of taps." {
        rw START_ACROSS 0 16 "Across. The centre of the first pixel that it takes is place 0."
        rw START_DOWN 16 16 "Down."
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
    0x580 SHRINK_MODE DisplayJob "The shrinker: an area filter between memory and the display's FIFO. It gives pixels as `xbgr32` does, whatever their colours are." {
        rw SHRINK_FORMAT 0 8 "The format code in memory."
        rw SHRINK_SKIP 8 2 "As DISPLAY_SKIP."
        rw SHRINK_ON 15 1 "Use it."
        rw SHRINK_LAST_PIXEL 16 16 "Pixels a line in memory, less one."
    }
    0x584 SHRINK_ACROSS DisplayJob "Its step along a line." {
        rw SHRINK_STEP 0 20 "As AREA_STEP."
    }
    0x588 SHRINK_PITCH DisplayJob "Distances down the picture." {
        rw SHRINK_LINE 0 16 "As AREA_LINE."
        rw SHRINK_ROW 16 16 "As AREA_ROW."
    }
    0x58C SHRINK_START DisplayJob "Its first row, and their number." {
        rw SHRINK_ABOVE 0 16 "As AREA_ABOVE0."
        rw SHRINK_SURPLUS 16 16 "As AREA_SURPLUS0."
    }
    0x590 DEINTERLACE DisplayJob "The deinterlacer makes a frame of the display channel's field. Each byte must be a whole component, and its other channels read as many as that one." {
        rw DEINTERLACE_ON 0 1 "Use it."
        rw DEINTERLACE_BOTTOM 1 1 "The field is a bottom one."
        rw DEINTERLACE_LAST 2 1 "No field follows. The channel NEXT reads the third before this one, to show what has moved."
        rw DEINTERLACE_ALONE 3 1 "Use no other field. The other channels then have no lines."
    }
    0x5A0 WEIGHTS_TABLE General "Which table the window WEIGHTS shows." {
        rw TABLE_IS_DOWN 0 1 "That for lines, not that for pixels."
        rw TABLE_BANK 1 1 "Its pair. Do not write to the one that a pending or a running job uses."
    }
    0x600 WEIGHTS[64] General "The upscaler's four weights, for each 64th of the way from its second tap to its third. No reset changes them." {
        rw TAP_WEIGHTS 0 32 "A byte for each tap, from the first in bits 7:0: its weight in 128ths, plus 32."
    }
}
