/* SPDX-License-Identifier: MIT OR Apache-2.0 */
/* Generated from regmap/ by lartvio; do not edit. */
#ifndef LARTVIO_H
#define LARTVIO_H

#define LARTVIO_SIGNATURE_VALUE 0x4c564932u
#define LARTVIO_SLOW_CLOCK_KEY_VALUE 0x5107u

#define LARTVIO_VERSION_MAJOR_VALUE 2u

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
#define LARTVIO_COLOUR_NTSC_M 9u

#define LARTVIO_SOURCE_KIND_SAA7113 0u
#define LARTVIO_SOURCE_KIND_VIDEC 1u
#define LARTVIO_SOURCE_KIND_COMPOSITE 2u
#define LARTVIO_SOURCE_KIND_OV7660 3u
#define LARTVIO_SOURCE_KIND_RGB 4u
#define LARTVIO_SOURCE_KIND_AXIS 5u
#define LARTVIO_SOURCE_KIND_COMPOSITE_COLOUR 6u
#define LARTVIO_SOURCE_KIND_TVP5150 7u
#define LARTVIO_SOURCE_KIND_ADV7180 8u
#define LARTVIO_SOURCE_KIND_OV7670 9u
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
#define LARTVIO_SINK_KIND_HDMI 8u
#define LARTVIO_SINK_KIND_OWN 14u

#define LARTVIO_PAGE_BYTES 4096u
#define LARTVIO_PAGE_VALID 1u

/* The drivers' limits and defaults. regmap/src/limit.rs explains each. */
#define LARTVIO_MAX_BUFFERS 32u
#define LARTVIO_TABLE_ENTRIES 4096u
#define LARTVIO_MIN_BUS_HZ 1000000u
#define LARTVIO_LART_MIN_HZ 54000000u
#define LARTVIO_LART_SLOW_HZ 55296000u
#define LARTVIO_LART_FAST_HZ 110592000u
#define LARTVIO_LART_CHUNK_BYTES 8388608u
#define LARTVIO_LOAD_LIMIT 90u
#define LARTVIO_AXI_LOAD_LIMIT 75u
#define LARTVIO_BURST_OVERHEAD 20u
#define LARTVIO_AXI_LATENCY 200u
#define LARTVIO_PLANE_WAIT 215u
#define LARTVIO_PAGE_WAIT 204u
#define LARTVIO_FIFO_SLACK 320u
#define LARTVIO_MAX_RASTER 2048u
#define LARTVIO_NARROW_WIDTH 1023u
#define LARTVIO_NARROW_LINES 511u
#define LARTVIO_MAX_TOTAL 4096u
#define LARTVIO_MIN_PIXEL_HZ 1000000u
#define LARTVIO_MIN_DVI_HZ 25000000u
#define LARTVIO_USUAL_PIXEL_HZ 75000000u
#define LARTVIO_MAX_PIXEL_HZ 165000000u
#define LARTVIO_PIXEL_CLOCK_STEP_HZ 10000u
#define LARTVIO_MAX_LINE_HZ 500000u
#define LARTVIO_MIN_BLANKING_CLOCKS 24u
#define LARTVIO_MIN_BLANKING_LINES 4u
#define LARTVIO_CROP_STEP 4u
#define LARTVIO_MAX_RATIO 8u
#define LARTVIO_MAX_AREA_RATIO 32u
#define LARTVIO_MIN_AREA_WIDTH 8u
#define LARTVIO_MAX_PIXEL_WAIT 15u
#define LARTVIO_MAX_SAMPLED_PIXELS 1020u
#define LARTVIO_LAST_SAMPLE_CLOCK 1712u
#define LARTVIO_NOMINAL_BRIGHTNESS 128u
#define LARTVIO_NOMINAL_CONTRAST 71u
#define LARTVIO_NOMINAL_SATURATION 64u
#define LARTVIO_MAX_PICTURE_GAIN 127u
#define LARTVIO_DECODER_LOCK_US 3000000u
#define LARTVIO_CAMERA_RATE 30u
#define LARTVIO_MAX_SENSOR_WRITES 256u
#define LARTVIO_USUAL_EXPOSURE_TARGET 112u
#define LARTVIO_USUAL_EDGE_THRESHOLD 16u
#define LARTVIO_USUAL_EDGE_PULL 1u
#define LARTVIO_MAX_EDGE_PULL 4u
#define LARTVIO_GRID_COLUMNS 8u
#define LARTVIO_GRID_ROWS 6u
#define LARTVIO_LARGEST_BLOCK 64u
#define LARTVIO_SMALLEST_BLOCK 4u
#define LARTVIO_MAX_SPREAD 2u
#define LARTVIO_MAX_VIRTUAL 4000u
#define LARTVIO_ENCODER_MIN_WIDTH 144u
#define LARTVIO_ENCODER_MIN_HEIGHT 80u
#define LARTVIO_MAX_FACTOR 16u
#define LARTVIO_MAX_SHRINK 2u
#define LARTVIO_SHRINK_PAUSE 16u
#define LARTVIO_ADAPTIVE_FRAMES 5u
#define LARTVIO_ADAPTIVE_FIELDS 7u
#define LARTVIO_MAX_DISTORTION 150u
#define LARTVIO_NOMINAL_ADJUSTMENT 128u
#define LARTVIO_MIN_PWM_HZ 100u
#define LARTVIO_PANEL_PWM_HZ 1000u
#define LARTVIO_MAX_PWM_HZ 50000u
#define LARTVIO_PANEL_POWER_US 10000u
#define LARTVIO_PANEL_BACKLIGHT_US 200000u
#define LARTVIO_PANEL_OFF_US 500000u
#define LARTVIO_RETIRING_US 200000u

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
#define LARTVIO_ODDITY_NOT_INTERLACED 0x1u /* the signal was 240p or 288p */
#define LARTVIO_ODDITY_FIELD_LENGTH 0x2u /* a field was a few lines long or short */
#define LARTVIO_ODDITY_LINE_TIMING 0x4u /* a line came early or late */
#define LARTVIO_ODDITY_DROPOUT 0x8u /* sync pulses were missing */

/* Add this to the offset of a CHANNEL register. */
#define LARTVIO_CHANNEL_PAGE(channel) (0x40u * (channel))
#define LARTVIO_CAPTURE_CHANNEL 0u /* Writes a captured frame, or its plane of Y. */
#define LARTVIO_CAPTURE_CB_CHANNEL 1u /* Writes its plane of Cb, or of both in `nv12`. */
#define LARTVIO_CAPTURE_CR_CHANNEL 2u /* Writes its plane of Cr. */
#define LARTVIO_SHADOW_CHANNEL 3u /* Reads and writes the copy of what an 8080 panel holds. It has only START0, a multiple of 1 KiB, and LIMIT. A line takes 1 KiB, or 2 if it has over 512 pixels. */
#define LARTVIO_DISPLAY_CHANNEL 4u /* Reads a displayed frame, or its plane of Y. */
#define LARTVIO_DISPLAY_CB_CHANNEL 5u /* Reads its plane of Cb, or of both in `nv12`. */
#define LARTVIO_DISPLAY_CR_CHANNEL 6u /* Reads its plane of Cr. */
#define LARTVIO_VIDEO_CHANNEL 7u /* Reads keyed video. With no lines, none shows. */
#define LARTVIO_SPARE0_CHANNEL 8u /* The first of five for a block of the user's own. */
#define LARTVIO_NEXT_CHANNEL 13u /* Reads the field after the one on show, for the deinterlacer. */
#define LARTVIO_PREVIOUS_CHANNEL 14u /* Reads the field before it. */
#define LARTVIO_EARLIER_CHANNEL 15u /* Reads the field before that. */

/* Identifies the core. */
#define LARTVIO_ID 0x000u
#define LARTVIO_SIGNATURE_SHIFT 0 /* 0x4C564932. */
#define LARTVIO_SIGNATURE_MASK 0xffffffffu

/* The version of this map. */
#define LARTVIO_VERSION 0x004u
#define LARTVIO_VERSION_MINOR_SHIFT 0 /* Steps when registers are added. */
#define LARTVIO_VERSION_MINOR_MASK 0x0000ffffu
#define LARTVIO_VERSION_MAJOR_SHIFT 16 /* Steps when a driver for the old map must refuse the core. This is 2. */
#define LARTVIO_VERSION_MAJOR_MASK 0xffff0000u

