/* SPDX-License-Identifier: MIT OR Apache-2.0 */
/* Generated from regmap/ by lartvio; do not edit. */
#ifndef LARTVIO_H
#define LARTVIO_H

#define LARTVIO_SIGNATURE_VALUE 0x4c56494fu
#define LARTVIO_SLOW_CLOCK_KEY_VALUE 0x5107u

#define LARTVIO_FORMAT_RGB24 0u
#define LARTVIO_FORMAT_UYVY 1u
#define LARTVIO_FORMAT_BGR24 2u
#define LARTVIO_FORMAT_RGB565 3u
#define LARTVIO_FORMAT_XBGR32 4u
#define LARTVIO_FORMAT_YUYV 5u
#define LARTVIO_FORMAT_GREY 6u
#define LARTVIO_FORMAT_Y16 7u
#define LARTVIO_FORMAT_SBGGR8 8u
#define LARTVIO_FORMAT_RGB555 9u
#define LARTVIO_FORMAT_YUV422P 10u
#define LARTVIO_FORMAT_YUV420P 11u
#define LARTVIO_FORMAT_NV12 12u
#define LARTVIO_FORMAT_HSV24 13u
#define LARTVIO_FORMAT_EDGES 14u

#define LARTVIO_STANDARD_PAL 0u
#define LARTVIO_STANDARD_NTSC 1u
#define LARTVIO_STANDARD_MINIATURE 2u

#define LARTVIO_COLOUR_USUAL 0u
#define LARTVIO_COLOUR_PAL60 1u
#define LARTVIO_COLOUR_NTSC443 2u
#define LARTVIO_COLOUR_NTSC443_AT50_HZ 3u
#define LARTVIO_COLOUR_PAL_N 4u
#define LARTVIO_COLOUR_PAL_M 5u
#define LARTVIO_COLOUR_NTSC_N 6u
#define LARTVIO_COLOUR_NTSC_JAPAN 7u
#define LARTVIO_COLOUR_SECAM 8u

#define LARTVIO_SOURCE_KIND_SAA7113 0u
#define LARTVIO_SOURCE_KIND_VIDEC 1u
#define LARTVIO_SOURCE_KIND_COMPOSITE 2u
#define LARTVIO_SOURCE_KIND_OV7660 3u
#define LARTVIO_SOURCE_KIND_RGB 4u
#define LARTVIO_SOURCE_KIND_AXIS 5u
#define LARTVIO_SOURCE_KIND_COMPOSITE_COLOUR 6u
#define LARTVIO_SOURCE_KIND_OWN 14u
#define LARTVIO_SOURCE_KIND_NONE 15u

#define LARTVIO_SINK_KIND_ADV7171 0u
#define LARTVIO_SINK_KIND_RGB 1u
#define LARTVIO_SINK_KIND_LVDS 2u
#define LARTVIO_SINK_KIND_DVI 3u
#define LARTVIO_SINK_KIND_AXIS 4u
#define LARTVIO_SINK_KIND_SSD1963 5u
#define LARTVIO_SINK_KIND_SSD1289 6u
#define LARTVIO_SINK_KIND_MD050SD 7u
#define LARTVIO_SINK_KIND_OWN 14u

#define LARTVIO_PAGE_BYTES 4096u
#define LARTVIO_PAGE_VALID 1u

#define LARTVIO_FAULT_CODE 0x001u /* a timing code was corrupt */
#define LARTVIO_FAULT_LINE 0x002u /* a line was too short or too long */
#define LARTVIO_FAULT_FIELD 0x004u /* a field had too few or too many lines */
#define LARTVIO_FAULT_ORDER 0x008u /* a field was missing or repeated */
#define LARTVIO_FAULT_SIGNAL 0x010u /* the signal or its clock was lost */
#define LARTVIO_FAULT_FIFO 0x020u /* memory was too slow for the FIFO */
#define LARTVIO_FAULT_STOPPED 0x040u /* the host stopped the frame */
#define LARTVIO_FAULT_LIMIT 0x080u /* the frame reached the end of its buffer */
#define LARTVIO_FAULT_MEMORY 0x100u /* memory answered with an error */
#define LARTVIO_FAULT_PAGE 0x200u /* a page table entry was invalid */
#define LARTVIO_FAULT_SETTINGS 0x400u /* the settings contradict each other */
#define LARTVIO_FAULT_EARLY_LINE_END 0x800u /* TLAST came early */
#define LARTVIO_FAULT_LATE_LINE_END 0x1000u /* TLAST came late */
#define LARTVIO_FAULT_EARLY_FRAME_END 0x2000u /* the next TUSER came early */
#define LARTVIO_FAULT_LATE_FRAME_END 0x4000u /* the next TUSER came late */
#define LARTVIO_ODDITY_NOT_INTERLACED 0x1u /* the signal had one kind of field only */
#define LARTVIO_ODDITY_FIELD_LENGTH 0x2u /* a field was a few lines long or short */
#define LARTVIO_ODDITY_LINE_TIMING 0x4u /* a line came early or late */
#define LARTVIO_ODDITY_DROPOUT 0x8u /* sync pulses were missing */

/* Registers from 0x100 on cannot be read. To write one, write its offset less 0x100 to CHOICE, and then its value to FURTHER. */
#define LARTVIO_FURTHER_BASE 0x100u

/* Identifies the core. */
#define LARTVIO_ID 0x00u
#define LARTVIO_SIGNATURE_SHIFT 0 /* 0x4C56494F. */
#define LARTVIO_SIGNATURE_MASK 0xffffffffu

/* What this design holds. */
#define LARTVIO_FEATURES 0x04u
#define LARTVIO_HAS_DISPLAY_SHIFT 0 /* Video output. */
#define LARTVIO_HAS_DISPLAY_MASK 0x00000001u
#define LARTVIO_HAS_ANY_SIZE_SHIFT 1 /* Cropping and any scale; otherwise full and half size only. */
#define LARTVIO_HAS_ANY_SIZE_MASK 0x00000002u
#define LARTVIO_HAS_PAGE_TABLES_SHIFT 2 /* Page tables. */
#define LARTVIO_HAS_PAGE_TABLES_MASK 0x00000004u
#define LARTVIO_HAS_AXI_SHIFT 3 /* AXI4 in place of the SA-1100's bus. */
#define LARTVIO_HAS_AXI_MASK 0x00000008u
#define LARTVIO_SOURCE_KIND_SHIFT 4 /* 0 SAA7113, 1 Videc, 2 composite, 3 OV7660, 4 RGB, 5 AXI4-Stream, 6 composite in colour, 14 one of the user's own, 15 none. */
#define LARTVIO_SOURCE_KIND_MASK 0x000000f0u
#define LARTVIO_FIFO_DEPTH_LOG2_SHIFT 8 /* Each FIFO holds 2 to this power words. */
#define LARTVIO_FIFO_DEPTH_LOG2_MASK 0x00000f00u
#define LARTVIO_IS_LEAN_SHIFT 12 /* A capture job stays pending until it is over, both results are the last job's, and the job registers read as zero. */
#define LARTVIO_IS_LEAN_MASK 0x00001000u
#define LARTVIO_FORMAT_MASK_SHIFT 16 /* Bit n is set if format n is built. */
#define LARTVIO_FORMAT_MASK_MASK 0xffff0000u

/* Switches for both sides and their chips. A write acts at once. */
#define LARTVIO_CONTROL 0x08u
#define LARTVIO_CAPTURE_ENABLE_SHIFT 0 /* Run capture jobs. Clearing it drops the pending job and ends the running one, after the burst in progress. */
#define LARTVIO_CAPTURE_ENABLE_MASK 0x00000001u
#define LARTVIO_CAPTURE_AWAKE_SHIFT 1 /* 0 holds the capture clock's logic in reset. */
#define LARTVIO_CAPTURE_AWAKE_MASK 0x00000002u
#define LARTVIO_SOURCE_CLOCK_SHIFT 2 /* Drives `dec_clock_enable`, and runs `cam_xclk`. */
#define LARTVIO_SOURCE_CLOCK_MASK 0x00000004u
#define LARTVIO_SOURCE_RUN_SHIFT 3 /* Drives `dec_reset_n`. */
#define LARTVIO_SOURCE_RUN_MASK 0x00000008u
#define LARTVIO_DISPLAY_ENABLE_SHIFT 4 /* Run display jobs. Clearing it drops them and shows the border colour. */
#define LARTVIO_DISPLAY_ENABLE_MASK 0x00000010u
#define LARTVIO_DISPLAY_AWAKE_SHIFT 5 /* 0 holds the display clock's logic in reset. */
#define LARTVIO_DISPLAY_AWAKE_MASK 0x00000020u
#define LARTVIO_ENCODER_CLOCK_SHIFT 6 /* Drives `enc_clock_enable`, or a screen's `pixel_clock_enable`. */
#define LARTVIO_ENCODER_CLOCK_MASK 0x00000040u
#define LARTVIO_ENCODER_RUN_SHIFT 7 /* Drives `enc_reset_n`, or an 8080 panel's `lcd_reset_n`. */
#define LARTVIO_ENCODER_RUN_MASK 0x00000080u
#define LARTVIO_PANEL_POWER_SHIFT 8 /* Drives `panel_power`. So does DISPLAY_AWAKE, so that a panel never gets signals without it. */
#define LARTVIO_PANEL_POWER_MASK 0x00000100u
#define LARTVIO_BACKLIGHT_ON_SHIFT 9 /* Runs `panel_backlight`, while DISPLAY_AWAKE is set and the pixel clock runs. */
#define LARTVIO_BACKLIGHT_ON_MASK 0x00000200u
#define LARTVIO_EDID_SERVE_SHIFT 10 /* The RGB source answers at I2C address 0x50, and raises `rx_hot_plug`. */
#define LARTVIO_EDID_SERVE_MASK 0x00000400u
#define LARTVIO_LCD_HOLD_SHIFT 11 /* No update of an 8080 panel begins, so none can come between a command of the host's and its data. */
#define LARTVIO_LCD_HOLD_MASK 0x00000800u

