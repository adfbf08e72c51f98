//! The registers themselves.

/// Calls a macro with the whole map.
///
/// A register is `NAME word-index bank "about" { fields }`, where the bank is given as its number
/// among the variants of [`Bank`](crate::Bank). A field is `rw|ro|strobe NAME lowest-bit width "about"`.
#[macro_export]
macro_rules! with_registers {
    ($callback:ident) => {
        $crate::with_numbered_banks! { $callback []
            ID 0 General "Identifies the core." {
                ro SIGNATURE 0 32 "0x4C56494F."
            }
            FEATURES 1 General "What this design holds." {
                ro HAS_DISPLAY 0 1 "Video output."
                ro HAS_ANY_SIZE 1 1 "Cropping and any scale; otherwise full and half size only."
                ro HAS_PAGE_TABLES 2 1 "Page tables."
                ro HAS_AXI 3 1 "AXI4 in place of the SA-1100's bus."
                ro SOURCE_KIND 4 4 "0 SAA7113, 1 Videc, 2 composite, 3 OV7660, 4 RGB, 5 AXI4-Stream, 6 composite in colour, 14 one of the user's own, 15 none."
                ro FIFO_DEPTH_LOG2 8 4 "Each FIFO holds 2 to this power words."
                ro IS_LEAN 12 1 "A capture job stays pending until it is over, both results are the last job's, and the job registers read as zero."
                ro FORMAT_MASK 16 16 "Bit n is set if format n is built."
            }
            CONTROL 2 General "Switches for both sides and their chips." {
                rw CAPTURE_ENABLE 0 1 "Run capture jobs. Clearing it drops the pending job and ends the running one, after the burst in progress."
                rw CAPTURE_AWAKE 1 1 "0 holds the capture clock's logic in reset."
                rw SOURCE_CLOCK 2 1 "Drives `dec_clock_enable`, and runs `cam_xclk`."
                rw SOURCE_RUN 3 1 "Drives `dec_reset_n`."
                rw DISPLAY_ENABLE 4 1 "Run display jobs. Clearing it drops them and shows the border colour."
                rw DISPLAY_AWAKE 5 1 "0 holds the display clock's logic in reset."
                rw ENCODER_CLOCK 6 1 "Drives `enc_clock_enable`, or a screen's `pixel_clock_enable`."
                rw ENCODER_RUN 7 1 "Drives `enc_reset_n`, or an 8080 panel's `lcd_reset_n`."
                rw PANEL_POWER 8 1 "Drives `panel_power`. So does DISPLAY_AWAKE, so that a panel never gets signals without it."
                rw BACKLIGHT_ON 9 1 "Runs `panel_backlight`, while DISPLAY_AWAKE is set and the pixel clock runs."
                rw EDID_SERVE 10 1 "The RGB source answers at I2C address 0x50, and raises `rx_hot_plug`."
                rw LCD_HOLD 11 1 "No update of an 8080 panel begins, so none can come between a command of the host's and its data."
            }
            COMMAND 3 General "Actions." {
                strobe CAPTURE_QUEUE 0 1 "Hand over the capture job registers as the next frame."
                strobe DISPLAY_QUEUE 1 1 "Hand over the display job registers, to be shown from the next frame on."
                strobe DISPLAY_WITHDRAW 2 1 "Take the pending display job back, unless it is just being taken."
                strobe LCD_REFRESH 3 1 "Send an 8080 panel its next frame whole."
                strobe RESET 31 1 "Clear the general registers, which stops both sides without breaking a burst."
            }
            STATUS 4 General "Progress of the jobs." {
                ro CAPTURE_PENDING 0 1 "A queued capture job has not been taken yet."
                ro CAPTURE_BUSY 1 1 "A capture job has been taken, and its buffer may be written."
                ro CAPTURE_DONE 2 2 "Counts finished capture jobs. Job n reports in result n mod 2, counted from 0."
                ro DISPLAY_PENDING 4 1 "A queued display job has not been taken yet. Once it is, the one before is no longer read."
                ro DISPLAY_BUSY 5 1 "A display buffer may be read. With DISPLAY_AWAKE clear: or an 8080 panel's shadow written."
                ro DISPLAY_TAKEN 6 1 "Toggles when a display job is taken."
                ro SOURCE_SIGNAL 7 1 "The source is awake, has a signal, and has sent a line within the last 32 ticks."
                ro CAPTURE_SEQUENCE 16 12 "Frames that the source has begun while capture was enabled."
            }
            INTERRUPT 5 General "Events. The bits are capture start, capture end, display start, display end." {
                ro IRQ_RAISED 0 4 "Events since they were last cleared."
                strobe IRQ_CLEAR 0 4 "Clear these events."
            }
            INTERRUPT_MASK 6 General "Which events raise `irq`." {
                rw IRQ_ENABLE 0 4 "One bit an event."
            }
            I2C 7 General "The open-drain I2C pins." {
                rw SCL_LOW 0 1 "Pull SCL low."
                rw SDA_LOW 1 1 "Pull SDA low."
                ro SCL_LEVEL 2 1 "SCL as it is."
                ro SDA_LEVEL 3 1 "SDA as it is."
            }
            BUS_TIMING 8 General "DRAM timing on LART." {
                ro SLOW_CLOCK 16 1 "Two clocks a word."
                strobe SLOW_CLOCK_KEY 0 16 "0x5107 gives two clocks a word, for 55.296 MHz. Any other value gives three, which is safe at every clock."
            }
            TIME 9 General "Free-running time." {
                ro TICKS 0 24 "Steps every 1,024 bus clocks."
            }
            DISPLAY_STATUS 10 General "Progress of the display." {
                ro DISPLAY_FAULTS 0 11 "What was wrong with the last damaged frame. SIGNAL means that a sync pulse from the encoder was missing, or that a screen's pixel clock stopped."
                ro PIXEL_CLOCK_STOPPED 12 1 "A screen's pixel clock has stood still for the last 1,024 bus clocks."
                ro DISPLAY_DAMAGED 16 8 "Counts damaged frames."
                ro DISPLAY_FRAMES 24 8 "Counts frames begun."
            }
            DISPLAY_TIMING 11 DisplayAsleep "The output raster." {
                rw DISPLAY_STANDARD 0 2 "0 PAL, 1 NTSC, 2 a miniature raster for simulation."
                rw EMBEDDED_CODES 2 1 "1 sends BT.656 codes to a slave encoder. 0 follows the encoder's HSYNC and VSYNC."
                rw HSYNC_TRIM 4 4 "Sends the picture this many clocks earlier after HSYNC; signed."
            }
            RESULT0 12 DisplayAsleep "Result of the even capture jobs." {
                ro FAULTS0 0 11 "Why the frame is damaged; 0 if it is good."
                ro ODDITIES0 11 4 "What was odd about the frame, but harmless; 0 if it is regular."
                ro FIELD0 15 1 "F of the first field."
                ro SEQUENCE0 16 12 "CAPTURE_SEQUENCE at the first pixel."
                ro WRONG_ENDS0 28 4 "From AXI4-Stream: what was behind the fault LINE or FIELD."
            }
            RESULT0_TIME 13 DisplayAsleep "Time of the even capture jobs." {
                ro TICKS0 0 24 "TICKS at the first pixel."
            }
            RESULT1 14 DisplayAsleep "Result of the odd capture jobs." {
                ro FAULTS1 0 11 "As FAULTS0."
                ro ODDITIES1 11 4 "As ODDITIES0."
                ro FIELD1 15 1 "As FIELD0."
                ro SEQUENCE1 16 12 "As SEQUENCE0."
                ro WRONG_ENDS1 28 4 "As WRONG_ENDS0."
            }
            RESULT1_TIME 15 DisplayAsleep "Time of the odd capture jobs." {
                ro TICKS1 0 24 "As TICKS0."
            }

            CAPTURE_START0 16 CaptureJob "Address of the first field's first line." {
                rw CAPTURE_START0_WORD 2 30 "In words."
            }
            CAPTURE_START1 17 CaptureJob "Address of the second field's first line." {
                rw CAPTURE_START1_WORD 2 30 "In words."
            }
            CAPTURE_LIMIT 18 CaptureJob "First address past the buffer. Nothing is written from here on." {
                rw CAPTURE_LIMIT_WORD 2 30 "In words."
            }
            CAPTURE_STRIDE 19 CaptureJob "Bytes from one line of a field to the next, and the high bits of the line counts." {
                rw CAPTURE_STRIDE_WORDS 2 13 "In words."
                rw CAPTURE_LINES0_HIGH 16 3 "The bits above CAPTURE_LINES0, on a wide side."
                rw CAPTURE_LINES1_HIGH 20 3 "The bits above CAPTURE_LINES1, on a wide side."
            }
            CAPTURE_EXTENT 20 CaptureJob "How much is written." {
                rw CAPTURE_LAST_WORD 0 10 "Words a line, less one."
                rw CAPTURE_LAST_WORD_HIGH 10 2 "The bits above CAPTURE_LAST_WORD, on a wide side."
                rw CAPTURE_LINES0 12 9 "Lines of the first field."
                rw CAPTURE_LINES1 22 9 "Lines of the second field; 0 for a frame of one field."
            }
            CAPTURE_TABLE 21 CaptureJob "Page table, through which the three addresses then go." {
                rw CAPTURE_PAGED 0 1 "Use the table."
                rw CAPTURE_TABLE_WORD 2 30 "Its address, in words: a multiple of a power of two that holds the table."
            }
            CAPTURE_MODE 22 CaptureJob "Pixel format, field choice, and what to put up with." {
                rw CAPTURE_FORMAT 0 4 "Format code."
                rw CAPTURE_CONVERT 4 1 "Convert from YCbCr to RGB. Set it for the RGB formats, unless the source gives RGB."
                rw CAPTURE_ANY_FIELD 5 1 "Begin with whichever field comes next, not only F = 0."
                rw CAPTURE_TOLERANT 6 1 "Lock as a television does: pair the fields of a signal that has one kind, cut or pad a field that is up to 7 lines off, and ride out dropouts."
                rw CAPTURE_KEEP 7 1 "Go on after the faults CODE, LINE and FIELD, with each line in its place. The job writes nothing where no line came."
                rw SOURCE_HALF_LINE 8 7 "Half a line of a BT.656 source, in eights of its clocks. A kept frame gets a black line for each that lost its codes, unless this is 0."
                rw CAPTURE_BT709 15 1 "With CAPTURE_HAS_BT709: YCbCr is BT.709, not BT.601."
            }
            CAPTURE_SOURCE 23 CaptureJob "The raster to expect." {
                rw SOURCE_LAST_PIXEL 0 10 "Pixels a line, less one."
                rw SOURCE_LAST_PIXEL_HIGH 10 2 "The bits above SOURCE_LAST_PIXEL, on a wide side."
                rw SOURCE_LINES 16 9 "Picture lines a field."
                rw SOURCE_LINES_HIGH 25 3 "The bits above SOURCE_LINES, on a wide side."
                rw SOURCE_525 31 1 "Count to line 23 instead of trusting V, as 525-line sources need."
            }
            CAPTURE_COLUMNS 24 CaptureJob "The window's columns." {
                rw CROP_LEFT 0 10 "First pixel."
                rw CROP_LEFT_HIGH 10 2 "The bits above CROP_LEFT, on a wide side."
                rw CROP_RIGHT 16 10 "Last pixel."
                rw CROP_RIGHT_HIGH 26 2 "The bits above CROP_RIGHT, on a wide side."
            }
            CAPTURE_ROWS 25 CaptureJob "The window's lines in a field, of which CAPTURE_LINES0 are chosen evenly." {
                rw CROP_TOP 0 9 "First line."
                rw CROP_TOP_HIGH 9 3 "The bits above CROP_TOP, on a wide side."
                rw CROP_LINES 16 9 "Lines."
                rw CROP_LINES_HIGH 25 3 "The bits above CROP_LINES, on a wide side."
            }
            CAPTURE_SCALE 26 CaptureJob "Horizontal scale: window width = width x (whole + 1) + remainder." {
                rw SCALE_WIDTH 0 10 "Pixels a line after scaling."
                rw SCALE_WIDTH_HIGH 10 2 "The bits above SCALE_WIDTH, on a wide side."
                rw SCALE_WHOLE 12 3 "Source pixels to each, rounded down, less one."
                rw SCALE_REMAINDER 16 10 "Source pixels left over."
                rw SCALE_REMAINDER_HIGH 26 2 "The bits above SCALE_REMAINDER, on a wide side."
            }
            SOURCE_MODE 27 CaptureJob "What the source's samples are." {
                rw SOURCE_RAW 0 1 "Keep 16 bits of an analogue sample, or pass each two camera bytes as one pixel."
                rw SOURCE_RGB565 1 1 "The camera sends RGB565."
                rw HREF_LOW 2 1 "The camera's HREF is active low."
                rw VSYNC_LOW 3 1 "The camera's VSYNC is active low."
                rw SOURCE_KEEP_RGB 4 1 "The RGB or AXI4-Stream source passes its pixels on unchanged, not as YCbCr. Set it for the RGB formats."
            }
            ANALOGUE_TIMING 28 CaptureJob "Where an analogue source samples. Pixels a line are in CAPTURE_SOURCE." {
                rw BACK_PORCH 0 11 "Clocks from line sync's leading edge, as the logic sees it, to the first pixel."
                rw SKIP_LINES 16 8 "Line syncs to pass over after vertical sync; one more in the second field."
                rw PIXEL_WAIT 24 4 "Clocks between pixels. 1 gives 13.5 MHz."
            }
            ANALOGUE_LEVELS 29 CaptureJob "An analogue pixel is sample x gain + offset, saturating at 0 and 65,535." {
                rw LEVEL_OFFSET 0 16 "Signed."
                rw LEVEL_GAIN 16 8 "In quarters. Videc has bits 5:2 only: a whole number up to 15."
                rw LEVEL_AUTOMATIC 24 1 "On the composite sources: first scale the signal so that its sync pulses have the standard's height."
            }
            CAMERA_CLOCK 30 General "The camera's master clock." {
                rw XCLK_STEP 0 15 "Its frequency, in 65,536ths of the bus clock. The core takes the nearest even division, so that the clock is high for half of every period."
            }
            OWN_SOURCE 31 CaptureJob "For a source of the user's own." {
                rw OWN_SOURCE_SETTINGS 0 32 "Whatever its logic makes of it."
            }

            DISPLAY_START0 32 DisplayJob "Address of the first field's first line." {
                rw DISPLAY_START0_WORD 2 30 "In words."
            }
            DISPLAY_START1 33 DisplayJob "Address of the second field's first line." {
                rw DISPLAY_START1_WORD 2 30 "In words."
            }
            DISPLAY_LIMIT 34 DisplayJob "First address past the buffer. Nothing is read from here on." {
                rw DISPLAY_LIMIT_WORD 2 30 "In words."
            }
            DISPLAY_STRIDE 35 DisplayJob "Bytes from one line of a field to the next, and the high bits of the line counts." {
                rw DISPLAY_STRIDE_WORDS 2 13 "In words."
                rw DISPLAY_LINES0_HIGH 16 3 "The bits above DISPLAY_LINES0, on a wide side."
                rw DISPLAY_LINES1_HIGH 20 3 "The bits above DISPLAY_LINES1, on a wide side."
            }
            DISPLAY_EXTENT 36 DisplayJob "How much is read." {
                rw DISPLAY_LAST_WORD 0 10 "Words a line, less one."
                rw DISPLAY_LAST_WORD_HIGH 10 2 "The bits above DISPLAY_LAST_WORD, on a wide side."
                rw DISPLAY_LINES0 12 9 "Lines of the first field."
                rw DISPLAY_LINES1 22 9 "Lines of the second field."
            }
            DISPLAY_TABLE 37 DisplayJob "Page table, through which the three addresses then go." {
                rw DISPLAY_PAGED 0 1 "Use the table."
                rw DISPLAY_TABLE_WORD 2 30 "Its address, in words: a multiple of a power of two that holds the table."
            }
            DISPLAY_MODE 38 DisplayJob "Pixel format." {
                rw DISPLAY_FORMAT 0 4 "Format code."
                rw DISPLAY_CONVERT 4 1 "Convert to the colours that the sink takes: from RGB to YCbCr, or with SINK_TAKES_RGB the other way."
                rw DISPLAY_DOUBLE 5 1 "Show each pixel twice."
                rw DISPLAY_SKIP 6 2 "Bytes to pass over at the start of each line."
                rw DISPLAY_BT709 8 1 "With DISPLAY_HAS_BT709: YCbCr is BT.709, not BT.601."
            }
            DISPLAY_COLUMNS 39 DisplayJob "Where the picture lies across the raster." {
                rw PICTURE_LEFT 0 10 "First pixel."
                rw PICTURE_LEFT_HIGH 10 2 "The bits above PICTURE_LEFT, on a wide side."
                rw PICTURE_RIGHT 16 10 "First pixel past it."
                rw PICTURE_RIGHT_HIGH 26 2 "The bits above PICTURE_RIGHT, on a wide side."
            }
            DISPLAY_ROWS 40 DisplayJob "Where the picture lies down the woven frame." {
                rw PICTURE_TOP 0 10 "First line."
                rw PICTURE_TOP_HIGH 10 2 "The bits above PICTURE_TOP, on a wide side."
                rw PICTURE_BOTTOM 16 10 "First line past it. 0 blanks the picture."
                rw PICTURE_BOTTOM_HIGH 26 2 "The bits above PICTURE_BOTTOM, on a wide side."
            }
            DISPLAY_BORDER 41 DisplayJob "Border colour. With SINK_TAKES_RGB the three are R, G and B." {
                rw BORDER_Y 0 8 "Y."
                rw BORDER_CB 8 8 "Cb."
                rw BORDER_CR 16 8 "Cr."
            }
            OWN_SINK 42 DisplayAsleep "For a sink of the user's own." {
                rw OWN_SINK_SETTINGS 0 32 "Whatever its logic makes of it."
            }
            ENLARGE_SOURCE 43 DisplayJob "What the enlarger spreads over the picture's place." {
                rw ENLARGE_WIDTH 0 12 "Pixels a line in memory."
                rw ENLARGE_LAST_LINE 16 11 "Lines in memory, less one."
                rw SMOOTH_ACROSS 28 1 "Blend neighbouring pixels; otherwise repeat them."
                rw SMOOTH_DOWN 29 1 "The same for lines."
                rw ENLARGE_ON 31 1 "Use the enlarger."
            }

            PARTS 44 General "More of what this design holds. A core from before this register reads 0." {
                ro SINK_KIND 0 4 "With HAS_DISPLAY: 0 ADV7171, 1 RGB, 2 LVDS, 3 DVI, 4 AXI4-Stream, 5 SSD1963, 6 SSD1289, 7 MD050SD, 14 one of the user's own."
                ro SINK_IS_PROGRESSIVE 4 1 "Each frame is one field, read by DISPLAY_START0 and DISPLAY_LINES0."
                ro SINK_TAKES_RGB 5 1 "It takes RGB, not YCbCr."
                ro SINK_CAN_WAIT 6 1 "It waits for slow memory, so its frames never run dry."
                ro DISPLAY_HAS_BT709 7 1 "The display takes HD, and has that matrix too."
                ro DISPLAY_IS_WIDE 8 1 "The display's _HIGH fields are built, for up to 2048x2048."
                ro DISPLAY_IS_FULL_RATE 9 1 "It can give a pixel on every clock, not only on every second."
                ro HAS_KEY 10 1 "The display can show video where its picture holds a key colour."
                ro HAS_ADJUSTER 11 1 "The display's converter is the MATRIX registers', and every pixel passes it."
                ro SOURCE_IS_PROGRESSIVE 12 1 "Each frame is one field, with F = 0."
                ro HAS_STATISTICS 13 1 "Capture sums colours and focus over a grid of blocks."
                ro CAPTURE_IS_WIDE 16 1 "Capture's _HIGH fields are built, for up to 2048x2048."
                ro CAPTURE_IS_FULL_RATE 17 1 "It can take a pixel on every clock."
                ro CAPTURE_HAS_BT709 18 1 "Capture takes HD, and has that matrix too."
                ro STAGE_COUNT 20 4 "Pixel stages after the scaler."
                ro ENLARGER_WIDTH_LOG2 24 4 "The enlarger takes lines of 2 to this power pixels; 0 without one."
                ro EDGE_ROUNDS 28 3 "Rounds of smoothing before edges are found."
            }

            ENLARGE_ACROSS 45 DisplayJob "The enlarger's way along a line, in 65,536ths of a pixel in memory." {
                rw STEP_ACROSS 0 16 "From one screen pixel to the next, less one."
                rw PHASE_ACROSS 16 16 "How far the first screen pixel lies before pixel 0."
            }
            ENLARGE_DOWN 46 DisplayJob "The enlarger's way down the picture, in 65,536ths of a line in memory." {
                rw STEP_DOWN 0 16 "From one screen line to the next, less one."
                rw PHASE_DOWN 16 15 "Half of how far the first screen line lies above FIRST_LINE."
                rw FIRST_LINE 31 1 "0 or 1."
            }
            SCREEN_COLUMNS 47 DisplayAsleep "A screen's line, in clocks counted from its first pixel." {
                rw LAST_PIXEL 0 12 "The last of the picture."
                rw LAST_COLUMN 16 12 "The last of all."
            }
            SCREEN_HSYNC 48 DisplayAsleep "Its HSYNC, counted likewise. The next row begins with it." {
                rw BEFORE_HSYNC 0 12 "The last of the front porch."
                rw LAST_HSYNC 16 12 "The last of the pulse."
            }
            SCREEN_ROWS 49 DisplayAsleep "A screen's frame, in rows counted from the picture's first." {
                rw LAST_LINE 0 12 "The last of the picture."
                rw LAST_ROW 16 12 "The last of all."
            }
            SCREEN_VSYNC 50 DisplayAsleep "Its VSYNC, counted likewise." {
                rw BEFORE_VSYNC 0 12 "The last of the front porch."
                rw LAST_VSYNC 16 12 "The last of the pulse."
            }
            SCREEN_MODE 51 DisplayAsleep "The rest of a screen's settings." {
                rw BEFORE_FETCH 0 12 "After this row, a new job is taken and memory is read. From LAST_LINE + 2 to LAST_ROW - 1."
                rw HSYNC_HIGH 16 1 "HSYNC is active high."
                rw VSYNC_HIGH 17 1 "VSYNC is active high."
                rw PANEL_18_BITS 18 1 "Six bits a colour: the top six of the RGB sink's pins, or three LVDS lanes."
                rw PANEL_DITHER 19 1 "With PANEL_18_BITS, make the levels between from a 2x2 pattern."
                rw PANEL_JEIDA 20 1 "JEIDA's order of bits on four LVDS lanes, not VESA's."
                rw PANEL_FALLING_EDGE 21 1 "The RGB panel samples as its clock falls, not as it rises."
                rw PANEL_DE_LOW 22 1 "The RGB panel's DE is active low."
            }
            BACKLIGHT 52 General "A panel's backlight PWM. Its period is 256 steps." {
                rw BACKLIGHT_LEVEL 0 9 "Steps for which it is high, up to 256."
                rw BACKLIGHT_STEP 16 16 "Bus clocks a step, less one."
            }
            DDC 53 General "A monitor's open-drain DDC pins, and its hot plug pin." {
                rw DDC_SCL_LOW 0 1 "Pull SCL low."
                rw DDC_SDA_LOW 1 1 "Pull SDA low."
                ro DDC_SCL_LEVEL 2 1 "SCL as it is."
                ro DDC_SDA_LEVEL 3 1 "SDA as it is."
                ro HOT_PLUG 4 1 "`hot_plug`, once it has been steady for 1,024 bus clocks."
                ro PLUG_COUNT 8 4 "Counts the times that HOT_PLUG has risen."
            }
            EDID 54 General "Writes one of the 256 bytes that the RGB source serves." {
                strobe EDID_BYTE 0 8 "Its value."
                strobe EDID_ADDRESS 8 8 "Its place."
                strobe EDID_WRITE 16 1 "Write it."
            }
            RECEIVER 55 General "The RGB source's last frame, as measured. Clocks and lines count from 0 at a sync pulse's leading edge." {
                rw MEASURE_CHOICE 24 3 "What MEASURE shows. 0: the last clock of HSYNC, and from bit 12 the last before the picture. 1: the picture's last, and the line's. 2 and 3: the same for lines. 4: bus clocks a frame."
                ro MEASURE 0 24 "The chosen figures."
                ro MEASURE_COUNT 28 2 "Counts frames measured."
                ro FOUND_HSYNC_HIGH 30 1 "HSYNC was active high."
                ro FOUND_VSYNC_HIGH 31 1 "VSYNC was active high."
            }
            LCD_WRITE 56 General "A write of the host's own to an 8080 panel. It waits for an update that is under way." {
                ro LCD_WRITING 24 1 "The last one is not over. Wait for this to clear before the next."
                ro LCD_STALE 25 1 "What the panel holds is unknown, until a whole frame has been sent: after waking, a fault or LCD_REFRESH."
                ro LCD_UPDATING 26 1 "An update is under way."
                strobe LCD_WORD 0 16 "For `lcd_data`."
                strobe LCD_IS_DATA 16 1 "Data, not a command."
                strobe LCD_SEND 17 1 "Write it."
            }
            LCD_TIMING 57 DisplayAsleep "An 8080 panel's writes and frames. Its size is LAST_PIXEL and LAST_LINE." {
                rw LCD_STROBE_CLOCKS 0 7 "Bus clocks for which `lcd_wr_n` is low, less one."
                rw LCD_REST_CLOCKS 8 7 "Bus clocks for which it is high, less two."
                rw LCD_TURNED 15 1 "The SSD1289 lies on its side, so a line is one of its columns."
                rw LCD_PERIOD 16 16 "The least time from one frame to the next, in steps of TICKS."
            }
            LCD_SHADOW 58 DisplayAsleep "Memory in which the core keeps what an 8080 panel holds. A line takes 1 KiB, or 2 if it has over 512 pixels." {
                rw LCD_SHADOW_KIB 0 10 "Its length. Nothing is read or written beyond."
                rw LCD_SHADOW_START 10 22 "Its address, in KiB."
            }
            DISPLAY_CHANGES 59 DisplayJob "For an 8080 panel: the lines of the screen in which this job may differ from the one before." {
                rw CHANGED_FIRST 0 9 "The first."
                rw CHANGED_LAST 16 9 "The last. If it lies before the first, there are none."
                rw CHANGES_NAMED 31 1 "Compare these lines, once, and read nothing else. Otherwise every line is compared in every frame."
            }
            SUMS_RED_GREEN 60 General "Statistics: the block that SUMS_BLOCK chooses." {
                ro SUM_RED 0 16 "Red."
                ro SUM_GREEN 16 16 "Green."
            }
            SUMS_BLUE_FOCUS 61 General "The rest of that block." {
                ro SUM_BLUE 0 16 "Blue."
                ro SUM_FOCUS 16 16 "The differences within pairs of greens."
            }
            CHOICE 62 General "What the registers beside it stand for." {
                rw FURTHER_INDEX 2 6 "Bits 7:2 of a further register's offset."
                rw SUMS_BLOCK 8 7 "Eight times a block's row, plus its column."
                rw SUMS_RESULT 15 1 "The sums of the job that has this result. They last as long as it does."
            }
            FURTHER 63 General "Writes the further register that FURTHER_INDEX chooses." {
                strobe FURTHER_WORD 0 32 "Its value."
            }
        }
    };
}

