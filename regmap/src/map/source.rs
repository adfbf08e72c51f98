//! The page at 0x300: the sources' own registers.

registers! {
    0x300 RECEIVER General "The RGB source's last frame, as measured. The next five registers change with MEASURE_COUNT." {
        ro MEASURE_COUNT 0 2 "Counts frames measured."
        ro FOUND_HSYNC_HIGH 8 1 "HSYNC was active high."
        ro FOUND_VSYNC_HIGH 9 1 "VSYNC was active high."
        ro FOUND_INTERLACED 10 1 "Every second VSYNC began in mid-line. The lines are then the first field's, with the half line as a whole one."
    }
    0x304 RECEIVER_HSYNC General "Its line, in clocks from 0 at HSYNC's leading edge." {
        ro FOUND_LAST_HSYNC 0 16 "The last of the pulse."
        ro FOUND_BEFORE_PIXELS 16 16 "The last of the back porch."
    }
    0x308 RECEIVER_COLUMNS General "The rest of its line." {
        ro FOUND_LAST_PIXEL 0 16 "The last of the picture."
        ro FOUND_LAST_COLUMN 16 16 "The last of all."
    }
    0x30C RECEIVER_VSYNC General "Its frame, in lines from 0 at VSYNC's leading edge." {
        ro FOUND_LAST_VSYNC 0 16 "The last of the pulse."
        ro FOUND_BEFORE_LINES 16 16 "The last of the back porch."
    }
    0x310 RECEIVER_ROWS General "The rest of its frame." {
        ro FOUND_LAST_LINE 0 16 "The last of the picture."
        ro FOUND_LAST_ROW 16 16 "The last of all."
    }
    0x314 RECEIVER_PERIOD General "Its frame time." {
        ro FOUND_PERIOD 0 24 "In bus clocks."
    }
    0x318 CAMERA_CLOCK General "The camera's master clock." {
        rw XCLK_STEP 0 15 "Its frequency, in 65,536ths of the bus clock. The core takes the nearest even division, so that the clock is high for half of every period."
    }
    0x31C COLOUR_CONTROLS General "For the composite source in colour. Each is signed, acts at once, and changes nothing at 0." {
        rw COLOUR_BRIGHTNESS 0 8 "Added to Y."
        rw COLOUR_CONTRAST 8 8 "Added to the gain of Y about mid-grey, in 128ths."
        rw COLOUR_SATURATION 16 7 "Added to that of chroma, in 64ths."
        rw COLOUR_HUE 24 8 "Turns chroma from U towards V, in 256ths of a turn."
    }
    0x320 SOURCE_MODE CaptureJob "What the source's samples are." {
        rw SOURCE_RAW 0 1 "Keep 16 bits of an analogue sample, or pass each two camera bytes as one pixel."
        rw SOURCE_RGB565 1 1 "The camera sends RGB565."
        rw HREF_LOW 2 1 "The camera's HREF is active low."
        rw VSYNC_LOW 3 1 "The camera's VSYNC is active low."
        rw SOURCE_KEEP_RGB 4 1 "The RGB or AXI4-Stream source passes its pixels on unchanged, not as YCbCr. Set it for the RGB formats."
        rw SOURCE_INTERLACED 5 1 "The RGB source gives F = 1 to a field whose VSYNC begins in mid-line."
    }
    0x324 ANALOGUE_TIMING CaptureJob "Where an analogue source samples. Pixels a line are in CAPTURE_SOURCE." {
        rw BACK_PORCH 0 11 "Clocks from line sync's leading edge, as the logic sees it, to the first pixel."
        rw SKIP_LINES 16 8 "Line syncs to pass over after vertical sync; one more in the second field."
        rw PIXEL_WAIT 24 4 "Clocks between pixels. 1 gives 13.5 MHz."
    }
    0x328 ANALOGUE_LEVELS CaptureJob "An analogue pixel is sample x gain + offset, saturating at 0 and 65,535." {
        rw LEVEL_OFFSET 0 16 "Signed."
        rw LEVEL_GAIN 16 8 "In quarters. Videc has bits 5:2 only: a whole number up to 15."
        rw LEVEL_AUTOMATIC 24 1 "On the composite sources: first scale the signal so that its sync pulses have the standard's height."
    }
    0x32C OWN_SOURCE CaptureJob "For a source of the user's own." {
        rw OWN_SOURCE_SETTINGS 0 32 "Whatever its logic makes of it."
    }
    0x330 ANALOGUE_STATUS General "What an analogue source has found in its signal." {
        ro FIELDS_FIT_525 0 1 "Its fields have a steady length of 240 to 295 lines."
        ro FIELDS_FIT_625 1 1 "Or of 288 to 330."
        ro WIDE_SCREEN 2 1 "Line 23 of 625 says that the picture is 16:9, and fills the raster."
    }
    0x334 BLACK_LEVEL General "For the composite sources, on 525 lines. It acts at once." {
        rw SETUP_FIXED 0 1 "Do not find out from the signal whether black lies above blanking."
        rw SETUP_ABSENT 1 1 "With SETUP_FIXED: black is at blanking level."
        rw SETUP_PAL_60 2 1 "With SETUP_ABSENT: white is as on 625 lines too, and not at 100 IRE."
    }
}
