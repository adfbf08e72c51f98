//! The page at 0x000: what the design holds, reset, interrupts, time and I2C.

registers! {
    0x000 ID General "Identifies the core." {
        ro SIGNATURE 0 32 "0x4C564932."
    }
    0x004 VERSION General "The version of this map." {
        ro VERSION_MINOR 0 16 "Steps when registers are added."
        ro VERSION_MAJOR 16 16 "Steps when a driver for the old map must refuse the core. This is 2."
    }
    0x008 FEATURES General "What this design holds." {
        ro HAS_DISPLAY 0 1 "Video output."
        ro HAS_ANY_SIZE 1 1 "Cropping and any scale; otherwise full and half size only."
        ro HAS_PAGE_TABLES 2 1 "Page tables."
        ro HAS_AXI 3 1 "AXI4 in place of the SA-1100's bus."
        ro BEAT_WORDS_LOG2 4 2 "AXI's data is 2 to this power words wide."
        ro FIFO_DEPTH_LOG2 8 4 "Each FIFO holds 2 to this power words."
        ro IS_LEAN 12 1 "A single-job design: a capture job stays pending until it is over, both results are the last job's, and the job registers read as zero."
        ro CHANNEL_MASK 16 16 "Bit n is set if channel n is built."
    }
    0x00C FORMATS General "The pixel formats that this design has." {
        ro FORMAT_MASK 0 32 "Bit n is set if format n is built."
    }
    0x010 COMMAND General "Actions on the whole core." {
        strobe RESET 31 1 "Clear every register that takes a write at once, which stops both sides without breaking a burst."
    }
    0x014 INTERRUPT General "Events. The bits are capture start, capture end, display start, display end." {
        ro IRQ_RAISED 0 4 "Events since they were last cleared."
        strobe IRQ_CLEAR 0 4 "Clear these events."
    }
    0x018 INTERRUPT_MASK General "Which events raise `irq`." {
        rw IRQ_ENABLE 0 4 "One bit an event."
    }
    0x01C TIME General "Free-running time." {
        ro TICKS 0 24 "Steps every 1,024 bus clocks."
    }
    0x020 BUS_TIMING General "DRAM timing on LART." {
        ro SLOW_CLOCK 16 1 "Two clocks a word."
        strobe SLOW_CLOCK_KEY 0 16 "0x5107 gives two clocks a word, for 55.296 MHz. Any other value gives three, which is safe at every clock."
    }
    0x024 I2C General "The open-drain I2C pins." {
        rw SCL_LOW 0 1 "Pull SCL low."
        rw SDA_LOW 1 1 "Pull SDA low."
        ro SCL_LEVEL 2 1 "SCL as it is."
        ro SDA_LEVEL 3 1 "SDA as it is."
    }
    0x028 PIXEL_CLOCKS General "The fastest modes that this design is built for, in steps of 10 kHz. A part without modes has 0." {
        ro MAX_SOURCE_CLOCK 0 16 "The source's."
        ro MAX_SINK_CLOCK 16 16 "The sink's."
    }
}
