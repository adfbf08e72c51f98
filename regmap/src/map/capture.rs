//! The page at 0x100: capture.

registers! {
    0x100 CAPTURE_FEATURES General "What capture holds." {
        ro SOURCE_KIND 0 8 "0 SAA7113, 1 Videc, 2 composite, 3 OV7660, 4 RGB, 5 AXI4-Stream, 6 composite in colour, 7 TVP5150, 8 ADV7180, 9 OV7670, 14 one of the user's own, 15 none."
        ro SOURCE_IS_PROGRESSIVE 8 1 "Each frame is one field, with F = 0."
        ro CAPTURE_IS_WIDE 9 1 "It counts to 2048x2048, not only to 1,023 pixels and 511 lines a field."
        ro CAPTURE_IS_FULL_RATE 10 1 "It can take a pixel on every clock."
        ro CAPTURE_HAS_BT709 11 1 "Capture takes HD, and has that matrix too."
        ro HAS_AREA_FILTER 12 1 "Capture scales by the AREA registers, and has no use for SCALE_REMAINDER and SCALE_WHOLE."
        ro HAS_STATISTICS 16 1 "Capture sums colours and focus over a grid of blocks."
        ro STAGE_COUNT 20 4 "Pixel stages after the downscaler."
        ro EDGE_ROUNDS 24 3 "Rounds of smoothing before edges are found."
    }
    0x104 CAPTURE_CONTROL General "Switches for capture and the source's chips." {
        rw CAPTURE_ENABLE 0 1 "Run capture jobs. Clearing it drops the pending job and ends the running one, after the burst in progress."
        rw CAPTURE_AWAKE 1 1 "0 holds the capture clock's logic in reset."
        rw SOURCE_CLOCK 2 1 "Drives `dec_clock_enable`, and runs `cam_xclk`."
        rw SOURCE_RUN 3 1 "Drives `dec_reset_n`."
        rw EDID_SERVE 8 1 "The RGB source answers at I2C address 0x50, and raises `rx_hot_plug`."
    }
    0x108 CAPTURE_COMMAND General "Actions." {
        strobe CAPTURE_QUEUE 0 1 "Hand over the capture job registers as the next frame."
    }
    0x10C CAPTURE_STATUS General "Progress of the jobs." {
        ro CAPTURE_PENDING 0 1 "A queued capture job has not been taken yet."
        ro CAPTURE_BUSY 1 1 "A capture job has been taken, and its buffer may be written."
        ro CAPTURE_DONE 2 2 "Counts finished capture jobs. Job n reports in result n mod 2, counted from 0."
        ro SOURCE_SIGNAL 8 1 "The source is awake, has a signal, and has sent a line within the last 32 ticks."
        ro CAPTURE_SEQUENCE 16 12 "Frames that the source has begun while capture was enabled."
    }
    0x110 RESULT0 General "Result of the even capture jobs." {
        ro FAULTS0 0 15 "Why the frame is damaged; 0 if it is good."
        ro FIELD0 15 1 "F of the first field."
        ro SEQUENCE0 16 12 "CAPTURE_SEQUENCE at the first pixel."
        ro ODDITIES0 28 4 "What was irregular about the frame, but harmless; 0 if nothing was."
    }
    0x114 RESULT0_TIME General "Time of the even capture jobs." {
        ro TICKS0 0 24 "TICKS at the first pixel."
    }
    0x118 RESULT1 General "Result of the odd capture jobs." {
        ro FAULTS1 0 15 "As FAULTS0."
        ro FIELD1 15 1 "As FIELD0."
        ro SEQUENCE1 16 12 "As SEQUENCE0."
        ro ODDITIES1 28 4 "As ODDITIES0."
    }
    0x11C RESULT1_TIME General "Time of the odd capture jobs." {
        ro TICKS1 0 24 "As TICKS0."
    }
    0x120 CAPTURE_MODE CaptureJob "Pixel format, field choice, and which faults to tolerate." {
        rw CAPTURE_FORMAT 0 8 "Format code."
        rw CAPTURE_CONVERT 8 1 "Convert from YCbCr to RGB. Set it for the RGB formats, unless the source gives RGB."
        rw CAPTURE_BT709 9 1 "With CAPTURE_HAS_BT709: YCbCr is BT.709, not BT.601."
        rw CAPTURE_ANY_FIELD 12 1 "Begin with whichever field comes next, not only F = 0."
        rw CAPTURE_TOLERANT 13 1 "Lock as a television does: pair the fields of 240p, cut or pad a field that is up to 7 lines off, and ride out dropouts."
        rw CAPTURE_KEEP 14 1 "Go on after the faults CODE, LINE and FIELD, with each line in its place. The job writes nothing where no line came."
        rw SOURCE_525 15 1 "Count to line 23 instead of trusting V, as 525-line sources need."
        rw SOURCE_HALF_LINE 16 7 "Clocks per line / 16, for a BT.656 source. With CAPTURE_KEEP, a line that has no SAV or EAV becomes black. 0 turns that off."
    }
    0x124 CAPTURE_SOURCE CaptureJob "The raster to expect." {
        rw SOURCE_LAST_PIXEL 0 16 "Pixels a line, less one."
        rw SOURCE_LINES 16 16 "Picture lines a field."
    }
    0x128 CAPTURE_COLUMNS CaptureJob "The crop's columns." {
        rw CROP_LEFT 0 16 "First pixel."
        rw CROP_RIGHT 16 16 "Last pixel."
    }
    0x12C CAPTURE_ROWS CaptureJob "The crop's lines in a field. Without an area filter, as many as the channel's LINES0 are chosen from them, evenly." {
        rw CROP_TOP 0 16 "First line."
        rw CROP_LINES 16 16 "Lines."
    }
    0x130 CAPTURE_AGAIN CaptureJob "For keyed video." {
        rw CAPTURE_REPEAT 0 1 "The job queues itself again each time that it is taken, until CAPTURE_ENABLE is cleared."
    }
}