/* Actions. A write acts at once. */
#define LARTVIO_COMMAND 0x0cu
#define LARTVIO_CAPTURE_QUEUE_SHIFT 0 /* Hand over the capture job registers as the next frame. */
#define LARTVIO_CAPTURE_QUEUE_MASK 0x00000001u
#define LARTVIO_DISPLAY_QUEUE_SHIFT 1 /* Hand over the display job registers, to be shown from the next frame on. */
#define LARTVIO_DISPLAY_QUEUE_MASK 0x00000002u
#define LARTVIO_DISPLAY_WITHDRAW_SHIFT 2 /* Take the pending display job back, unless it is just being taken. */
#define LARTVIO_DISPLAY_WITHDRAW_MASK 0x00000004u
#define LARTVIO_LCD_REFRESH_SHIFT 3 /* Send an 8080 panel its next frame whole. */
#define LARTVIO_LCD_REFRESH_MASK 0x00000008u
#define LARTVIO_RESET_SHIFT 31 /* Clear the general registers, which stops both sides without breaking a burst. */
#define LARTVIO_RESET_MASK 0x80000000u

/* Progress of the jobs. */
#define LARTVIO_STATUS 0x10u
#define LARTVIO_CAPTURE_PENDING_SHIFT 0 /* A queued capture job has not been taken yet. */
#define LARTVIO_CAPTURE_PENDING_MASK 0x00000001u
#define LARTVIO_CAPTURE_BUSY_SHIFT 1 /* A capture job has been taken, and its buffer may be written. */
#define LARTVIO_CAPTURE_BUSY_MASK 0x00000002u
#define LARTVIO_CAPTURE_DONE_SHIFT 2 /* Counts finished capture jobs. Job n reports in result n mod 2, counted from 0. */
#define LARTVIO_CAPTURE_DONE_MASK 0x0000000cu
#define LARTVIO_DISPLAY_PENDING_SHIFT 4 /* A queued display job has not been taken yet. Once it is, the one before is no longer read. */
#define LARTVIO_DISPLAY_PENDING_MASK 0x00000010u
#define LARTVIO_DISPLAY_BUSY_SHIFT 5 /* A display buffer may be read. With DISPLAY_AWAKE clear: or an 8080 panel's shadow written. */
#define LARTVIO_DISPLAY_BUSY_MASK 0x00000020u
#define LARTVIO_DISPLAY_TAKEN_SHIFT 6 /* Toggles when a display job is taken. */
#define LARTVIO_DISPLAY_TAKEN_MASK 0x00000040u
#define LARTVIO_SOURCE_SIGNAL_SHIFT 7 /* The source is awake, has a signal, and has sent a line within the last 32 ticks. */
#define LARTVIO_SOURCE_SIGNAL_MASK 0x00000080u
#define LARTVIO_CAPTURE_SEQUENCE_SHIFT 16 /* Frames that the source has begun while capture was enabled. */
#define LARTVIO_CAPTURE_SEQUENCE_MASK 0x0fff0000u

/* Events. The bits are capture start, capture end, display start, display end. A write acts at once. */
#define LARTVIO_INTERRUPT 0x14u
#define LARTVIO_IRQ_RAISED_SHIFT 0 /* Events since they were last cleared. */
#define LARTVIO_IRQ_RAISED_MASK 0x0000000fu
#define LARTVIO_IRQ_CLEAR_SHIFT 0 /* Clear these events. */
#define LARTVIO_IRQ_CLEAR_MASK 0x0000000fu

/* Which events raise `irq`. A write acts at once. */
#define LARTVIO_INTERRUPT_MASK 0x18u
#define LARTVIO_IRQ_ENABLE_SHIFT 0 /* One bit an event. */
#define LARTVIO_IRQ_ENABLE_MASK 0x0000000fu

/* The open-drain I2C pins. A write acts at once. */
#define LARTVIO_I2C 0x1cu
#define LARTVIO_SCL_LOW_SHIFT 0 /* Pull SCL low. */
#define LARTVIO_SCL_LOW_MASK 0x00000001u
#define LARTVIO_SDA_LOW_SHIFT 1 /* Pull SDA low. */
#define LARTVIO_SDA_LOW_MASK 0x00000002u
#define LARTVIO_SCL_LEVEL_SHIFT 2 /* SCL as it is. */
#define LARTVIO_SCL_LEVEL_MASK 0x00000004u
#define LARTVIO_SDA_LEVEL_SHIFT 3 /* SDA as it is. */
#define LARTVIO_SDA_LEVEL_MASK 0x00000008u

/* DRAM timing on LART. A write acts at once. */
#define LARTVIO_BUS_TIMING 0x20u
#define LARTVIO_SLOW_CLOCK_SHIFT 16 /* Two clocks a word. */
#define LARTVIO_SLOW_CLOCK_MASK 0x00010000u
#define LARTVIO_SLOW_CLOCK_KEY_SHIFT 0 /* 0x5107 gives two clocks a word, for 55.296 MHz. Any other value gives three, which is safe at every clock. */
#define LARTVIO_SLOW_CLOCK_KEY_MASK 0x0000ffffu

/* Free-running time. */
#define LARTVIO_TIME 0x24u
#define LARTVIO_TICKS_SHIFT 0 /* Steps every 1,024 bus clocks. */
#define LARTVIO_TICKS_MASK 0x00ffffffu

/* Progress of the display. */
#define LARTVIO_DISPLAY_STATUS 0x28u
#define LARTVIO_DISPLAY_FAULTS_SHIFT 0 /* What was wrong with the last damaged frame. SIGNAL means that a sync pulse from the encoder was missing, or that a screen's pixel clock stopped. */
#define LARTVIO_DISPLAY_FAULTS_MASK 0x000007ffu
#define LARTVIO_PIXEL_CLOCK_STOPPED_SHIFT 12 /* A screen's pixel clock has stood still for the last 1,024 bus clocks. */
#define LARTVIO_PIXEL_CLOCK_STOPPED_MASK 0x00001000u
#define LARTVIO_DISPLAY_DAMAGED_SHIFT 16 /* Counts damaged frames. */
#define LARTVIO_DISPLAY_DAMAGED_MASK 0x00ff0000u
#define LARTVIO_DISPLAY_FRAMES_SHIFT 24 /* Counts frames begun. */
#define LARTVIO_DISPLAY_FRAMES_MASK 0xff000000u

/* The output raster. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_DISPLAY_TIMING 0x2cu
#define LARTVIO_DISPLAY_STANDARD_SHIFT 0 /* 0 PAL, 1 NTSC, 2 a miniature raster for simulation. */
#define LARTVIO_DISPLAY_STANDARD_MASK 0x00000003u
#define LARTVIO_EMBEDDED_CODES_SHIFT 2 /* 1 sends BT.656 codes to a slave encoder. 0 follows the encoder's HSYNC and VSYNC. */
#define LARTVIO_EMBEDDED_CODES_MASK 0x00000004u
#define LARTVIO_HSYNC_TRIM_SHIFT 4 /* Sends the picture this many clocks earlier after HSYNC; signed. */
#define LARTVIO_HSYNC_TRIM_MASK 0x000000f0u

/* Result of the even capture jobs. */
#define LARTVIO_RESULT0 0x30u
#define LARTVIO_FAULTS0_SHIFT 0 /* Why the frame is damaged; 0 if it is good. */
#define LARTVIO_FAULTS0_MASK 0x000007ffu
#define LARTVIO_ODDITIES0_SHIFT 11 /* What was odd about the frame, but harmless; 0 if it is regular. */
#define LARTVIO_ODDITIES0_MASK 0x00007800u
#define LARTVIO_FIELD0_SHIFT 15 /* F of the first field. */
#define LARTVIO_FIELD0_MASK 0x00008000u
#define LARTVIO_SEQUENCE0_SHIFT 16 /* CAPTURE_SEQUENCE at the first pixel. */
#define LARTVIO_SEQUENCE0_MASK 0x0fff0000u
#define LARTVIO_WRONG_ENDS0_SHIFT 28 /* From AXI4-Stream: what was behind the fault LINE or FIELD. */
#define LARTVIO_WRONG_ENDS0_MASK 0xf0000000u

