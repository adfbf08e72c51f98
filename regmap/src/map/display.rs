//! The page at 0x200: the display.

registers! {
    0x200 DISPLAY_FEATURES General "What the display holds." {
        ro SINK_KIND 0 8 "With HAS_DISPLAY: 0 ADV7171, 1 RGB, 2 LVDS, 3 DVI, 4 AXI4-Stream, 5 SSD1963, 6 SSD1289, 7 MD050SD, 8 HDMI, 14 one of the user's own."
        ro SINK_IS_PROGRESSIVE 8 1 "Each frame is one field, read by the channel's START0 and LINES0."
        ro DISPLAY_IS_WIDE 9 1 "It counts to 2048x2048, not only to 1,023 pixels and 511 lines a field."
        ro DISPLAY_IS_FULL_RATE 10 1 "It can give a pixel on every clock, not only on every second."
        ro DISPLAY_HAS_BT709 11 1 "The display takes HD, and has that matrix too."
        ro SINK_TAKES_RGB 12 1 "It takes RGB, not YCbCr."
        ro SINK_CAN_WAIT 13 1 "It waits for slow memory, so it has no underruns."
        ro HAS_KEY 16 1 "The display can show video where its picture holds a key colour."
        ro HAS_ADJUSTER 17 1 "The display's converter is the MATRIX registers', and every pixel passes it."
        ro HAS_FOUR_TAPS 18 1 "The upscaler has four taps and WEIGHTS, and the shrinker is built. Otherwise it has two."
        ro HAS_DEINTERLACER 19 1 "The motion-adaptive deinterlacer, with its three channels."
        ro ENLARGER_WIDTH_LOG2 24 4 "The upscaler takes lines of 2 to this power pixels; 0 without one."
    }
    0x204 DISPLAY_CONTROL General "Switches for the display and the sink's chips." {
        rw DISPLAY_ENABLE 0 1 "Run display jobs. Clearing it drops them and shows the border colour."
        rw DISPLAY_AWAKE 1 1 "0 holds the display clock's logic in reset."
        rw ENCODER_CLOCK 2 1 "Drives `enc_clock_enable`, or a screen's `pixel_clock_enable`."
        rw ENCODER_RUN 3 1 "Drives `enc_reset_n`, or an 8080 panel's `lcd_reset_n`."
        rw PANEL_POWER 8 1 "Drives `panel_power`. So does DISPLAY_AWAKE, so that a panel never gets signals without it."
        rw BACKLIGHT_ON 9 1 "Runs `panel_backlight`, while DISPLAY_AWAKE is set and the pixel clock runs."
        rw LCD_HOLD 10 1 "No update of an 8080 panel begins, so none can come between a command of the host's and its data."
    }
    0x208 DISPLAY_COMMAND General "Actions." {
        strobe DISPLAY_QUEUE 0 1 "Hand over the display job registers, to be shown from the next frame on."
        strobe DISPLAY_WITHDRAW 1 1 "Take the pending display job back, unless it is just being taken."
        strobe LCD_REFRESH 8 1 "Send an 8080 panel its next frame whole."
    }
    0x20C DISPLAY_STATUS General "Progress of the jobs." {
        ro DISPLAY_PENDING 0 1 "A queued display job has not been taken yet. Once it is, the one before is no longer read."
        ro DISPLAY_BUSY 1 1 "Display DMA is active. While DISPLAY_AWAKE is 0, writes to an 8080 panel's shadow count too."
        ro DISPLAY_TAKEN 2 1 "Toggles when a display job is taken."
        ro PIXEL_CLOCK_STOPPED 8 1 "A screen's pixel clock has stood still for the last 1,024 bus clocks."
    }
    0x210 DISPLAY_RESULT General "The frames so far." {
        ro DISPLAY_FAULTS 0 11 "What was wrong with the last damaged frame. SIGNAL means that a sync pulse from the encoder was missing, or that a screen's pixel clock stopped."
        ro DISPLAY_DAMAGED 16 8 "Counts damaged frames."
        ro DISPLAY_FRAMES 24 8 "Counts frames begun."
    }
    0x220 DISPLAY_MODE DisplayJob "Pixel format." {
        rw DISPLAY_FORMAT 0 8 "Format code."
        rw DISPLAY_CONVERT 8 1 "Convert to the colours that the sink takes: from RGB to YCbCr, or with SINK_TAKES_RGB the other way."
        rw DISPLAY_BT709 9 1 "With DISPLAY_HAS_BT709: YCbCr is BT.709, not BT.601."
        rw DISPLAY_DOUBLE 12 1 "Show each pixel twice."
        rw DISPLAY_SKIP 16 2 "Bytes to pass over at the start of each line."
    }
    0x224 DISPLAY_SOURCE DisplayJob "The picture in memory, or as the shrinker gives it." {
        rw PICTURE_LAST_PIXEL 0 16 "Pixels a line, less one."
        rw PICTURE_LAST_LINE 16 16 "For the upscaler: lines, less one."
    }
    0x228 DISPLAY_COLUMNS DisplayJob "Where the picture lies across the raster. It is as wide as it is in memory, unless it is doubled or upscaled." {
        rw PICTURE_LEFT 0 16 "First pixel."
    }
    0x22C DISPLAY_ROWS DisplayJob "Where the picture lies down the woven frame." {
        rw PICTURE_TOP 0 16 "First line."
        rw PICTURE_BOTTOM 16 16 "First line past it. 0 blanks the picture."
    }
    0x230 DISPLAY_BORDER DisplayJob "Border colour. With SINK_TAKES_RGB the three are R, G and B." {
        rw BORDER_Y 0 8 "Y."
        rw BORDER_CB 8 8 "Cb."
        rw BORDER_CR 16 8 "Cr."
    }
}