/* What this design holds. */
#define LARTVIO_FEATURES 0x008u
#define LARTVIO_HAS_DISPLAY_SHIFT 0 /* Video output. */
#define LARTVIO_HAS_DISPLAY_MASK 0x00000001u
#define LARTVIO_HAS_ANY_SIZE_SHIFT 1 /* Cropping and any scale; otherwise full and half size only. */
#define LARTVIO_HAS_ANY_SIZE_MASK 0x00000002u
#define LARTVIO_HAS_PAGE_TABLES_SHIFT 2 /* Page tables. */
#define LARTVIO_HAS_PAGE_TABLES_MASK 0x00000004u
#define LARTVIO_HAS_AXI_SHIFT 3 /* AXI4 in place of the SA-1100's bus. */
#define LARTVIO_HAS_AXI_MASK 0x00000008u
#define LARTVIO_BEAT_WORDS_LOG2_SHIFT 4 /* AXI's data is 2 to this power words wide. */
#define LARTVIO_BEAT_WORDS_LOG2_MASK 0x00000030u
#define LARTVIO_FIFO_DEPTH_LOG2_SHIFT 8 /* Each FIFO holds 2 to this power words. */
#define LARTVIO_FIFO_DEPTH_LOG2_MASK 0x00000f00u
#define LARTVIO_IS_LEAN_SHIFT 12 /* A single-job design: a capture job stays pending until it is over, both results are the last job's, and the job registers read as zero. */
#define LARTVIO_IS_LEAN_MASK 0x00001000u
#define LARTVIO_CHANNEL_MASK_SHIFT 16 /* Bit n is set if channel n is built. */
#define LARTVIO_CHANNEL_MASK_MASK 0xffff0000u

/* The pixel formats that this design has. */
#define LARTVIO_FORMATS 0x00cu
#define LARTVIO_FORMAT_MASK_SHIFT 0 /* Bit n is set if format n is built. */
#define LARTVIO_FORMAT_MASK_MASK 0xffffffffu

/* Actions on the whole core. A write acts at once. */
#define LARTVIO_COMMAND 0x010u
#define LARTVIO_RESET_SHIFT 31 /* Clear every register that takes a write at once, which stops both sides without breaking a burst. */
#define LARTVIO_RESET_MASK 0x80000000u

/* Events. The bits are capture start, capture end, display start, display end. A write acts at once. */
#define LARTVIO_INTERRUPT 0x014u
#define LARTVIO_IRQ_RAISED_SHIFT 0 /* Events since they were last cleared. */
#define LARTVIO_IRQ_RAISED_MASK 0x0000000fu
#define LARTVIO_IRQ_CLEAR_SHIFT 0 /* Clear these events. */
#define LARTVIO_IRQ_CLEAR_MASK 0x0000000fu

/* Which events raise `irq`. A write acts at once. */
#define LARTVIO_INTERRUPT_MASK 0x018u
#define LARTVIO_IRQ_ENABLE_SHIFT 0 /* One bit an event. */
#define LARTVIO_IRQ_ENABLE_MASK 0x0000000fu

/* Free-running time. */
#define LARTVIO_TIME 0x01cu
#define LARTVIO_TICKS_SHIFT 0 /* Steps every 1,024 bus clocks. */
#define LARTVIO_TICKS_MASK 0x00ffffffu

/* DRAM timing on LART. A write acts at once. */
#define LARTVIO_BUS_TIMING 0x020u
#define LARTVIO_SLOW_CLOCK_SHIFT 16 /* Two clocks a word. */
#define LARTVIO_SLOW_CLOCK_MASK 0x00010000u
#define LARTVIO_SLOW_CLOCK_KEY_SHIFT 0 /* 0x5107 gives two clocks a word, for 55.296 MHz. Any other value gives three, which is safe at every clock. */
#define LARTVIO_SLOW_CLOCK_KEY_MASK 0x0000ffffu

/* The open-drain I2C pins. A write acts at once. */
#define LARTVIO_I2C 0x024u
#define LARTVIO_SCL_LOW_SHIFT 0 /* Pull SCL low. */
#define LARTVIO_SCL_LOW_MASK 0x00000001u
#define LARTVIO_SDA_LOW_SHIFT 1 /* Pull SDA low. */
#define LARTVIO_SDA_LOW_MASK 0x00000002u
#define LARTVIO_SCL_LEVEL_SHIFT 2 /* SCL as it is. */
#define LARTVIO_SCL_LEVEL_MASK 0x00000004u
#define LARTVIO_SDA_LEVEL_SHIFT 3 /* SDA as it is. */
#define LARTVIO_SDA_LEVEL_MASK 0x00000008u

/* The fastest modes that this design is built for, in steps of 10 kHz. A part without modes has 0. */
#define LARTVIO_PIXEL_CLOCKS 0x028u
#define LARTVIO_MAX_SOURCE_CLOCK_SHIFT 0 /* The source's. */
#define LARTVIO_MAX_SOURCE_CLOCK_MASK 0x0000ffffu
#define LARTVIO_MAX_SINK_CLOCK_SHIFT 16 /* The sink's. */
#define LARTVIO_MAX_SINK_CLOCK_MASK 0xffff0000u

/* What capture holds. */
#define LARTVIO_CAPTURE_FEATURES 0x100u
#define LARTVIO_SOURCE_KIND_SHIFT 0 /* 0 SAA7113, 1 Videc, 2 composite, 3 OV7660, 4 RGB, 5 AXI4-Stream, 6 composite in colour, 7 TVP5150, 8 ADV7180, 9 OV7670, 14 one of the user's own, 15 none. */
#define LARTVIO_SOURCE_KIND_MASK 0x000000ffu
#define LARTVIO_SOURCE_IS_PROGRESSIVE_SHIFT 8 /* Each frame is one field, with F = 0. */
#define LARTVIO_SOURCE_IS_PROGRESSIVE_MASK 0x00000100u
#define LARTVIO_CAPTURE_IS_WIDE_SHIFT 9 /* It counts to 2048x2048, not only to 1,023 pixels and 511 lines a field. */
#define LARTVIO_CAPTURE_IS_WIDE_MASK 0x00000200u
#define LARTVIO_CAPTURE_IS_FULL_RATE_SHIFT 10 /* It can take a pixel on every clock. */
#define LARTVIO_CAPTURE_IS_FULL_RATE_MASK 0x00000400u
#define LARTVIO_CAPTURE_HAS_BT709_SHIFT 11 /* Capture takes HD, and has that matrix too. */
#define LARTVIO_CAPTURE_HAS_BT709_MASK 0x00000800u
#define LARTVIO_HAS_AREA_FILTER_SHIFT 12 /* Capture scales by the AREA registers, and has no use for SCALE_REMAINDER and SCALE_WHOLE. */
#define LARTVIO_HAS_AREA_FILTER_MASK 0x00001000u
#define LARTVIO_HAS_STATISTICS_SHIFT 16 /* Capture sums colours and focus over a grid of blocks. */
#define LARTVIO_HAS_STATISTICS_MASK 0x00010000u
#define LARTVIO_STAGE_COUNT_SHIFT 20 /* Pixel stages after the downscaler. */
#define LARTVIO_STAGE_COUNT_MASK 0x00f00000u
#define LARTVIO_EDGE_ROUNDS_SHIFT 24 /* Rounds of smoothing before edges are found. */
#define LARTVIO_EDGE_ROUNDS_MASK 0x07000000u

/* Switches for capture and the source's chips. A write acts at once. */
#define LARTVIO_CAPTURE_CONTROL 0x104u
#define LARTVIO_CAPTURE_ENABLE_SHIFT 0 /* Run capture jobs. Clearing it drops the pending job and ends the running one, after the burst in progress. */
#define LARTVIO_CAPTURE_ENABLE_MASK 0x00000001u
#define LARTVIO_CAPTURE_AWAKE_SHIFT 1 /* 0 holds the capture clock's logic in reset. */
#define LARTVIO_CAPTURE_AWAKE_MASK 0x00000002u
#define LARTVIO_SOURCE_CLOCK_SHIFT 2 /* Drives `dec_clock_enable`, and runs `cam_xclk`. */
#define LARTVIO_SOURCE_CLOCK_MASK 0x00000004u
#define LARTVIO_SOURCE_RUN_SHIFT 3 /* Drives `dec_reset_n`. */
#define LARTVIO_SOURCE_RUN_MASK 0x00000008u
#define LARTVIO_EDID_SERVE_SHIFT 8 /* The RGB source answers at I2C address 0x50, and raises `rx_hot_plug`. */
#define LARTVIO_EDID_SERVE_MASK 0x00000100u

/* Actions. A write acts at once. */
#define LARTVIO_CAPTURE_COMMAND 0x108u
#define LARTVIO_CAPTURE_QUEUE_SHIFT 0 /* Hand over the capture job registers as the next frame. */
#define LARTVIO_CAPTURE_QUEUE_MASK 0x00000001u