/* Time of the even capture jobs. */
#define LARTVIO_RESULT0_TIME 0x34u
#define LARTVIO_TICKS0_SHIFT 0 /* TICKS at the first pixel. */
#define LARTVIO_TICKS0_MASK 0x00ffffffu

/* Result of the odd capture jobs. */
#define LARTVIO_RESULT1 0x38u
#define LARTVIO_FAULTS1_SHIFT 0 /* As FAULTS0. */
#define LARTVIO_FAULTS1_MASK 0x000007ffu
#define LARTVIO_ODDITIES1_SHIFT 11 /* As ODDITIES0. */
#define LARTVIO_ODDITIES1_MASK 0x00007800u
#define LARTVIO_FIELD1_SHIFT 15 /* As FIELD0. */
#define LARTVIO_FIELD1_MASK 0x00008000u
#define LARTVIO_SEQUENCE1_SHIFT 16 /* As SEQUENCE0. */
#define LARTVIO_SEQUENCE1_MASK 0x0fff0000u
#define LARTVIO_WRONG_ENDS1_SHIFT 28 /* As WRONG_ENDS0. */
#define LARTVIO_WRONG_ENDS1_MASK 0xf0000000u

/* Time of the odd capture jobs. */
#define LARTVIO_RESULT1_TIME 0x3cu
#define LARTVIO_TICKS1_SHIFT 0 /* As TICKS0. */
#define LARTVIO_TICKS1_MASK 0x00ffffffu

/* Address of the first field's first line. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_START0 0x40u
#define LARTVIO_CAPTURE_START0_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_START0_WORD_MASK 0xfffffffcu

/* Address of the second field's first line. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_START1 0x44u
#define LARTVIO_CAPTURE_START1_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_START1_WORD_MASK 0xfffffffcu

/* First address past the buffer. Nothing is written from here on. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_LIMIT 0x48u
#define LARTVIO_CAPTURE_LIMIT_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_LIMIT_WORD_MASK 0xfffffffcu

/* Bytes from one line of a field to the next, and the high bits of the line counts. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_STRIDE 0x4cu
#define LARTVIO_CAPTURE_STRIDE_WORDS_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_STRIDE_WORDS_MASK 0x00007ffcu
#define LARTVIO_CAPTURE_LINES0_HIGH_SHIFT 16 /* The bits above CAPTURE_LINES0, on a wide side. */
#define LARTVIO_CAPTURE_LINES0_HIGH_MASK 0x00070000u
#define LARTVIO_CAPTURE_LINES1_HIGH_SHIFT 20 /* The bits above CAPTURE_LINES1, on a wide side. */
#define LARTVIO_CAPTURE_LINES1_HIGH_MASK 0x00700000u

/* How much is written. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_EXTENT 0x50u
#define LARTVIO_CAPTURE_LAST_WORD_SHIFT 0 /* Words a line, less one. */
#define LARTVIO_CAPTURE_LAST_WORD_MASK 0x000003ffu
#define LARTVIO_CAPTURE_LAST_WORD_HIGH_SHIFT 10 /* The bits above CAPTURE_LAST_WORD, on a wide side. */
#define LARTVIO_CAPTURE_LAST_WORD_HIGH_MASK 0x00000c00u
#define LARTVIO_CAPTURE_LINES0_SHIFT 12 /* Lines of the first field. */
#define LARTVIO_CAPTURE_LINES0_MASK 0x001ff000u
#define LARTVIO_CAPTURE_LINES1_SHIFT 22 /* Lines of the second field; 0 for a frame of one field. */
#define LARTVIO_CAPTURE_LINES1_MASK 0x7fc00000u

/* Page table, through which the three addresses then go. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_TABLE 0x54u
#define LARTVIO_CAPTURE_PAGED_SHIFT 0 /* Use the table. */
#define LARTVIO_CAPTURE_PAGED_MASK 0x00000001u
#define LARTVIO_CAPTURE_TABLE_WORD_SHIFT 2 /* Its address, in words: a multiple of a power of two that holds the table. */
#define LARTVIO_CAPTURE_TABLE_WORD_MASK 0xfffffffcu

/* Pixel format, field choice, and what to put up with. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_MODE 0x58u
#define LARTVIO_CAPTURE_FORMAT_SHIFT 0 /* Format code. */
#define LARTVIO_CAPTURE_FORMAT_MASK 0x0000000fu
#define LARTVIO_CAPTURE_CONVERT_SHIFT 4 /* Convert from YCbCr to RGB. Set it for the RGB formats, unless the source gives RGB. */
#define LARTVIO_CAPTURE_CONVERT_MASK 0x00000010u
#define LARTVIO_CAPTURE_ANY_FIELD_SHIFT 5 /* Begin with whichever field comes next, not only F = 0. */
#define LARTVIO_CAPTURE_ANY_FIELD_MASK 0x00000020u
#define LARTVIO_CAPTURE_TOLERANT_SHIFT 6 /* Lock as a television does: pair the fields of a signal that has one kind, cut or pad a field that is up to 7 lines off, and ride out dropouts. */
#define LARTVIO_CAPTURE_TOLERANT_MASK 0x00000040u
#define LARTVIO_CAPTURE_KEEP_SHIFT 7 /* Go on after the faults CODE, LINE and FIELD, with each line in its place. The job writes nothing where no line came. */
#define LARTVIO_CAPTURE_KEEP_MASK 0x00000080u
#define LARTVIO_SOURCE_HALF_LINE_SHIFT 8 /* Half a line of a BT.656 source, in eights of its clocks. A kept frame gets a black line for each that lost its codes, unless this is 0. */
#define LARTVIO_SOURCE_HALF_LINE_MASK 0x00007f00u
#define LARTVIO_CAPTURE_BT709_SHIFT 15 /* With CAPTURE_HAS_BT709: YCbCr is BT.709, not BT.601. */
#define LARTVIO_CAPTURE_BT709_MASK 0x00008000u

/* The raster to expect. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_SOURCE 0x5cu
#define LARTVIO_SOURCE_LAST_PIXEL_SHIFT 0 /* Pixels a line, less one. */
#define LARTVIO_SOURCE_LAST_PIXEL_MASK 0x000003ffu
#define LARTVIO_SOURCE_LAST_PIXEL_HIGH_SHIFT 10 /* The bits above SOURCE_LAST_PIXEL, on a wide side. */
#define LARTVIO_SOURCE_LAST_PIXEL_HIGH_MASK 0x00000c00u
#define LARTVIO_SOURCE_LINES_SHIFT 16 /* Picture lines a field. */
#define LARTVIO_SOURCE_LINES_MASK 0x01ff0000u
#define LARTVIO_SOURCE_LINES_HIGH_SHIFT 25 /* The bits above SOURCE_LINES, on a wide side. */
#define LARTVIO_SOURCE_LINES_HIGH_MASK 0x0e000000u
#define LARTVIO_SOURCE_525_SHIFT 31 /* Count to line 23 instead of trusting V, as 525-line sources need. */
#define LARTVIO_SOURCE_525_MASK 0x80000000u

/* The window's columns. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_COLUMNS 0x60u
#define LARTVIO_CROP_LEFT_SHIFT 0 /* First pixel. */
#define LARTVIO_CROP_LEFT_MASK 0x000003ffu
#define LARTVIO_CROP_LEFT_HIGH_SHIFT 10 /* The bits above CROP_LEFT, on a wide side. */
#define LARTVIO_CROP_LEFT_HIGH_MASK 0x00000c00u
#define LARTVIO_CROP_RIGHT_SHIFT 16 /* Last pixel. */
#define LARTVIO_CROP_RIGHT_MASK 0x03ff0000u
#define LARTVIO_CROP_RIGHT_HIGH_SHIFT 26 /* The bits above CROP_RIGHT, on a wide side. */
#define LARTVIO_CROP_RIGHT_HIGH_MASK 0x0c000000u

/* The window's lines in a field, of which CAPTURE_LINES0 are chosen evenly. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_ROWS 0x64u
#define LARTVIO_CROP_TOP_SHIFT 0 /* First line. */
#define LARTVIO_CROP_TOP_MASK 0x000001ffu
#define LARTVIO_CROP_TOP_HIGH_SHIFT 9 /* The bits above CROP_TOP, on a wide side. */
#define LARTVIO_CROP_TOP_HIGH_MASK 0x00000e00u
#define LARTVIO_CROP_LINES_SHIFT 16 /* Lines. */
#define LARTVIO_CROP_LINES_MASK 0x01ff0000u
#define LARTVIO_CROP_LINES_HIGH_SHIFT 25 /* The bits above CROP_LINES, on a wide side. */
#define LARTVIO_CROP_LINES_HIGH_MASK 0x0e000000u