/// Hands the registers on, each with its bank's number in place of the name.
#[doc(hidden)]
#[macro_export]
macro_rules! with_numbered_banks {
    ($callback:ident [$($done:tt)*]) => { $callback! { $($done)* } };
    ($callback:ident [$($done:tt)*] $name:ident $index:tt General $about:tt $fields:tt $($rest:tt)*) => {
        $crate::with_numbered_banks! { $callback [$($done)* $name $index 0 $about $fields] $($rest)* }
    };
    ($callback:ident [$($done:tt)*] $name:ident $index:tt CaptureJob $about:tt $fields:tt $($rest:tt)*) => {
        $crate::with_numbered_banks! { $callback [$($done)* $name $index 1 $about $fields] $($rest)* }
    };
    ($callback:ident [$($done:tt)*] $name:ident $index:tt DisplayJob $about:tt $fields:tt $($rest:tt)*) => {
        $crate::with_numbered_banks! { $callback [$($done)* $name $index 2 $about $fields] $($rest)* }
    };
    ($callback:ident [$($done:tt)*] $name:ident $index:tt DisplayAsleep $about:tt $fields:tt $($rest:tt)*) => {
        $crate::with_numbered_banks! { $callback [$($done)* $name $index 3 $about $fields] $($rest)* }
    };
}