/* Progress of the jobs. */
#define LARTVIO_CAPTURE_STATUS 0x10cu
#define LARTVIO_CAPTURE_PENDING_SHIFT 0 /* A queued capture job has not been taken yet. */
#define LARTVIO_CAPTURE_PENDING_MASK 0x00000001u
#define LARTVIO_CAPTURE_BUSY_SHIFT 1 /* A capture job has been taken, and its buffer may be written. */
#define LARTVIO_CAPTURE_BUSY_MASK 0x00000002u
#define LARTVIO_CAPTURE_DONE_SHIFT 2 /* Counts finished capture jobs. Job n reports in result n mod 2, counted from 0. */
#define LARTVIO_CAPTURE_DONE_MASK 0x0000000cu
#define LARTVIO_SOURCE_SIGNAL_SHIFT 8 /* The source is awake, has a signal, and has sent a line within the last 32 ticks. */
#define LARTVIO_SOURCE_SIGNAL_MASK 0x00000100u
#define LARTVIO_CAPTURE_SEQUENCE_SHIFT 16 /* Frames that the source has begun while capture was enabled. */
#define LARTVIO_CAPTURE_SEQUENCE_MASK 0x0fff0000u

/* Result of the even capture jobs. */
#define LARTVIO_RESULT0 0x110u
#define LARTVIO_FAULTS0_SHIFT 0 /* Why the frame is damaged; 0 if it is good. */
#define LARTVIO_FAULTS0_MASK 0x00007fffu
#define LARTVIO_FIELD0_SHIFT 15 /* F of the first field. */
#define LARTVIO_FIELD0_MASK 0x00008000u
#define LARTVIO_SEQUENCE0_SHIFT 16 /* CAPTURE_SEQUENCE at the first pixel. */
#define LARTVIO_SEQUENCE0_MASK 0x0fff0000u
#define LARTVIO_ODDITIES0_SHIFT 28 /* What was irregular about the frame, but harmless; 0 if nothing was. */
#define LARTVIO_ODDITIES0_MASK 0xf0000000u

/* Time of the even capture jobs. */
#define LARTVIO_RESULT0_TIME 0x114u
#define LARTVIO_TICKS0_SHIFT 0 /* TICKS at the first pixel. */
#define LARTVIO_TICKS0_MASK 0x00ffffffu

/* Result of the odd capture jobs. */
#define LARTVIO_RESULT1 0x118u
#define LARTVIO_FAULTS1_SHIFT 0 /* As FAULTS0. */
#define LARTVIO_FAULTS1_MASK 0x00007fffu
#define LARTVIO_FIELD1_SHIFT 15 /* As FIELD0. */
#define LARTVIO_FIELD1_MASK 0x00008000u
#define LARTVIO_SEQUENCE1_SHIFT 16 /* As SEQUENCE0. */
#define LARTVIO_SEQUENCE1_MASK 0x0fff0000u
#define LARTVIO_ODDITIES1_SHIFT 28 /* As ODDITIES0. */
#define LARTVIO_ODDITIES1_MASK 0xf0000000u

/* Time of the odd capture jobs. */
#define LARTVIO_RESULT1_TIME 0x11cu
#define LARTVIO_TICKS1_SHIFT 0 /* As TICKS0. */
#define LARTVIO_TICKS1_MASK 0x00ffffffu

/* Pixel format, field choice, and which faults to tolerate. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_MODE 0x120u
#define LARTVIO_CAPTURE_FORMAT_SHIFT 0 /* Format code. */
#define LARTVIO_CAPTURE_FORMAT_MASK 0x000000ffu
#define LARTVIO_CAPTURE_CONVERT_SHIFT 8 /* Convert from YCbCr to RGB. Set it for the RGB formats, unless the source gives RGB. */
#define LARTVIO_CAPTURE_CONVERT_MASK 0x00000100u
#define LARTVIO_CAPTURE_BT709_SHIFT 9 /* With CAPTURE_HAS_BT709: YCbCr is BT.709, not BT.601. */
#define LARTVIO_CAPTURE_BT709_MASK 0x00000200u
#define LARTVIO_CAPTURE_ANY_FIELD_SHIFT 12 /* Begin with whichever field comes next, not only F = 0. */
#define LARTVIO_CAPTURE_ANY_FIELD_MASK 0x00001000u
#define LARTVIO_CAPTURE_TOLERANT_SHIFT 13 /* Lock as a television does: pair the fields of 240p, cut or pad a field that is up to 7 lines off, and ride out dropouts. */
#define LARTVIO_CAPTURE_TOLERANT_MASK 0x00002000u
#define LARTVIO_CAPTURE_KEEP_SHIFT 14 /* Go on after the faults CODE, LINE and FIELD, with each line in its place. The job writes nothing where no line came. */
#define LARTVIO_CAPTURE_KEEP_MASK 0x00004000u
#define LARTVIO_SOURCE_525_SHIFT 15 /* Count to line 23 instead of trusting V, as 525-line sources need. */
#define LARTVIO_SOURCE_525_MASK 0x00008000u
#define LARTVIO_SOURCE_HALF_LINE_SHIFT 16 /* Clocks per line / 16, for a BT.656 source. With CAPTURE_KEEP, a line that has no SAV or EAV becomes black. 0 turns that off. */
#define LARTVIO_SOURCE_HALF_LINE_MASK 0x007f0000u

/* The raster to expect. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_SOURCE 0x124u
#define LARTVIO_SOURCE_LAST_PIXEL_SHIFT 0 /* Pixels a line, less one. */
#define LARTVIO_SOURCE_LAST_PIXEL_MASK 0x0000ffffu
#define LARTVIO_SOURCE_LINES_SHIFT 16 /* Picture lines a field. */
#define LARTVIO_SOURCE_LINES_MASK 0xffff0000u

/* The crop's columns. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_COLUMNS 0x128u
#define LARTVIO_CROP_LEFT_SHIFT 0 /* First pixel. */
#define LARTVIO_CROP_LEFT_MASK 0x0000ffffu
#define LARTVIO_CROP_RIGHT_SHIFT 16 /* Last pixel. */
#define LARTVIO_CROP_RIGHT_MASK 0xffff0000u

/* The crop's lines in a field. Without an area filter, as many as the channel's LINES0 are chosen from them, evenly. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_ROWS 0x12cu
#define LARTVIO_CROP_TOP_SHIFT 0 /* First line. */
#define LARTVIO_CROP_TOP_MASK 0x0000ffffu
#define LARTVIO_CROP_LINES_SHIFT 16 /* Lines. */
#define LARTVIO_CROP_LINES_MASK 0xffff0000u

/* For keyed video. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_AGAIN 0x130u
#define LARTVIO_CAPTURE_REPEAT_SHIFT 0 /* The job queues itself again each time that it is taken, until CAPTURE_ENABLE is cleared. */
#define LARTVIO_CAPTURE_REPEAT_MASK 0x00000001u

/* What the display holds. */
#define LARTVIO_DISPLAY_FEATURES 0x200u
#define LARTVIO_SINK_KIND_SHIFT 0 /* With HAS_DISPLAY: 0 ADV7171, 1 RGB, 2 LVDS, 3 DVI, 4 AXI4-Stream, 5 SSD1963, 6 SSD1289, 7 MD050SD, 8 HDMI, 14 one of the user's own. */
#define LARTVIO_SINK_KIND_MASK 0x000000ffu
#define LARTVIO_SINK_IS_PROGRESSIVE_SHIFT 8 /* Each frame is one field, read by the channel's START0 and LINES0. */
#define LARTVIO_SINK_IS_PROGRESSIVE_MASK 0x00000100u
#define LARTVIO_DISPLAY_IS_WIDE_SHIFT 9 /* It counts to 2048x2048, not only to 1,023 pixels and 511 lines a field. */
#define LARTVIO_DISPLAY_IS_WIDE_MASK 0x00000200u
#define LARTVIO_DISPLAY_IS_FULL_RATE_SHIFT 10 /* It can give a pixel on every clock, not only on every second. */
#define LARTVIO_DISPLAY_IS_FULL_RATE_MASK 0x00000400u
#define LARTVIO_DISPLAY_HAS_BT709_SHIFT 11 /* The display takes HD, and has that matrix too. */
#define LARTVIO_DISPLAY_HAS_BT709_MASK 0x00000800u
#define LARTVIO_SINK_TAKES_RGB_SHIFT 12 /* It takes RGB, not YCbCr. */
#define LARTVIO_SINK_TAKES_RGB_MASK 0x00001000u
#define LARTVIO_SINK_CAN_WAIT_SHIFT 13 /* It waits for slow memory, so it has no underruns. */
#define LARTVIO_SINK_CAN_WAIT_MASK 0x00002000u
#define LARTVIO_HAS_KEY_SHIFT 16 /* The display can show video where its picture holds a key colour. */
#define LARTVIO_HAS_KEY_MASK 0x00010000u
#define LARTVIO_HAS_ADJUSTER_SHIFT 17 /* The display's converter is the MATRIX registers', and every pixel passes it. */
#define LARTVIO_HAS_ADJUSTER_MASK 0x00020000u
#define LARTVIO_HAS_FOUR_TAPS_SHIFT 18 /* The upscaler has four taps and WEIGHTS, and the shrinker is built. Otherwise it has two. */
#define LARTVIO_HAS_FOUR_TAPS_MASK 0x00040000u
#define LARTVIO_HAS_DEINTERLACER_SHIFT 19 /* The motion-adaptive deinterlacer, with its three channels. */
#define LARTVIO_HAS_DEINTERLACER_MASK 0x00080000u
#define LARTVIO_ENLARGER_WIDTH_LOG2_SHIFT 24 /* The upscaler takes lines of 2 to this power pixels; 0 without one. */
#define LARTVIO_ENLARGER_WIDTH_LOG2_MASK 0x0f000000u