/* Horizontal scale: window width = width x (whole + 1) + remainder. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_SCALE 0x68u
#define LARTVIO_SCALE_WIDTH_SHIFT 0 /* Pixels a line after scaling. */
#define LARTVIO_SCALE_WIDTH_MASK 0x000003ffu
#define LARTVIO_SCALE_WIDTH_HIGH_SHIFT 10 /* The bits above SCALE_WIDTH, on a wide side. */
#define LARTVIO_SCALE_WIDTH_HIGH_MASK 0x00000c00u
#define LARTVIO_SCALE_WHOLE_SHIFT 12 /* Source pixels to each, rounded down, less one. */
#define LARTVIO_SCALE_WHOLE_MASK 0x00007000u
#define LARTVIO_SCALE_REMAINDER_SHIFT 16 /* Source pixels left over. */
#define LARTVIO_SCALE_REMAINDER_MASK 0x03ff0000u
#define LARTVIO_SCALE_REMAINDER_HIGH_SHIFT 26 /* The bits above SCALE_REMAINDER, on a wide side. */
#define LARTVIO_SCALE_REMAINDER_HIGH_MASK 0x0c000000u

/* What the source's samples are. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_SOURCE_MODE 0x6cu
#define LARTVIO_SOURCE_RAW_SHIFT 0 /* Keep 16 bits of an analogue sample, or pass each two camera bytes as one pixel. */
#define LARTVIO_SOURCE_RAW_MASK 0x00000001u
#define LARTVIO_SOURCE_RGB565_SHIFT 1 /* The camera sends RGB565. */
#define LARTVIO_SOURCE_RGB565_MASK 0x00000002u
#define LARTVIO_HREF_LOW_SHIFT 2 /* The camera's HREF is active low. */
#define LARTVIO_HREF_LOW_MASK 0x00000004u
#define LARTVIO_VSYNC_LOW_SHIFT 3 /* The camera's VSYNC is active low. */
#define LARTVIO_VSYNC_LOW_MASK 0x00000008u
#define LARTVIO_SOURCE_KEEP_RGB_SHIFT 4 /* The RGB or AXI4-Stream source passes its pixels on unchanged, not as YCbCr. Set it for the RGB formats. */
#define LARTVIO_SOURCE_KEEP_RGB_MASK 0x00000010u

/* Where an analogue source samples. Pixels a line are in CAPTURE_SOURCE. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_ANALOGUE_TIMING 0x70u
#define LARTVIO_BACK_PORCH_SHIFT 0 /* Clocks from line sync's leading edge, as the logic sees it, to the first pixel. */
#define LARTVIO_BACK_PORCH_MASK 0x000007ffu
#define LARTVIO_SKIP_LINES_SHIFT 16 /* Line syncs to pass over after vertical sync; one more in the second field. */
#define LARTVIO_SKIP_LINES_MASK 0x00ff0000u
#define LARTVIO_PIXEL_WAIT_SHIFT 24 /* Clocks between pixels. 1 gives 13.5 MHz. */
#define LARTVIO_PIXEL_WAIT_MASK 0x0f000000u

/* An analogue pixel is sample x gain + offset, saturating at 0 and 65,535. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_ANALOGUE_LEVELS 0x74u
#define LARTVIO_LEVEL_OFFSET_SHIFT 0 /* Signed. */
#define LARTVIO_LEVEL_OFFSET_MASK 0x0000ffffu
#define LARTVIO_LEVEL_GAIN_SHIFT 16 /* In quarters. Videc has bits 5:2 only: a whole number up to 15. */
#define LARTVIO_LEVEL_GAIN_MASK 0x00ff0000u
#define LARTVIO_LEVEL_AUTOMATIC_SHIFT 24 /* On the composite sources: first scale the signal so that its sync pulses have the standard's height. */
#define LARTVIO_LEVEL_AUTOMATIC_MASK 0x01000000u

/* The camera's master clock. A write acts at once. */
#define LARTVIO_CAMERA_CLOCK 0x78u
#define LARTVIO_XCLK_STEP_SHIFT 0 /* Its frequency, in 65,536ths of the bus clock. The core takes the nearest even division, so that the clock is high for half of every period. */
#define LARTVIO_XCLK_STEP_MASK 0x00007fffu

/* For a source of the user's own. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_OWN_SOURCE 0x7cu
#define LARTVIO_OWN_SOURCE_SETTINGS_SHIFT 0 /* Whatever its logic makes of it. */
#define LARTVIO_OWN_SOURCE_SETTINGS_MASK 0xffffffffu

/* Address of the first field's first line. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_START0 0x80u
#define LARTVIO_DISPLAY_START0_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_START0_WORD_MASK 0xfffffffcu

/* Address of the second field's first line. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_START1 0x84u
#define LARTVIO_DISPLAY_START1_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_START1_WORD_MASK 0xfffffffcu

/* First address past the buffer. Nothing is read from here on. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_LIMIT 0x88u
#define LARTVIO_DISPLAY_LIMIT_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_LIMIT_WORD_MASK 0xfffffffcu

/* Bytes from one line of a field to the next, and the high bits of the line counts. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_STRIDE 0x8cu
#define LARTVIO_DISPLAY_STRIDE_WORDS_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_STRIDE_WORDS_MASK 0x00007ffcu
#define LARTVIO_DISPLAY_LINES0_HIGH_SHIFT 16 /* The bits above DISPLAY_LINES0, on a wide side. */
#define LARTVIO_DISPLAY_LINES0_HIGH_MASK 0x00070000u
#define LARTVIO_DISPLAY_LINES1_HIGH_SHIFT 20 /* The bits above DISPLAY_LINES1, on a wide side. */
#define LARTVIO_DISPLAY_LINES1_HIGH_MASK 0x00700000u

/* How much is read. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_EXTENT 0x90u
#define LARTVIO_DISPLAY_LAST_WORD_SHIFT 0 /* Words a line, less one. */
#define LARTVIO_DISPLAY_LAST_WORD_MASK 0x000003ffu
#define LARTVIO_DISPLAY_LAST_WORD_HIGH_SHIFT 10 /* The bits above DISPLAY_LAST_WORD, on a wide side. */
#define LARTVIO_DISPLAY_LAST_WORD_HIGH_MASK 0x00000c00u
#define LARTVIO_DISPLAY_LINES0_SHIFT 12 /* Lines of the first field. */
#define LARTVIO_DISPLAY_LINES0_MASK 0x001ff000u
#define LARTVIO_DISPLAY_LINES1_SHIFT 22 /* Lines of the second field. */
#define LARTVIO_DISPLAY_LINES1_MASK 0x7fc00000u

/* Page table, through which the three addresses then go. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_TABLE 0x94u
#define LARTVIO_DISPLAY_PAGED_SHIFT 0 /* Use the table. */
#define LARTVIO_DISPLAY_PAGED_MASK 0x00000001u
#define LARTVIO_DISPLAY_TABLE_WORD_SHIFT 2 /* Its address, in words: a multiple of a power of two that holds the table. */
#define LARTVIO_DISPLAY_TABLE_WORD_MASK 0xfffffffcu

/* Pixel format. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_MODE 0x98u
#define LARTVIO_DISPLAY_FORMAT_SHIFT 0 /* Format code. */
#define LARTVIO_DISPLAY_FORMAT_MASK 0x0000000fu
#define LARTVIO_DISPLAY_CONVERT_SHIFT 4 /* Convert to the colours that the sink takes: from RGB to YCbCr, or with SINK_TAKES_RGB the other way. */
#define LARTVIO_DISPLAY_CONVERT_MASK 0x00000010u
#define LARTVIO_DISPLAY_DOUBLE_SHIFT 5 /* Show each pixel twice. */
#define LARTVIO_DISPLAY_DOUBLE_MASK 0x00000020u
#define LARTVIO_DISPLAY_SKIP_SHIFT 6 /* Bytes to pass over at the start of each line. */
#define LARTVIO_DISPLAY_SKIP_MASK 0x000000c0u
#define LARTVIO_DISPLAY_BT709_SHIFT 8 /* With DISPLAY_HAS_BT709: YCbCr is BT.709, not BT.601. */
#define LARTVIO_DISPLAY_BT709_MASK 0x00000100u

/* Where the picture lies across the raster. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_COLUMNS 0x9cu
#define LARTVIO_PICTURE_LEFT_SHIFT 0 /* First pixel. */
#define LARTVIO_PICTURE_LEFT_MASK 0x000003ffu
#define LARTVIO_PICTURE_LEFT_HIGH_SHIFT 10 /* The bits above PICTURE_LEFT, on a wide side. */
#define LARTVIO_PICTURE_LEFT_HIGH_MASK 0x00000c00u
#define LARTVIO_PICTURE_RIGHT_SHIFT 16 /* First pixel past it. */
#define LARTVIO_PICTURE_RIGHT_MASK 0x03ff0000u
#define LARTVIO_PICTURE_RIGHT_HIGH_SHIFT 26 /* The bits above PICTURE_RIGHT, on a wide side. */
#define LARTVIO_PICTURE_RIGHT_HIGH_MASK 0x0c000000u

/* Where the picture lies down the woven frame. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_ROWS 0xa0u
#define LARTVIO_PICTURE_TOP_SHIFT 0 /* First line. */
#define LARTVIO_PICTURE_TOP_MASK 0x000003ffu
#define LARTVIO_PICTURE_TOP_HIGH_SHIFT 10 /* The bits above PICTURE_TOP, on a wide side. */
#define LARTVIO_PICTURE_TOP_HIGH_MASK 0x00000c00u
#define LARTVIO_PICTURE_BOTTOM_SHIFT 16 /* First line past it. 0 blanks the picture. */
#define LARTVIO_PICTURE_BOTTOM_MASK 0x03ff0000u
#define LARTVIO_PICTURE_BOTTOM_HIGH_SHIFT 26 /* The bits above PICTURE_BOTTOM, on a wide side. */
#define LARTVIO_PICTURE_BOTTOM_HIGH_MASK 0x0c000000u

/* Border colour. With SINK_TAKES_RGB the three are R, G and B. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_BORDER 0xa4u
#define LARTVIO_BORDER_Y_SHIFT 0 /* Y. */
#define LARTVIO_BORDER_Y_MASK 0x000000ffu
#define LARTVIO_BORDER_CB_SHIFT 8 /* Cb. */
#define LARTVIO_BORDER_CB_MASK 0x0000ff00u
#define LARTVIO_BORDER_CR_SHIFT 16 /* Cr. */
#define LARTVIO_BORDER_CR_MASK 0x00ff0000u

/* For a sink of the user's own. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_OWN_SINK 0xa8u
#define LARTVIO_OWN_SINK_SETTINGS_SHIFT 0 /* Whatever its logic makes of it. */
#define LARTVIO_OWN_SINK_SETTINGS_MASK 0xffffffffu

/* What the enlarger spreads over the picture's place. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_ENLARGE_SOURCE 0xacu
#define LARTVIO_ENLARGE_WIDTH_SHIFT 0 /* Pixels a line in memory. */
#define LARTVIO_ENLARGE_WIDTH_MASK 0x00000fffu
#define LARTVIO_ENLARGE_LAST_LINE_SHIFT 16 /* Lines in memory, less one. */
#define LARTVIO_ENLARGE_LAST_LINE_MASK 0x07ff0000u
#define LARTVIO_SMOOTH_ACROSS_SHIFT 28 /* Blend neighbouring pixels; otherwise repeat them. */
#define LARTVIO_SMOOTH_ACROSS_MASK 0x10000000u
#define LARTVIO_SMOOTH_DOWN_SHIFT 29 /* The same for lines. */
#define LARTVIO_SMOOTH_DOWN_MASK 0x20000000u
#define LARTVIO_ENLARGE_ON_SHIFT 31 /* Use the enlarger. */
#define LARTVIO_ENLARGE_ON_MASK 0x80000000u

/* More of what this design holds. A core from before this register reads 0. */
#define LARTVIO_PARTS 0xb0u
#define LARTVIO_SINK_KIND_SHIFT 0 /* With HAS_DISPLAY: 0 ADV7171, 1 RGB, 2 LVDS, 3 DVI, 4 AXI4-Stream, 5 SSD1963, 6 SSD1289, 7 MD050SD, 14 one of the user's own. */
#define LARTVIO_SINK_KIND_MASK 0x0000000fu
#define LARTVIO_SINK_IS_PROGRESSIVE_SHIFT 4 /* Each frame is one field, read by DISPLAY_START0 and DISPLAY_LINES0. */
#define LARTVIO_SINK_IS_PROGRESSIVE_MASK 0x00000010u
#define LARTVIO_SINK_TAKES_RGB_SHIFT 5 /* It takes RGB, not YCbCr. */
#define LARTVIO_SINK_TAKES_RGB_MASK 0x00000020u
#define LARTVIO_SINK_CAN_WAIT_SHIFT 6 /* It waits for slow memory, so its frames never run dry. */
#define LARTVIO_SINK_CAN_WAIT_MASK 0x00000040u
#define LARTVIO_DISPLAY_HAS_BT709_SHIFT 7 /* The display takes HD, and has that matrix too. */
#define LARTVIO_DISPLAY_HAS_BT709_MASK 0x00000080u
#define LARTVIO_DISPLAY_IS_WIDE_SHIFT 8 /* The display's _HIGH fields are built, for up to 2048x2048. */
#define LARTVIO_DISPLAY_IS_WIDE_MASK 0x00000100u
#define LARTVIO_DISPLAY_IS_FULL_RATE_SHIFT 9 /* It can give a pixel on every clock, not only on every second. */
#define LARTVIO_DISPLAY_IS_FULL_RATE_MASK 0x00000200u
#define LARTVIO_HAS_KEY_SHIFT 10 /* The display can show video where its picture holds a key colour. */
#define LARTVIO_HAS_KEY_MASK 0x00000400u
#define LARTVIO_HAS_ADJUSTER_SHIFT 11 /* The display's converter is the MATRIX registers', and every pixel passes it. */
#define LARTVIO_HAS_ADJUSTER_MASK 0x00000800u
#define LARTVIO_SOURCE_IS_PROGRESSIVE_SHIFT 12 /* Each frame is one field, with F = 0. */
#define LARTVIO_SOURCE_IS_PROGRESSIVE_MASK 0x00001000u
#define LARTVIO_HAS_STATISTICS_SHIFT 13 /* Capture sums colours and focus over a grid of blocks. */
#define LARTVIO_HAS_STATISTICS_MASK 0x00002000u
#define LARTVIO_CAPTURE_IS_WIDE_SHIFT 16 /* Capture's _HIGH fields are built, for up to 2048x2048. */
#define LARTVIO_CAPTURE_IS_WIDE_MASK 0x00010000u
#define LARTVIO_CAPTURE_IS_FULL_RATE_SHIFT 17 /* It can take a pixel on every clock. */
#define LARTVIO_CAPTURE_IS_FULL_RATE_MASK 0x00020000u
#define LARTVIO_CAPTURE_HAS_BT709_SHIFT 18 /* Capture takes HD, and has that matrix too. */
#define LARTVIO_CAPTURE_HAS_BT709_MASK 0x00040000u
#define LARTVIO_STAGE_COUNT_SHIFT 20 /* Pixel stages after the scaler. */
#define LARTVIO_STAGE_COUNT_MASK 0x00f00000u
#define LARTVIO_ENLARGER_WIDTH_LOG2_SHIFT 24 /* The enlarger takes lines of 2 to this power pixels; 0 without one. */
#define LARTVIO_ENLARGER_WIDTH_LOG2_MASK 0x0f000000u
#define LARTVIO_EDGE_ROUNDS_SHIFT 28 /* Rounds of smoothing before edges are found. */
#define LARTVIO_EDGE_ROUNDS_MASK 0x70000000u

/* The enlarger's way along a line, in 65,536ths of a pixel in memory. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_ENLARGE_ACROSS 0xb4u
#define LARTVIO_STEP_ACROSS_SHIFT 0 /* From one screen pixel to the next, less one. */
#define LARTVIO_STEP_ACROSS_MASK 0x0000ffffu
#define LARTVIO_PHASE_ACROSS_SHIFT 16 /* How far the first screen pixel lies before pixel 0. */
#define LARTVIO_PHASE_ACROSS_MASK 0xffff0000u

/* The enlarger's way down the picture, in 65,536ths of a line in memory. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_ENLARGE_DOWN 0xb8u
#define LARTVIO_STEP_DOWN_SHIFT 0 /* From one screen line to the next, less one. */
#define LARTVIO_STEP_DOWN_MASK 0x0000ffffu
#define LARTVIO_PHASE_DOWN_SHIFT 16 /* Half of how far the first screen line lies above FIRST_LINE. */
#define LARTVIO_PHASE_DOWN_MASK 0x7fff0000u
#define LARTVIO_FIRST_LINE_SHIFT 31 /* 0 or 1. */
#define LARTVIO_FIRST_LINE_MASK 0x80000000u

/* A screen's line, in clocks counted from its first pixel. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_COLUMNS 0xbcu
#define LARTVIO_LAST_PIXEL_SHIFT 0 /* The last of the picture. */
#define LARTVIO_LAST_PIXEL_MASK 0x00000fffu
#define LARTVIO_LAST_COLUMN_SHIFT 16 /* The last of all. */
#define LARTVIO_LAST_COLUMN_MASK 0x0fff0000u