/* Switches for the display and the sink's chips. A write acts at once. */
#define LARTVIO_DISPLAY_CONTROL 0x204u
#define LARTVIO_DISPLAY_ENABLE_SHIFT 0 /* Run display jobs. Clearing it drops them and shows the border colour. */
#define LARTVIO_DISPLAY_ENABLE_MASK 0x00000001u
#define LARTVIO_DISPLAY_AWAKE_SHIFT 1 /* 0 holds the display clock's logic in reset. */
#define LARTVIO_DISPLAY_AWAKE_MASK 0x00000002u
#define LARTVIO_ENCODER_CLOCK_SHIFT 2 /* Drives `enc_clock_enable`, or a screen's `pixel_clock_enable`. */
#define LARTVIO_ENCODER_CLOCK_MASK 0x00000004u
#define LARTVIO_ENCODER_RUN_SHIFT 3 /* Drives `enc_reset_n`, or an 8080 panel's `lcd_reset_n`. */
#define LARTVIO_ENCODER_RUN_MASK 0x00000008u
#define LARTVIO_PANEL_POWER_SHIFT 8 /* Drives `panel_power`. So does DISPLAY_AWAKE, so that a panel never gets signals without it. */
#define LARTVIO_PANEL_POWER_MASK 0x00000100u
#define LARTVIO_BACKLIGHT_ON_SHIFT 9 /* Runs `panel_backlight`, while DISPLAY_AWAKE is set and the pixel clock runs. */
#define LARTVIO_BACKLIGHT_ON_MASK 0x00000200u
#define LARTVIO_LCD_HOLD_SHIFT 10 /* No update of an 8080 panel begins, so none can come between a command of the host's and its data. */
#define LARTVIO_LCD_HOLD_MASK 0x00000400u

/* Actions. A write acts at once. */
#define LARTVIO_DISPLAY_COMMAND 0x208u
#define LARTVIO_DISPLAY_QUEUE_SHIFT 0 /* Hand over the display job registers, to be shown from the next frame on. */
#define LARTVIO_DISPLAY_QUEUE_MASK 0x00000001u
#define LARTVIO_DISPLAY_WITHDRAW_SHIFT 1 /* Take the pending display job back, unless it is just being taken. */
#define LARTVIO_DISPLAY_WITHDRAW_MASK 0x00000002u
#define LARTVIO_LCD_REFRESH_SHIFT 8 /* Send an 8080 panel its next frame whole. */
#define LARTVIO_LCD_REFRESH_MASK 0x00000100u

/* Progress of the jobs. */
#define LARTVIO_DISPLAY_STATUS 0x20cu
#define LARTVIO_DISPLAY_PENDING_SHIFT 0 /* A queued display job has not been taken yet. Once it is, the one before is no longer read. */
#define LARTVIO_DISPLAY_PENDING_MASK 0x00000001u
#define LARTVIO_DISPLAY_BUSY_SHIFT 1 /* Display DMA is active. While DISPLAY_AWAKE is 0, writes to an 8080 panel's shadow count too. */
#define LARTVIO_DISPLAY_BUSY_MASK 0x00000002u
#define LARTVIO_DISPLAY_TAKEN_SHIFT 2 /* Toggles when a display job is taken. */
#define LARTVIO_DISPLAY_TAKEN_MASK 0x00000004u
#define LARTVIO_PIXEL_CLOCK_STOPPED_SHIFT 8 /* A screen's pixel clock has stood still for the last 1,024 bus clocks. */
#define LARTVIO_PIXEL_CLOCK_STOPPED_MASK 0x00000100u

/* The frames so far. */
#define LARTVIO_DISPLAY_RESULT 0x210u
#define LARTVIO_DISPLAY_FAULTS_SHIFT 0 /* What was wrong with the last damaged frame. SIGNAL means that a sync pulse from the encoder was missing, or that a screen's pixel clock stopped. */
#define LARTVIO_DISPLAY_FAULTS_MASK 0x000007ffu
#define LARTVIO_DISPLAY_DAMAGED_SHIFT 16 /* Counts damaged frames. */
#define LARTVIO_DISPLAY_DAMAGED_MASK 0x00ff0000u
#define LARTVIO_DISPLAY_FRAMES_SHIFT 24 /* Counts frames begun. */
#define LARTVIO_DISPLAY_FRAMES_MASK 0xff000000u

/* Pixel format. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_MODE 0x220u
#define LARTVIO_DISPLAY_FORMAT_SHIFT 0 /* Format code. */
#define LARTVIO_DISPLAY_FORMAT_MASK 0x000000ffu
#define LARTVIO_DISPLAY_CONVERT_SHIFT 8 /* Convert to the colours that the sink takes: from RGB to YCbCr, or with SINK_TAKES_RGB the other way. */
#define LARTVIO_DISPLAY_CONVERT_MASK 0x00000100u
#define LARTVIO_DISPLAY_BT709_SHIFT 9 /* With DISPLAY_HAS_BT709: YCbCr is BT.709, not BT.601. */
#define LARTVIO_DISPLAY_BT709_MASK 0x00000200u
#define LARTVIO_DISPLAY_DOUBLE_SHIFT 12 /* Show each pixel twice. */
#define LARTVIO_DISPLAY_DOUBLE_MASK 0x00001000u
#define LARTVIO_DISPLAY_SKIP_SHIFT 16 /* Bytes to pass over at the start of each line. */
#define LARTVIO_DISPLAY_SKIP_MASK 0x00030000u

/* The picture in memory, or as the shrinker gives it. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_SOURCE 0x224u
#define LARTVIO_PICTURE_LAST_PIXEL_SHIFT 0 /* Pixels a line, less one. */
#define LARTVIO_PICTURE_LAST_PIXEL_MASK 0x0000ffffu
#define LARTVIO_PICTURE_LAST_LINE_SHIFT 16 /* For the upscaler: lines, less one. */
#define LARTVIO_PICTURE_LAST_LINE_MASK 0xffff0000u

/* Where the picture lies across the raster. It is as wide as it is in memory, unless it is doubled or upscaled. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_COLUMNS 0x228u
#define LARTVIO_PICTURE_LEFT_SHIFT 0 /* First pixel. */
#define LARTVIO_PICTURE_LEFT_MASK 0x0000ffffu

/* Where the picture lies down the woven frame. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_ROWS 0x22cu
#define LARTVIO_PICTURE_TOP_SHIFT 0 /* First line. */
#define LARTVIO_PICTURE_TOP_MASK 0x0000ffffu
#define LARTVIO_PICTURE_BOTTOM_SHIFT 16 /* First line past it. 0 blanks the picture. */
#define LARTVIO_PICTURE_BOTTOM_MASK 0xffff0000u

/* Border colour. With SINK_TAKES_RGB the three are R, G and B. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_BORDER 0x230u
#define LARTVIO_BORDER_Y_SHIFT 0 /* Y. */
#define LARTVIO_BORDER_Y_MASK 0x000000ffu
#define LARTVIO_BORDER_CB_SHIFT 8 /* Cb. */
#define LARTVIO_BORDER_CB_MASK 0x0000ff00u
#define LARTVIO_BORDER_CR_SHIFT 16 /* Cr. */
#define LARTVIO_BORDER_CR_MASK 0x00ff0000u

/* The RGB source's last frame, as measured. The next five registers change with MEASURE_COUNT. */
#define LARTVIO_RECEIVER 0x300u
#define LARTVIO_MEASURE_COUNT_SHIFT 0 /* Counts frames measured. */
#define LARTVIO_MEASURE_COUNT_MASK 0x00000003u
#define LARTVIO_FOUND_HSYNC_HIGH_SHIFT 8 /* HSYNC was active high. */
#define LARTVIO_FOUND_HSYNC_HIGH_MASK 0x00000100u
#define LARTVIO_FOUND_VSYNC_HIGH_SHIFT 9 /* VSYNC was active high. */
#define LARTVIO_FOUND_VSYNC_HIGH_MASK 0x00000200u
#define LARTVIO_FOUND_INTERLACED_SHIFT 10 /* Every second VSYNC began in mid-line. The lines are then the first field's, with the half line as a whole one. */
#define LARTVIO_FOUND_INTERLACED_MASK 0x00000400u