/* Its HSYNC, counted likewise. The next row begins with it. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_HSYNC 0xc0u
#define LARTVIO_BEFORE_HSYNC_SHIFT 0 /* The last of the front porch. */
#define LARTVIO_BEFORE_HSYNC_MASK 0x00000fffu
#define LARTVIO_LAST_HSYNC_SHIFT 16 /* The last of the pulse. */
#define LARTVIO_LAST_HSYNC_MASK 0x0fff0000u

/* A screen's frame, in rows counted from the picture's first. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_ROWS 0xc4u
#define LARTVIO_LAST_LINE_SHIFT 0 /* The last of the picture. */
#define LARTVIO_LAST_LINE_MASK 0x00000fffu
#define LARTVIO_LAST_ROW_SHIFT 16 /* The last of all. */
#define LARTVIO_LAST_ROW_MASK 0x0fff0000u

/* Its VSYNC, counted likewise. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_VSYNC 0xc8u
#define LARTVIO_BEFORE_VSYNC_SHIFT 0 /* The last of the front porch. */
#define LARTVIO_BEFORE_VSYNC_MASK 0x00000fffu
#define LARTVIO_LAST_VSYNC_SHIFT 16 /* The last of the pulse. */
#define LARTVIO_LAST_VSYNC_MASK 0x0fff0000u

/* The rest of a screen's settings. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_MODE 0xccu
#define LARTVIO_BEFORE_FETCH_SHIFT 0 /* After this row, a new job is taken and memory is read. From LAST_LINE + 2 to LAST_ROW - 1. */
#define LARTVIO_BEFORE_FETCH_MASK 0x00000fffu
#define LARTVIO_HSYNC_HIGH_SHIFT 16 /* HSYNC is active high. */
#define LARTVIO_HSYNC_HIGH_MASK 0x00010000u
#define LARTVIO_VSYNC_HIGH_SHIFT 17 /* VSYNC is active high. */
#define LARTVIO_VSYNC_HIGH_MASK 0x00020000u
#define LARTVIO_PANEL_18_BITS_SHIFT 18 /* Six bits a colour: the top six of the RGB sink's pins, or three LVDS lanes. */
#define LARTVIO_PANEL_18_BITS_MASK 0x00040000u
#define LARTVIO_PANEL_DITHER_SHIFT 19 /* With PANEL_18_BITS, make the levels between from a 2x2 pattern. */
#define LARTVIO_PANEL_DITHER_MASK 0x00080000u
#define LARTVIO_PANEL_JEIDA_SHIFT 20 /* JEIDA's order of bits on four LVDS lanes, not VESA's. */
#define LARTVIO_PANEL_JEIDA_MASK 0x00100000u
#define LARTVIO_PANEL_FALLING_EDGE_SHIFT 21 /* The RGB panel samples as its clock falls, not as it rises. */
#define LARTVIO_PANEL_FALLING_EDGE_MASK 0x00200000u
#define LARTVIO_PANEL_DE_LOW_SHIFT 22 /* The RGB panel's DE is active low. */
#define LARTVIO_PANEL_DE_LOW_MASK 0x00400000u

/* A panel's backlight PWM. Its period is 256 steps. A write acts at once. */
#define LARTVIO_BACKLIGHT 0xd0u
#define LARTVIO_BACKLIGHT_LEVEL_SHIFT 0 /* Steps for which it is high, up to 256. */
#define LARTVIO_BACKLIGHT_LEVEL_MASK 0x000001ffu
#define LARTVIO_BACKLIGHT_STEP_SHIFT 16 /* Bus clocks a step, less one. */
#define LARTVIO_BACKLIGHT_STEP_MASK 0xffff0000u

/* A monitor's open-drain DDC pins, and its hot plug pin. A write acts at once. */
#define LARTVIO_DDC 0xd4u
#define LARTVIO_DDC_SCL_LOW_SHIFT 0 /* Pull SCL low. */
#define LARTVIO_DDC_SCL_LOW_MASK 0x00000001u
#define LARTVIO_DDC_SDA_LOW_SHIFT 1 /* Pull SDA low. */
#define LARTVIO_DDC_SDA_LOW_MASK 0x00000002u
#define LARTVIO_DDC_SCL_LEVEL_SHIFT 2 /* SCL as it is. */
#define LARTVIO_DDC_SCL_LEVEL_MASK 0x00000004u
#define LARTVIO_DDC_SDA_LEVEL_SHIFT 3 /* SDA as it is. */
#define LARTVIO_DDC_SDA_LEVEL_MASK 0x00000008u
#define LARTVIO_HOT_PLUG_SHIFT 4 /* `hot_plug`, once it has been steady for 1,024 bus clocks. */
#define LARTVIO_HOT_PLUG_MASK 0x00000010u
#define LARTVIO_PLUG_COUNT_SHIFT 8 /* Counts the times that HOT_PLUG has risen. */
#define LARTVIO_PLUG_COUNT_MASK 0x00000f00u

/* Writes one of the 256 bytes that the RGB source serves. A write acts at once. */
#define LARTVIO_EDID 0xd8u
#define LARTVIO_EDID_BYTE_SHIFT 0 /* Its value. */
#define LARTVIO_EDID_BYTE_MASK 0x000000ffu
#define LARTVIO_EDID_ADDRESS_SHIFT 8 /* Its place. */
#define LARTVIO_EDID_ADDRESS_MASK 0x0000ff00u
#define LARTVIO_EDID_WRITE_SHIFT 16 /* Write it. */
#define LARTVIO_EDID_WRITE_MASK 0x00010000u

/* The RGB source's last frame, as measured. Clocks and lines count from 0 at a sync pulse's leading edge. A write acts at once. */
#define LARTVIO_RECEIVER 0xdcu
#define LARTVIO_MEASURE_CHOICE_SHIFT 24 /* What MEASURE shows. 0: the last clock of HSYNC, and from bit 12 the last before the picture. 1: the picture's last, and the line's. 2 and 3: the same for lines. 4: bus clocks a frame. */
#define LARTVIO_MEASURE_CHOICE_MASK 0x07000000u
#define LARTVIO_MEASURE_SHIFT 0 /* The chosen figures. */
#define LARTVIO_MEASURE_MASK 0x00ffffffu
#define LARTVIO_MEASURE_COUNT_SHIFT 28 /* Counts frames measured. */
#define LARTVIO_MEASURE_COUNT_MASK 0x30000000u
#define LARTVIO_FOUND_HSYNC_HIGH_SHIFT 30 /* HSYNC was active high. */
#define LARTVIO_FOUND_HSYNC_HIGH_MASK 0x40000000u
#define LARTVIO_FOUND_VSYNC_HIGH_SHIFT 31 /* VSYNC was active high. */
#define LARTVIO_FOUND_VSYNC_HIGH_MASK 0x80000000u

/* A write of the host's own to an 8080 panel. It waits for an update that is under way. A write acts at once. */
#define LARTVIO_LCD_WRITE 0xe0u
#define LARTVIO_LCD_WRITING_SHIFT 24 /* The last one is not over. Wait for this to clear before the next. */
#define LARTVIO_LCD_WRITING_MASK 0x01000000u
#define LARTVIO_LCD_STALE_SHIFT 25 /* What the panel holds is unknown, until a whole frame has been sent: after waking, a fault or LCD_REFRESH. */
#define LARTVIO_LCD_STALE_MASK 0x02000000u
#define LARTVIO_LCD_UPDATING_SHIFT 26 /* An update is under way. */
#define LARTVIO_LCD_UPDATING_MASK 0x04000000u
#define LARTVIO_LCD_WORD_SHIFT 0 /* For `lcd_data`. */
#define LARTVIO_LCD_WORD_MASK 0x0000ffffu
#define LARTVIO_LCD_IS_DATA_SHIFT 16 /* Data, not a command. */
#define LARTVIO_LCD_IS_DATA_MASK 0x00010000u
#define LARTVIO_LCD_SEND_SHIFT 17 /* Write it. */
#define LARTVIO_LCD_SEND_MASK 0x00020000u

/* An 8080 panel's writes and frames. Its size is LAST_PIXEL and LAST_LINE. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_LCD_TIMING 0xe4u
#define LARTVIO_LCD_STROBE_CLOCKS_SHIFT 0 /* Bus clocks for which `lcd_wr_n` is low, less one. */
#define LARTVIO_LCD_STROBE_CLOCKS_MASK 0x0000007fu
#define LARTVIO_LCD_REST_CLOCKS_SHIFT 8 /* Bus clocks for which it is high, less two. */
#define LARTVIO_LCD_REST_CLOCKS_MASK 0x00007f00u
#define LARTVIO_LCD_TURNED_SHIFT 15 /* The SSD1289 lies on its side, so a line is one of its columns. */
#define LARTVIO_LCD_TURNED_MASK 0x00008000u
#define LARTVIO_LCD_PERIOD_SHIFT 16 /* The least time from one frame to the next, in steps of TICKS. */
#define LARTVIO_LCD_PERIOD_MASK 0xffff0000u

/* Memory in which the core keeps what an 8080 panel holds. A line takes 1 KiB, or 2 if it has over 512 pixels. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_LCD_SHADOW 0xe8u
#define LARTVIO_LCD_SHADOW_KIB_SHIFT 0 /* Its length. Nothing is read or written beyond. */
#define LARTVIO_LCD_SHADOW_KIB_MASK 0x000003ffu
#define LARTVIO_LCD_SHADOW_START_SHIFT 10 /* Its address, in KiB. */
#define LARTVIO_LCD_SHADOW_START_MASK 0xfffffc00u

/* For an 8080 panel: the lines of the screen in which this job may differ from the one before. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CHANGES 0xecu
#define LARTVIO_CHANGED_FIRST_SHIFT 0 /* The first. */
#define LARTVIO_CHANGED_FIRST_MASK 0x000001ffu
#define LARTVIO_CHANGED_LAST_SHIFT 16 /* The last. If it lies before the first, there are none. */
#define LARTVIO_CHANGED_LAST_MASK 0x01ff0000u
#define LARTVIO_CHANGES_NAMED_SHIFT 31 /* Compare these lines, once, and read nothing else. Otherwise every line is compared in every frame. */
#define LARTVIO_CHANGES_NAMED_MASK 0x80000000u

/* Statistics: the block that SUMS_BLOCK chooses. */
#define LARTVIO_SUMS_RED_GREEN 0xf0u
#define LARTVIO_SUM_RED_SHIFT 0 /* Red. */
#define LARTVIO_SUM_RED_MASK 0x0000ffffu
#define LARTVIO_SUM_GREEN_SHIFT 16 /* Green. */
#define LARTVIO_SUM_GREEN_MASK 0xffff0000u

/* The rest of that block. */
#define LARTVIO_SUMS_BLUE_FOCUS 0xf4u
#define LARTVIO_SUM_BLUE_SHIFT 0 /* Blue. */
#define LARTVIO_SUM_BLUE_MASK 0x0000ffffu
#define LARTVIO_SUM_FOCUS_SHIFT 16 /* The differences within pairs of greens. */
#define LARTVIO_SUM_FOCUS_MASK 0xffff0000u

/* What the registers beside it stand for. A write acts at once. */
#define LARTVIO_CHOICE 0xf8u
#define LARTVIO_FURTHER_INDEX_SHIFT 2 /* Bits 7:2 of a further register's offset. */
#define LARTVIO_FURTHER_INDEX_MASK 0x000000fcu
#define LARTVIO_SUMS_BLOCK_SHIFT 8 /* Eight times a block's row, plus its column. */
#define LARTVIO_SUMS_BLOCK_MASK 0x00007f00u
#define LARTVIO_SUMS_RESULT_SHIFT 15 /* The sums of the job that has this result. They last as long as it does. */
#define LARTVIO_SUMS_RESULT_MASK 0x00008000u

/* Writes the further register that FURTHER_INDEX chooses. A write acts at once. */
#define LARTVIO_FURTHER 0xfcu
#define LARTVIO_FURTHER_WORD_SHIFT 0 /* Its value. */
#define LARTVIO_FURTHER_WORD_MASK 0xffffffffu

/* Address of the first field's first line of Cb, or of both in `nv12`. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_CB_START0 0x100u
#define LARTVIO_CAPTURE_CB_START0_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_CB_START0_WORD_MASK 0xfffffffcu

/* The same for the second field. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_CB_START1 0x104u
#define LARTVIO_CAPTURE_CB_START1_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_CB_START1_WORD_MASK 0xfffffffcu

/* First address past that plane. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_CB_LIMIT 0x108u
#define LARTVIO_CAPTURE_CB_LIMIT_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_CB_LIMIT_WORD_MASK 0xfffffffcu

/* Address of the first field's first line of Cr. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_CR_START0 0x10cu
#define LARTVIO_CAPTURE_CR_START0_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_CR_START0_WORD_MASK 0xfffffffcu

/* The same for the second field. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_CR_START1 0x110u
#define LARTVIO_CAPTURE_CR_START1_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_CR_START1_WORD_MASK 0xfffffffcu

/* First address past that plane. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_CR_LIMIT 0x114u
#define LARTVIO_CAPTURE_CR_LIMIT_WORD_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_CR_LIMIT_WORD_MASK 0xfffffffcu

/* Bytes from one chroma line of a field to the next. With planes, CAPTURE_LAST_WORD counts pairs of pixels, and CAPTURE_LIMIT is Y's. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_CHROMA_STRIDE 0x118u
#define LARTVIO_CAPTURE_CHROMA_STRIDE_WORDS_SHIFT 2 /* In words. */
#define LARTVIO_CAPTURE_CHROMA_STRIDE_WORDS_MASK 0x00007ffcu

/* For the format `edges`. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_EDGES 0x120u
#define LARTVIO_EDGE_THRESHOLD_SHIFT 0 /* An edge is a difference in Y of more than this. */
#define LARTVIO_EDGE_THRESHOLD_MASK 0x000000ffu
#define LARTVIO_EDGE_FILTER_SHIFT 8 /* 0 keeps all edges; 1 drops those that touch no other; 2 drops a pixel's sides if they touch no other. */
#define LARTVIO_EDGE_FILTER_MASK 0x00000300u
#define LARTVIO_EDGE_PULL_SHIFT 12 /* In smoothing, how hard a node is held to its pixel: 1 to 4. 0 leaves the picture as it is. */
#define LARTVIO_EDGE_PULL_MASK 0x00007000u

/* Eight columns of blocks, from the corner of the frame in memory. Two bytes of a mosaic are one pixel. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_STATISTICS_GRID 0x124u
#define LARTVIO_BLOCK_LAST_PIXEL_SHIFT 0 /* Pixels across a block, less one. */
#define LARTVIO_BLOCK_LAST_PIXEL_MASK 0x0000003fu
#define LARTVIO_PITCH_LAST_PIXEL_SHIFT 8 /* From one block to the next, less one. */
#define LARTVIO_PITCH_LAST_PIXEL_MASK 0x0000ff00u
#define LARTVIO_BLOCK_LAST_LINE_SHIFT 16 /* A field's lines in a block, less one. */
#define LARTVIO_BLOCK_LAST_LINE_MASK 0x003f0000u
#define LARTVIO_PITCH_LAST_LINE_SHIFT 23 /* From one block to the next, less one. */
#define LARTVIO_PITCH_LAST_LINE_MASK 0xff800000u

/* What is summed. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_STATISTICS_MODE 0x128u
#define LARTVIO_SUMS_OF_MOSAIC_SHIFT 0 /* The pixels are a Bayer mosaic. */
#define LARTVIO_SUMS_OF_MOSAIC_MASK 0x00000001u
#define LARTVIO_MOSAIC_PHASE_SHIFT 1 /* Its first two bytes: 0 BG, 1 GB, 2 GR, 3 RG. */
#define LARTVIO_MOSAIC_PHASE_MASK 0x00000006u
#define LARTVIO_SUMS_CONVERT_SHIFT 3 /* They are YCbCr, and are summed as RGB. */
#define LARTVIO_SUMS_CONVERT_MASK 0x00000008u
#define LARTVIO_FOCUS_SPREAD_SHIFT 4 /* Greens between those of a pair, up to 2. */
#define LARTVIO_FOCUS_SPREAD_MASK 0x00000030u
#define LARTVIO_SUMS_DOUBLE_SHIFT 6 /* Twelve rows of blocks, not six, and sums of twice the scale. */
#define LARTVIO_SUMS_DOUBLE_MASK 0x00000040u

/* For keyed video. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_AGAIN 0x12cu
#define LARTVIO_CAPTURE_REPEAT_SHIFT 0 /* The job queues itself again each time that it is taken, until CAPTURE_ENABLE is cleared. */
#define LARTVIO_CAPTURE_REPEAT_MASK 0x00000001u

/* For the composite source in colour. Each is signed, acts at once, and changes nothing at 0. A write acts at once. */
#define LARTVIO_COLOUR_CONTROLS 0x130u
#define LARTVIO_COLOUR_BRIGHTNESS_SHIFT 0 /* Added to Y. */
#define LARTVIO_COLOUR_BRIGHTNESS_MASK 0x000000ffu
#define LARTVIO_COLOUR_CONTRAST_SHIFT 8 /* Added to the gain of Y about mid-grey, in 128ths. */
#define LARTVIO_COLOUR_CONTRAST_MASK 0x0000ff00u
#define LARTVIO_COLOUR_SATURATION_SHIFT 16 /* Added to that of chroma, in 64ths. */
#define LARTVIO_COLOUR_SATURATION_MASK 0x007f0000u
#define LARTVIO_COLOUR_HUE_SHIFT 24 /* Turns chroma from U towards V, in 256ths of a turn. */
#define LARTVIO_COLOUR_HUE_MASK 0xff000000u