/* Its line, in clocks from 0 at HSYNC's leading edge. */
#define LARTVIO_RECEIVER_HSYNC 0x304u
#define LARTVIO_FOUND_LAST_HSYNC_SHIFT 0 /* The last of the pulse. */
#define LARTVIO_FOUND_LAST_HSYNC_MASK 0x0000ffffu
#define LARTVIO_FOUND_BEFORE_PIXELS_SHIFT 16 /* The last of the back porch. */
#define LARTVIO_FOUND_BEFORE_PIXELS_MASK 0xffff0000u

/* The rest of its line. */
#define LARTVIO_RECEIVER_COLUMNS 0x308u
#define LARTVIO_FOUND_LAST_PIXEL_SHIFT 0 /* The last of the picture. */
#define LARTVIO_FOUND_LAST_PIXEL_MASK 0x0000ffffu
#define LARTVIO_FOUND_LAST_COLUMN_SHIFT 16 /* The last of all. */
#define LARTVIO_FOUND_LAST_COLUMN_MASK 0xffff0000u

/* Its frame, in lines from 0 at VSYNC's leading edge. */
#define LARTVIO_RECEIVER_VSYNC 0x30cu
#define LARTVIO_FOUND_LAST_VSYNC_SHIFT 0 /* The last of the pulse. */
#define LARTVIO_FOUND_LAST_VSYNC_MASK 0x0000ffffu
#define LARTVIO_FOUND_BEFORE_LINES_SHIFT 16 /* The last of the back porch. */
#define LARTVIO_FOUND_BEFORE_LINES_MASK 0xffff0000u

/* The rest of its frame. */
#define LARTVIO_RECEIVER_ROWS 0x310u
#define LARTVIO_FOUND_LAST_LINE_SHIFT 0 /* The last of the picture. */
#define LARTVIO_FOUND_LAST_LINE_MASK 0x0000ffffu
#define LARTVIO_FOUND_LAST_ROW_SHIFT 16 /* The last of all. */
#define LARTVIO_FOUND_LAST_ROW_MASK 0xffff0000u

/* Its frame time. */
#define LARTVIO_RECEIVER_PERIOD 0x314u
#define LARTVIO_FOUND_PERIOD_SHIFT 0 /* In bus clocks. */
#define LARTVIO_FOUND_PERIOD_MASK 0x00ffffffu

/* The camera's master clock. A write acts at once. */
#define LARTVIO_CAMERA_CLOCK 0x318u
#define LARTVIO_XCLK_STEP_SHIFT 0 /* Its frequency, in 65,536ths of the bus clock. The core takes the nearest even division, so that the clock is high for half of every period. */
#define LARTVIO_XCLK_STEP_MASK 0x00007fffu

/* For the composite source in colour. Each is signed, acts at once, and changes nothing at 0. A write acts at once. */
#define LARTVIO_COLOUR_CONTROLS 0x31cu
#define LARTVIO_COLOUR_BRIGHTNESS_SHIFT 0 /* Added to Y. */
#define LARTVIO_COLOUR_BRIGHTNESS_MASK 0x000000ffu
#define LARTVIO_COLOUR_CONTRAST_SHIFT 8 /* Added to the gain of Y about mid-grey, in 128ths. */
#define LARTVIO_COLOUR_CONTRAST_MASK 0x0000ff00u
#define LARTVIO_COLOUR_SATURATION_SHIFT 16 /* Added to that of chroma, in 64ths. */
#define LARTVIO_COLOUR_SATURATION_MASK 0x007f0000u
#define LARTVIO_COLOUR_HUE_SHIFT 24 /* Turns chroma from U towards V, in 256ths of a turn. */
#define LARTVIO_COLOUR_HUE_MASK 0xff000000u

/* What the source's samples are. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_SOURCE_MODE 0x320u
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
#define LARTVIO_SOURCE_INTERLACED_SHIFT 5 /* The RGB source gives F = 1 to a field whose VSYNC begins in mid-line. */
#define LARTVIO_SOURCE_INTERLACED_MASK 0x00000020u

/* Where an analogue source samples. Pixels a line are in CAPTURE_SOURCE. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_ANALOGUE_TIMING 0x324u
#define LARTVIO_BACK_PORCH_SHIFT 0 /* Clocks from line sync's leading edge, as the logic sees it, to the first pixel. */
#define LARTVIO_BACK_PORCH_MASK 0x000007ffu
#define LARTVIO_SKIP_LINES_SHIFT 16 /* Line syncs to pass over after vertical sync; one more in the second field. */
#define LARTVIO_SKIP_LINES_MASK 0x00ff0000u
#define LARTVIO_PIXEL_WAIT_SHIFT 24 /* Clocks between pixels. 1 gives 13.5 MHz. */
#define LARTVIO_PIXEL_WAIT_MASK 0x0f000000u

/* An analogue pixel is sample x gain + offset, saturating at 0 and 65,535. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_ANALOGUE_LEVELS 0x328u
#define LARTVIO_LEVEL_OFFSET_SHIFT 0 /* Signed. */
#define LARTVIO_LEVEL_OFFSET_MASK 0x0000ffffu
#define LARTVIO_LEVEL_GAIN_SHIFT 16 /* In quarters. Videc has bits 5:2 only: a whole number up to 15. */
#define LARTVIO_LEVEL_GAIN_MASK 0x00ff0000u
#define LARTVIO_LEVEL_AUTOMATIC_SHIFT 24 /* On the composite sources: first scale the signal so that its sync pulses have the standard's height. */
#define LARTVIO_LEVEL_AUTOMATIC_MASK 0x01000000u

/* For a source of the user's own. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_OWN_SOURCE 0x32cu
#define LARTVIO_OWN_SOURCE_SETTINGS_SHIFT 0 /* Whatever its logic makes of it. */
#define LARTVIO_OWN_SOURCE_SETTINGS_MASK 0xffffffffu

/* What an analogue source has found in its signal. */
#define LARTVIO_ANALOGUE_STATUS 0x330u
#define LARTVIO_FIELDS_FIT_525_SHIFT 0 /* Its fields have a steady length of 240 to 295 lines. */
#define LARTVIO_FIELDS_FIT_525_MASK 0x00000001u
#define LARTVIO_FIELDS_FIT_625_SHIFT 1 /* Or of 288 to 330. */
#define LARTVIO_FIELDS_FIT_625_MASK 0x00000002u
#define LARTVIO_WIDE_SCREEN_SHIFT 2 /* Line 23 of 625 says that the picture is 16:9, and fills the raster. */
#define LARTVIO_WIDE_SCREEN_MASK 0x00000004u

/* For the composite sources, on 525 lines. It acts at once. A write acts at once. */
#define LARTVIO_BLACK_LEVEL 0x334u
#define LARTVIO_SETUP_FIXED_SHIFT 0 /* Do not find out from the signal whether black lies above blanking. */
#define LARTVIO_SETUP_FIXED_MASK 0x00000001u
#define LARTVIO_SETUP_ABSENT_SHIFT 1 /* With SETUP_FIXED: black is at blanking level. */
#define LARTVIO_SETUP_ABSENT_MASK 0x00000002u
#define LARTVIO_SETUP_PAL_60_SHIFT 2 /* With SETUP_ABSENT: white is as on 625 lines too, and not at 100 IRE. */
#define LARTVIO_SETUP_PAL_60_MASK 0x00000004u

/* A screen's line, in clocks counted from its first pixel. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_COLUMNS 0x400u
#define LARTVIO_LAST_PIXEL_SHIFT 0 /* The last of the picture. */
#define LARTVIO_LAST_PIXEL_MASK 0x0000ffffu
#define LARTVIO_LAST_COLUMN_SHIFT 16 /* The last of all. */
#define LARTVIO_LAST_COLUMN_MASK 0xffff0000u

/* Its HSYNC, counted likewise. The next row begins with it. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_HSYNC 0x404u
#define LARTVIO_BEFORE_HSYNC_SHIFT 0 /* The last of the front porch. */
#define LARTVIO_BEFORE_HSYNC_MASK 0x0000ffffu
#define LARTVIO_LAST_HSYNC_SHIFT 16 /* The last of the pulse. */
#define LARTVIO_LAST_HSYNC_MASK 0xffff0000u

/* A screen's frame, in rows counted from the picture's first. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_ROWS 0x408u
#define LARTVIO_LAST_LINE_SHIFT 0 /* The last of the picture. */
#define LARTVIO_LAST_LINE_MASK 0x0000ffffu
#define LARTVIO_LAST_ROW_SHIFT 16 /* The last of all. */
#define LARTVIO_LAST_ROW_MASK 0xffff0000u

/* Its VSYNC, counted likewise. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_VSYNC 0x40cu
#define LARTVIO_BEFORE_VSYNC_SHIFT 0 /* The last of the front porch. */
#define LARTVIO_BEFORE_VSYNC_MASK 0x0000ffffu
#define LARTVIO_LAST_VSYNC_SHIFT 16 /* The last of the pulse. */
#define LARTVIO_LAST_VSYNC_MASK 0xffff0000u

/* The rest of a screen's settings. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_SCREEN_MODE 0x410u
#define LARTVIO_BEFORE_FETCH_SHIFT 0 /* After this row, a new job is taken and memory is read. From LAST_LINE + 2 to LAST_ROW - 1. */
#define LARTVIO_BEFORE_FETCH_MASK 0x0000ffffu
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
#define LARTVIO_LIMITED_RANGE_SHIFT 23 /* DVI and HDMI send black as 16 and white as 235. */
#define LARTVIO_LIMITED_RANGE_MASK 0x00800000u

/* A panel's backlight PWM. Its period is 256 steps. A write acts at once. */
#define LARTVIO_BACKLIGHT 0x414u
#define LARTVIO_BACKLIGHT_LEVEL_SHIFT 0 /* Steps for which it is high, up to 256. */
#define LARTVIO_BACKLIGHT_LEVEL_MASK 0x000001ffu
#define LARTVIO_BACKLIGHT_STEP_SHIFT 16 /* Bus clocks a step, less one. */
#define LARTVIO_BACKLIGHT_STEP_MASK 0xffff0000u

/* A monitor's open-drain DDC pins, and its hot plug pin. A write acts at once. */
#define LARTVIO_DDC 0x418u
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

/* The ADV7171's raster. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_DISPLAY_TIMING 0x41cu
#define LARTVIO_DISPLAY_STANDARD_SHIFT 0 /* 0 PAL, 1 NTSC, 2 a miniature raster for simulation. */
#define LARTVIO_DISPLAY_STANDARD_MASK 0x00000003u
#define LARTVIO_EMBEDDED_CODES_SHIFT 2 /* 1 sends BT.656 codes to a slave encoder. 0 follows the encoder's HSYNC and VSYNC. */
#define LARTVIO_EMBEDDED_CODES_MASK 0x00000004u
#define LARTVIO_HSYNC_TRIM_SHIFT 4 /* Sends the picture this many clocks earlier after HSYNC; signed. */
#define LARTVIO_HSYNC_TRIM_MASK 0x000000f0u

/* A write of the host's own to an 8080 panel. It waits for an update that is under way. A write acts at once. */
#define LARTVIO_LCD_WRITE 0x420u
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
#define LARTVIO_LCD_TIMING 0x424u
#define LARTVIO_LCD_STROBE_CLOCKS_SHIFT 0 /* Bus clocks for which `lcd_wr_n` is low, less one. */
#define LARTVIO_LCD_STROBE_CLOCKS_MASK 0x0000007fu
#define LARTVIO_LCD_REST_CLOCKS_SHIFT 8 /* Bus clocks for which it is high, less two. */
#define LARTVIO_LCD_REST_CLOCKS_MASK 0x00007f00u
#define LARTVIO_LCD_TURNED_SHIFT 15 /* The SSD1289 lies on its side, so a line is one of its columns. */
#define LARTVIO_LCD_TURNED_MASK 0x00008000u
#define LARTVIO_LCD_PERIOD_SHIFT 16 /* The least time from one frame to the next, in steps of TICKS. */
#define LARTVIO_LCD_PERIOD_MASK 0xffff0000u

/* For an 8080 panel: the lines of the screen in which this job may differ from the one before. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DISPLAY_CHANGES 0x434u
#define LARTVIO_CHANGED_FIRST_SHIFT 0 /* The first. */
#define LARTVIO_CHANGED_FIRST_MASK 0x0000ffffu
#define LARTVIO_CHANGED_LAST_SHIFT 16 /* The last. If it lies before the first, there are none. */
#define LARTVIO_CHANGED_LAST_MASK 0x7fff0000u
#define LARTVIO_CHANGES_NAMED_SHIFT 31 /* Compare these lines, once, and read nothing else. Otherwise every line is compared in every frame. */
#define LARTVIO_CHANGES_NAMED_MASK 0x80000000u

/* For a sink of the user's own. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_OWN_SINK 0x438u
#define LARTVIO_OWN_SINK_SETTINGS_SHIFT 0 /* Whatever its logic makes of it. */
#define LARTVIO_OWN_SINK_SETTINGS_MASK 0xffffffffu

/* HDMI's data islands and sound. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_HDMI_MODE 0x480u
#define LARTVIO_ISLAND_PACKETS_SHIFT 0 /* The most packets after each line's pixels. Blanking must last 30 clocks, and 32 for each; a line needs 32 pixels, and a back porch of 3. 0 sends plain DVI. */
#define LARTVIO_ISLAND_PACKETS_MASK 0x00000007u
#define LARTVIO_PIXEL_REPETITION_SHIFT 4 /* Send every second pixel twice, and say so in the AVI InfoFrame. */
#define LARTVIO_PIXEL_REPETITION_MASK 0x00000010u
#define LARTVIO_AUDIO_ON_SHIFT 8 /* Send the I2S pins' sound, its clock and its InfoFrame. */
#define LARTVIO_AUDIO_ON_MASK 0x00000100u
#define LARTVIO_AUDIO_TICK_SHIFT 16 /* Pixel clocks in 2 us, less one. The sample rate is told by them. */
#define LARTVIO_AUDIO_TICK_MASK 0x01ff0000u

/* The AVI InfoFrame. It also says RGB, underscan, and that the whole picture is active. Writes are ignored while DISPLAY_AWAKE. */
#define LARTVIO_HDMI_AVI 0x484u
#define LARTVIO_AVI_CHECKSUM_SHIFT 0 /* PB0, as it is without GAME_CONTENT. */
#define LARTVIO_AVI_CHECKSUM_MASK 0x000000ffu
#define LARTVIO_AVI_ASPECT_SHIFT 8 /* 0 no data, 1 4:3, 2 16:9. */
#define LARTVIO_AVI_ASPECT_MASK 0x00000300u
#define LARTVIO_AVI_RANGE_SHIFT 12 /* 0 the mode's default, 1 limited, 2 full. */
#define LARTVIO_AVI_RANGE_MASK 0x00003000u
#define LARTVIO_AVI_VIC_SHIFT 16 /* CTA-861's code of the mode, or 0. */
#define LARTVIO_AVI_VIC_MASK 0x007f0000u

/* What HDMI carries now. A write acts at once. */
#define LARTVIO_HDMI_CONTENT 0x488u
#define LARTVIO_GAME_CONTENT_SHIFT 0 /* From the next AVI InfoFrame on, say that the picture is a game's, and is not to be filtered. */
#define LARTVIO_GAME_CONTENT_MASK 0x00000001u

/* Scaling across. Without an area filter, crop width = width x (whole + 1) + remainder. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_SCALE 0x500u
#define LARTVIO_SCALE_WIDTH_SHIFT 0 /* Pixels a line after scaling. */
#define LARTVIO_SCALE_WIDTH_MASK 0x0000ffffu
#define LARTVIO_SCALE_REMAINDER_SHIFT 16 /* Source pixels left over. */
#define LARTVIO_SCALE_REMAINDER_MASK 0xffff0000u

/* The rest of that. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_CAPTURE_RATIO 0x504u
#define LARTVIO_SCALE_WHOLE_SHIFT 0 /* Source pixels to each, rounded down, less one. */
#define LARTVIO_SCALE_WHOLE_MASK 0x000000ffu

/* For the format `edges`. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_EDGES 0x508u
#define LARTVIO_EDGE_THRESHOLD_SHIFT 0 /* An edge is a difference in Y of more than this. */
#define LARTVIO_EDGE_THRESHOLD_MASK 0x000000ffu
#define LARTVIO_EDGE_FILTER_SHIFT 8 /* 0 keeps all edges; 1 drops those that touch no other; 2 drops a pixel's sides if they touch no other. */
#define LARTVIO_EDGE_FILTER_MASK 0x00000300u
#define LARTVIO_EDGE_PULL_SHIFT 12 /* In smoothing, how hard a node is held to its pixel: 1 to 4. 0 leaves the picture as it is. */
#define LARTVIO_EDGE_PULL_MASK 0x00007000u

/* Eight columns of blocks, from the corner of the frame in memory. Two bytes of raw Bayer are one pixel. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_STATISTICS_GRID 0x50cu
#define LARTVIO_BLOCK_LAST_PIXEL_SHIFT 0 /* Pixels across a block, less one. */
#define LARTVIO_BLOCK_LAST_PIXEL_MASK 0x0000003fu
#define LARTVIO_PITCH_LAST_PIXEL_SHIFT 8 /* From one block to the next, less one. */
#define LARTVIO_PITCH_LAST_PIXEL_MASK 0x0000ff00u
#define LARTVIO_BLOCK_LAST_LINE_SHIFT 16 /* A field's lines in a block, less one. */
#define LARTVIO_BLOCK_LAST_LINE_MASK 0x003f0000u
#define LARTVIO_PITCH_LAST_LINE_SHIFT 23 /* From one block to the next, less one. */
#define LARTVIO_PITCH_LAST_LINE_MASK 0xff800000u