/* Address of the first field's first line of Cb, or of both in `nv12`. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CB_START0 0x140u
#define LARTVIO_DISPLAY_CB_START0_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_CB_START0_WORD_MASK 0xfffffffcu

/* The same for the second field. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CB_START1 0x144u
#define LARTVIO_DISPLAY_CB_START1_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_CB_START1_WORD_MASK 0xfffffffcu

/* First address past that plane. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CB_LIMIT 0x148u
#define LARTVIO_DISPLAY_CB_LIMIT_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_CB_LIMIT_WORD_MASK 0xfffffffcu

/* Address of the first field's first line of Cr. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CR_START0 0x14cu
#define LARTVIO_DISPLAY_CR_START0_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_CR_START0_WORD_MASK 0xfffffffcu

/* The same for the second field. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CR_START1 0x150u
#define LARTVIO_DISPLAY_CR_START1_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_CR_START1_WORD_MASK 0xfffffffcu

/* First address past that plane. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CR_LIMIT 0x154u
#define LARTVIO_DISPLAY_CR_LIMIT_WORD_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_CR_LIMIT_WORD_MASK 0xfffffffcu

/* Bytes from one chroma line of a field to the next. With planes, DISPLAY_LAST_WORD counts pairs of pixels, and DISPLAY_LIMIT is Y's. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CHROMA_STRIDE 0x158u
#define LARTVIO_DISPLAY_CHROMA_STRIDE_WORDS_SHIFT 2 /* In words. */
#define LARTVIO_DISPLAY_CHROMA_STRIDE_WORDS_MASK 0x00007ffcu

/* Keyed video has a channel of its own. This and the next five are as DISPLAY_START0 to DISPLAY_TABLE. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_START0 0x160u
#define LARTVIO_VIDEO_START0_WORD_SHIFT 2 /* In words. */
#define LARTVIO_VIDEO_START0_WORD_MASK 0xfffffffcu

/* Its second field. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_START1 0x164u
#define LARTVIO_VIDEO_START1_WORD_SHIFT 2 /* In words. */
#define LARTVIO_VIDEO_START1_WORD_MASK 0xfffffffcu

/* Its limit. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_LIMIT 0x168u
#define LARTVIO_VIDEO_LIMIT_WORD_SHIFT 2 /* In words. */
#define LARTVIO_VIDEO_LIMIT_WORD_MASK 0xfffffffcu

/* Its stride. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_STRIDE 0x16cu
#define LARTVIO_VIDEO_STRIDE_WORDS_SHIFT 2 /* In words. */
#define LARTVIO_VIDEO_STRIDE_WORDS_MASK 0x00007ffcu
#define LARTVIO_VIDEO_LINES0_HIGH_SHIFT 16 /* The bits above VIDEO_LINES0. */
#define LARTVIO_VIDEO_LINES0_HIGH_MASK 0x00070000u
#define LARTVIO_VIDEO_LINES1_HIGH_SHIFT 20 /* The bits above VIDEO_LINES1. */
#define LARTVIO_VIDEO_LINES1_HIGH_MASK 0x00700000u

/* How much of it is read. With no lines, no video shows. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_EXTENT 0x170u
#define LARTVIO_VIDEO_LAST_WORD_SHIFT 0 /* Words a line, less one. */
#define LARTVIO_VIDEO_LAST_WORD_MASK 0x000003ffu
#define LARTVIO_VIDEO_LAST_WORD_HIGH_SHIFT 10 /* The bits above VIDEO_LAST_WORD. */
#define LARTVIO_VIDEO_LAST_WORD_HIGH_MASK 0x00000c00u
#define LARTVIO_VIDEO_LINES0_SHIFT 12 /* Lines of the first field. */
#define LARTVIO_VIDEO_LINES0_MASK 0x001ff000u
#define LARTVIO_VIDEO_LINES1_SHIFT 22 /* Lines of the second field. */
#define LARTVIO_VIDEO_LINES1_MASK 0x7fc00000u

/* Its page table. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_TABLE 0x174u
#define LARTVIO_VIDEO_PAGED_SHIFT 0 /* Use the table. */
#define LARTVIO_VIDEO_PAGED_MASK 0x00000001u
#define LARTVIO_VIDEO_TABLE_WORD_SHIFT 2 /* Its address, in words. */
#define LARTVIO_VIDEO_TABLE_WORD_MASK 0xfffffffcu

/* Where the video lies across the picture, in the picture's own pixels. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_COLUMNS 0x178u
#define LARTVIO_VIDEO_LEFT_SHIFT 0 /* First pixel. */
#define LARTVIO_VIDEO_LEFT_MASK 0x00000fffu
#define LARTVIO_VIDEO_RIGHT_SHIFT 16 /* First pixel past it. */
#define LARTVIO_VIDEO_RIGHT_MASK 0x0fff0000u

/* Where it lies down the picture. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_ROWS 0x17cu
#define LARTVIO_VIDEO_TOP0_SHIFT 0 /* The first field's lines above it. */
#define LARTVIO_VIDEO_TOP0_MASK 0x00000fffu
#define LARTVIO_VIDEO_TOP1_SHIFT 16 /* The second field's. */
#define LARTVIO_VIDEO_TOP1_MASK 0x0fff0000u

/* The picture's colour through which video shows, with 5 or 6 bits widened to 8. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_KEY 0x180u
#define LARTVIO_KEY_Y_SHIFT 0 /* Y or R. */
#define LARTVIO_KEY_Y_MASK 0x000000ffu
#define LARTVIO_KEY_CB_SHIFT 8 /* Cb or G. */
#define LARTVIO_KEY_CB_MASK 0x0000ff00u
#define LARTVIO_KEY_CR_SHIFT 16 /* Cr or B. */
#define LARTVIO_KEY_CR_MASK 0x00ff0000u
#define LARTVIO_VIDEO_FORMAT_SHIFT 24 /* The video's format code. It is RGB if the picture's is, and has no planes. */
#define LARTVIO_VIDEO_FORMAT_MASK 0x0f000000u

/* The adjuster's factors for the sink's first colour, Y or R. All its fields are signed. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX0_FIRST 0x1a0u
#define LARTVIO_FACTOR00_SHIFT 0 /* Of a pixel's Y or R, in 512ths. */
#define LARTVIO_FACTOR00_MASK 0x00001fffu
#define LARTVIO_FACTOR01_SHIFT 16 /* Of its Cb or G. */
#define LARTVIO_FACTOR01_MASK 0x1fff0000u

/* The rest of that row. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX0_REST 0x1a4u
#define LARTVIO_FACTOR02_SHIFT 0 /* Of its Cr or B. */
#define LARTVIO_FACTOR02_MASK 0x00001fffu
#define LARTVIO_OFFSET0_SHIFT 16 /* Added to the products, in 16ths. The sum is rounded down and clamped. */
#define LARTVIO_OFFSET0_MASK 0xffff0000u

/* The same for Cb or G. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX1_FIRST 0x1a8u
#define LARTVIO_FACTOR10_SHIFT 0 /* Of a pixel's Y or R, in 512ths. */
#define LARTVIO_FACTOR10_MASK 0x00001fffu
#define LARTVIO_FACTOR11_SHIFT 16 /* Of its Cb or G. */
#define LARTVIO_FACTOR11_MASK 0x1fff0000u

/* The rest of that row. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX1_REST 0x1acu
#define LARTVIO_FACTOR12_SHIFT 0 /* Of its Cr or B. */
#define LARTVIO_FACTOR12_MASK 0x00001fffu
#define LARTVIO_OFFSET1_SHIFT 16 /* Added to the products, in 16ths. The sum is rounded down and clamped. */
#define LARTVIO_OFFSET1_MASK 0xffff0000u

/* The same for Cr or B. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX2_FIRST 0x1b0u
#define LARTVIO_FACTOR20_SHIFT 0 /* Of a pixel's Y or R, in 512ths. */
#define LARTVIO_FACTOR20_MASK 0x00001fffu
#define LARTVIO_FACTOR21_SHIFT 16 /* Of its Cb or G. */
#define LARTVIO_FACTOR21_MASK 0x1fff0000u

/* The rest of that row. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX2_REST 0x1b4u
#define LARTVIO_FACTOR22_SHIFT 0 /* Of its Cr or B. */
#define LARTVIO_FACTOR22_MASK 0x00001fffu
#define LARTVIO_OFFSET2_SHIFT 16 /* Added to the products, in 16ths. The sum is rounded down and clamped. */
#define LARTVIO_OFFSET2_MASK 0xffff0000u

#endif