/* What is summed. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_STATISTICS_MODE 0x510u
#define LARTVIO_SUMS_OF_MOSAIC_SHIFT 0 /* The pixels are raw Bayer. */
#define LARTVIO_SUMS_OF_MOSAIC_MASK 0x00000001u
#define LARTVIO_MOSAIC_PHASE_SHIFT 1 /* Its first two bytes: 0 BG, 1 GB, 2 GR, 3 RG. */
#define LARTVIO_MOSAIC_PHASE_MASK 0x00000006u
#define LARTVIO_SUMS_CONVERT_SHIFT 3 /* They are YCbCr, and are summed as RGB. */
#define LARTVIO_SUMS_CONVERT_MASK 0x00000008u
#define LARTVIO_FOCUS_SPREAD_SHIFT 4 /* Greens between those of a pair, up to 2. */
#define LARTVIO_FOCUS_SPREAD_MASK 0x00000030u
#define LARTVIO_SUMS_DOUBLE_SHIFT 6 /* Twelve rows of blocks, not six, and sums of twice the scale. */
#define LARTVIO_SUMS_DOUBLE_MASK 0x00000040u

/* Which job's sums the window SUMS shows. A write acts at once. */
#define LARTVIO_STATISTICS_RESULT 0x514u
#define LARTVIO_SUMS_RESULT_SHIFT 0 /* The sums of the job that has this result. They last as long as it does. */
#define LARTVIO_SUMS_RESULT_MASK 0x00000001u

/* The area filter. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_AREA_MODE 0x520u
#define LARTVIO_AREA_STEP_SHIFT 0 /* Pixels that it gives for each that it takes, in 1,048,576ths, rounded up, less one. */
#define LARTVIO_AREA_STEP_MASK 0x000fffffu
#define LARTVIO_AREA_LINEAR_SHIFT 24 /* A row is the mean over the height of one line, not over the whole distance to the next row. */
#define LARTVIO_AREA_LINEAR_MASK 0x01000000u
#define LARTVIO_AREA_SHORT_SHIFT 25 /* The crop's second field has a line fewer than CROP_LINES. */
#define LARTVIO_AREA_SHORT_MASK 0x02000000u

/* Distances down a field, in any one unit. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_AREA_PITCH 0x524u
#define LARTVIO_AREA_LINE_SHIFT 0 /* From one line that it takes to the next. */
#define LARTVIO_AREA_LINE_MASK 0x0000ffffu
#define LARTVIO_AREA_ROW_SHIFT 16 /* From one row that it gives to the next. */
#define LARTVIO_AREA_ROW_MASK 0xffff0000u

/* How far the first row's area begins above the first line, in that unit. It is signed. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_AREA_START 0x528u
#define LARTVIO_AREA_ABOVE0_SHIFT 0 /* In a top field, and in both pictures of 240p. */
#define LARTVIO_AREA_ABOVE0_MASK 0x0000ffffu
#define LARTVIO_AREA_ABOVE1_SHIFT 16 /* In a bottom field. */
#define LARTVIO_AREA_ABOVE1_MASK 0xffff0000u

/* How many more lines it takes than it gives rows. Part of the next capture job; writes are ignored while CAPTURE_PENDING. */
#define LARTVIO_AREA_SURPLUS 0x52cu
#define LARTVIO_AREA_SURPLUS0_SHIFT 0 /* In a top field. */
#define LARTVIO_AREA_SURPLUS0_MASK 0x0000ffffu
#define LARTVIO_AREA_SURPLUS1_SHIFT 16 /* In a bottom field. */
#define LARTVIO_AREA_SURPLUS1_MASK 0xffff0000u

/* The upscaler. DISPLAY_SOURCE has what it takes, and DISPLAY_ROWS how many lines it gives. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_ENLARGE_MODE 0x540u
#define LARTVIO_ENLARGE_LAST_PIXEL_SHIFT 0 /* Pixels a line that it gives, less one. */
#define LARTVIO_ENLARGE_LAST_PIXEL_MASK 0x0000ffffu
#define LARTVIO_SMOOTH_ACROSS_SHIFT 16 /* With two taps: blend neighbouring pixels; otherwise take the nearer. */
#define LARTVIO_SMOOTH_ACROSS_MASK 0x00010000u
#define LARTVIO_SMOOTH_DOWN_SHIFT 17 /* The same for lines. */
#define LARTVIO_SMOOTH_DOWN_MASK 0x00020000u
#define LARTVIO_WEIGHTS_BANK_SHIFT 18 /* With four taps: which pair of tables it uses. */
#define LARTVIO_WEIGHTS_BANK_MASK 0x00040000u
#define LARTVIO_ENLARGE_ON_SHIFT 31 /* Use the upscaler. */
#define LARTVIO_ENLARGE_ON_MASK 0x80000000u

/* The upscaler's step along a line. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_ENLARGE_ACROSS 0x544u
#define LARTVIO_STEP_ACROSS_SHIFT 0 /* From one screen pixel to the next, in 1,048,576ths of a pixel that it takes, less one. */
#define LARTVIO_STEP_ACROSS_MASK 0x000fffffu

/* Its step down the picture. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_ENLARGE_DOWN 0x548u
#define LARTVIO_STEP_DOWN_SHIFT 0 /* From one screen line to the next, likewise. */
#define LARTVIO_STEP_DOWN_MASK 0x000fffffu

/* The place of the first screen pixel, in 16,384ths of a pixel that it takes, plus half its number of taps. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_ENLARGE_START 0x54cu
#define LARTVIO_START_ACROSS_SHIFT 0 /* Across. The centre of the first pixel that it takes is place 0. */
#define LARTVIO_START_ACROSS_MASK 0x0000ffffu
#define LARTVIO_START_DOWN_SHIFT 16 /* Down. */
#define LARTVIO_START_DOWN_MASK 0xffff0000u

/* Where keyed video lies across the picture, in the picture's own pixels. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_COLUMNS 0x550u
#define LARTVIO_VIDEO_LEFT_SHIFT 0 /* First pixel. */
#define LARTVIO_VIDEO_LEFT_MASK 0x0000ffffu
#define LARTVIO_VIDEO_LAST_PIXEL_SHIFT 16 /* Its pixels a line, less one. */
#define LARTVIO_VIDEO_LAST_PIXEL_MASK 0xffff0000u

/* Where it lies down the picture. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_ROWS 0x554u
#define LARTVIO_VIDEO_TOP0_SHIFT 0 /* The first field's lines above it. */
#define LARTVIO_VIDEO_TOP0_MASK 0x0000ffffu
#define LARTVIO_VIDEO_TOP1_SHIFT 16 /* The second field's. */
#define LARTVIO_VIDEO_TOP1_MASK 0xffff0000u

/* The picture's colour through which video shows, with 5 or 6 bits widened to 8. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_VIDEO_KEY 0x558u
#define LARTVIO_KEY_Y_SHIFT 0 /* Y or R. */
#define LARTVIO_KEY_Y_MASK 0x000000ffu
#define LARTVIO_KEY_CB_SHIFT 8 /* Cb or G. */
#define LARTVIO_KEY_CB_MASK 0x0000ff00u
#define LARTVIO_KEY_CR_SHIFT 16 /* Cr or B. */
#define LARTVIO_KEY_CR_MASK 0x00ff0000u
#define LARTVIO_VIDEO_FORMAT_SHIFT 24 /* The video's format code. It is RGB if the picture's is, and has no planes. */
#define LARTVIO_VIDEO_FORMAT_MASK 0xff000000u

/* The colour matrix's factors for the sink's first colour, Y or R. All its fields are signed. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX0_FIRST 0x560u
#define LARTVIO_FACTOR00_SHIFT 0 /* Of a pixel's Y or R, in 512ths. */
#define LARTVIO_FACTOR00_MASK 0x00001fffu
#define LARTVIO_FACTOR01_SHIFT 16 /* Of its Cb or G. */
#define LARTVIO_FACTOR01_MASK 0x1fff0000u

/* The rest of that row. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX0_REST 0x564u
#define LARTVIO_FACTOR02_SHIFT 0 /* Of its Cr or B. */
#define LARTVIO_FACTOR02_MASK 0x00001fffu
#define LARTVIO_OFFSET0_SHIFT 16 /* Added to the products, in 16ths. The sum is rounded down and clamped. */
#define LARTVIO_OFFSET0_MASK 0xffff0000u

/* The same for Cb or G. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX1_FIRST 0x568u
#define LARTVIO_FACTOR10_SHIFT 0 /* Of a pixel's Y or R, in 512ths. */
#define LARTVIO_FACTOR10_MASK 0x00001fffu
#define LARTVIO_FACTOR11_SHIFT 16 /* Of its Cb or G. */
#define LARTVIO_FACTOR11_MASK 0x1fff0000u

/* The rest of that row. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX1_REST 0x56cu
#define LARTVIO_FACTOR12_SHIFT 0 /* Of its Cr or B. */
#define LARTVIO_FACTOR12_MASK 0x00001fffu
#define LARTVIO_OFFSET1_SHIFT 16 /* Added to the products, in 16ths. The sum is rounded down and clamped. */
#define LARTVIO_OFFSET1_MASK 0xffff0000u

/* The same for Cr or B. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX2_FIRST 0x570u
#define LARTVIO_FACTOR20_SHIFT 0 /* Of a pixel's Y or R, in 512ths. */
#define LARTVIO_FACTOR20_MASK 0x00001fffu
#define LARTVIO_FACTOR21_SHIFT 16 /* Of its Cb or G. */
#define LARTVIO_FACTOR21_MASK 0x1fff0000u

/* The rest of that row. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_MATRIX2_REST 0x574u
#define LARTVIO_FACTOR22_SHIFT 0 /* Of its Cr or B. */
#define LARTVIO_FACTOR22_MASK 0x00001fffu
#define LARTVIO_OFFSET2_SHIFT 16 /* Added to the products, in 16ths. The sum is rounded down and clamped. */
#define LARTVIO_OFFSET2_MASK 0xffff0000u

/* The shrinker: an area filter between memory and the display's FIFO. It gives pixels as `xbgr32` does, whatever their colours are. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_SHRINK_MODE 0x580u
#define LARTVIO_SHRINK_FORMAT_SHIFT 0 /* The format code in memory. */
#define LARTVIO_SHRINK_FORMAT_MASK 0x000000ffu
#define LARTVIO_SHRINK_SKIP_SHIFT 8 /* As DISPLAY_SKIP. */
#define LARTVIO_SHRINK_SKIP_MASK 0x00000300u
#define LARTVIO_SHRINK_ON_SHIFT 15 /* Use it. */
#define LARTVIO_SHRINK_ON_MASK 0x00008000u
#define LARTVIO_SHRINK_LAST_PIXEL_SHIFT 16 /* Pixels a line in memory, less one. */
#define LARTVIO_SHRINK_LAST_PIXEL_MASK 0xffff0000u

/* Its step along a line. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_SHRINK_ACROSS 0x584u
#define LARTVIO_SHRINK_STEP_SHIFT 0 /* As AREA_STEP. */
#define LARTVIO_SHRINK_STEP_MASK 0x000fffffu

/* Distances down the picture. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_SHRINK_PITCH 0x588u
#define LARTVIO_SHRINK_LINE_SHIFT 0 /* As AREA_LINE. */
#define LARTVIO_SHRINK_LINE_MASK 0x0000ffffu
#define LARTVIO_SHRINK_ROW_SHIFT 16 /* As AREA_ROW. */
#define LARTVIO_SHRINK_ROW_MASK 0xffff0000u

/* Its first row, and their number. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_SHRINK_START 0x58cu
#define LARTVIO_SHRINK_ABOVE_SHIFT 0 /* As AREA_ABOVE0. */
#define LARTVIO_SHRINK_ABOVE_MASK 0x0000ffffu
#define LARTVIO_SHRINK_SURPLUS_SHIFT 16 /* As AREA_SURPLUS0. */
#define LARTVIO_SHRINK_SURPLUS_MASK 0xffff0000u

/* The deinterlacer makes a frame of the display channel's field. Each byte must be a whole component, and its other channels read as many as that one. Part of the next display job; writes are ignored while DISPLAY_PENDING. */
#define LARTVIO_DEINTERLACE 0x590u
#define LARTVIO_DEINTERLACE_ON_SHIFT 0 /* Use it. */
#define LARTVIO_DEINTERLACE_ON_MASK 0x00000001u
#define LARTVIO_DEINTERLACE_BOTTOM_SHIFT 1 /* The field is a bottom one. */
#define LARTVIO_DEINTERLACE_BOTTOM_MASK 0x00000002u
#define LARTVIO_DEINTERLACE_LAST_SHIFT 2 /* No field follows. The channel NEXT reads the third before this one, to show what has moved. */
#define LARTVIO_DEINTERLACE_LAST_MASK 0x00000004u
#define LARTVIO_DEINTERLACE_ALONE_SHIFT 3 /* Use no other field. The other channels then have no lines. */
#define LARTVIO_DEINTERLACE_ALONE_MASK 0x00000008u

/* Which table the window WEIGHTS shows. A write acts at once. */
#define LARTVIO_WEIGHTS_TABLE 0x5a0u
#define LARTVIO_TABLE_IS_DOWN_SHIFT 0 /* That for lines, not that for pixels. */
#define LARTVIO_TABLE_IS_DOWN_MASK 0x00000001u
#define LARTVIO_TABLE_BANK_SHIFT 1 /* Its pair. Do not write to the one that a pending or a running job uses. */
#define LARTVIO_TABLE_BANK_MASK 0x00000002u

/* The upscaler's four weights, for each 64th of the way from its second tap to its third. No reset changes them. A write acts at once. */
#define LARTVIO_WEIGHTS 0x600u
#define LARTVIO_TAP_WEIGHTS_SHIFT 0 /* A byte for each tap, from the first in bits 7:0: its weight in 128ths, plus 32. */
#define LARTVIO_TAP_WEIGHTS_MASK 0xffffffffu

/* Address of the first field's first line. It takes writes when its channel does. */
#define LARTVIO_CHANNEL_START0 0x800u
#define LARTVIO_START0_WORD_SHIFT 2 /* In words. */
#define LARTVIO_START0_WORD_MASK 0xfffffffcu

/* Address of the second field's first line. It takes writes when its channel does. */
#define LARTVIO_CHANNEL_START1 0x804u
#define LARTVIO_START1_WORD_SHIFT 2 /* In words. */
#define LARTVIO_START1_WORD_MASK 0xfffffffcu

/* First address past the buffer or plane. Nothing is read or written from here on. It takes writes when its channel does. */
#define LARTVIO_CHANNEL_LIMIT 0x808u
#define LARTVIO_LIMIT_WORD_SHIFT 2 /* In words. */
#define LARTVIO_LIMIT_WORD_MASK 0xfffffffcu

/* Bytes from one line of a field to the next. It takes writes when its channel does. */
#define LARTVIO_CHANNEL_STRIDE 0x80cu
#define LARTVIO_STRIDE_WORDS_SHIFT 2 /* In words. */
#define LARTVIO_STRIDE_WORDS_MASK 0x00007ffcu

/* The length of a line. It takes writes when its channel does. */
#define LARTVIO_CHANNEL_LINE 0x810u
#define LARTVIO_LAST_BYTE_SHIFT 0 /* Bytes, less one. The channel moves every word that they touch. */
#define LARTVIO_LAST_BYTE_MASK 0x0000ffffu

/* The lines of a frame. It takes writes when its channel does. */
#define LARTVIO_CHANNEL_LINES 0x814u
#define LARTVIO_LINES0_SHIFT 0 /* Of the first field. */
#define LARTVIO_LINES0_MASK 0x0000ffffu
#define LARTVIO_LINES1_SHIFT 16 /* Of the second; 0 for a frame of one field. */
#define LARTVIO_LINES1_MASK 0xffff0000u

/* Page table, through which the three addresses then go. It takes writes when its channel does. */
#define LARTVIO_CHANNEL_TABLE 0x818u
#define LARTVIO_PAGED_SHIFT 0 /* Use the table. */
#define LARTVIO_PAGED_MASK 0x00000001u
#define LARTVIO_TABLE_WORD_SHIFT 2 /* Its address, in words: a multiple of a power of two that holds the table. */
#define LARTVIO_TABLE_WORD_MASK 0xfffffffcu

/* Statistics: two words a block, row by row. The first has red and green. The second has blue, and the differences within pairs of greens. */
#define LARTVIO_SUMS 0xc00u
#define LARTVIO_SUM_LOW_SHIFT 0 /* Red, or blue. */
#define LARTVIO_SUM_LOW_MASK 0x0000ffffu
#define LARTVIO_SUM_HIGH_SHIFT 16 /* Green, or the differences. */
#define LARTVIO_SUM_HIGH_MASK 0xffff0000u

/* The 256 bytes that the RGB source serves. No reset changes them. A write acts at once. */
#define LARTVIO_EDID 0xf00u
#define LARTVIO_EDID_BYTES_SHIFT 0 /* Four of them, the first in bits 7:0. */
#define LARTVIO_EDID_BYTES_MASK 0xffffffffu

#endif
