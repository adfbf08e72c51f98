//! What the drivers take and refuse, and their defaults. `lartvio.h` has them too.

crate::fact::facts! { u32:
    /// The most buffers that one queue holds, which is also V4L2's limit.
    MAX_BUFFERS = 32;
    /// The most entries in a page table.
    TABLE_ENTRIES = 4096;
    /// The slowest bus clock on AXI.
    MIN_BUS_HZ = 1_000_000;
    /// The slowest on LART: below it, the longest burst would outlast a refresh interval.
    LART_MIN_HZ = 54_000_000;
    /// The fastest at which a DRAM word may take two clocks.
    LART_SLOW_HZ = 55_296_000;
    /// The fastest of all, which is the SA-1100's memory clock.
    LART_FAST_HZ = 110_592_000;
    /// The length of each of [`LART_CHUNKS`].
    LART_CHUNK_BYTES = 8 << 20;

    /// The most of the bus that video may take, in percent. The rest is refresh's and the CPU's.
    LOAD_LIMIT = 90;
    /// On AXI each way has its own channels. A mode may count on this much of one, since memory stalls.
    AXI_LOAD_LIMIT = 75;
    /// Clocks for a burst's handshake, row and precharge, with a prompt grant.
    BURST_OVERHEAD = 20;
    /// The clocks that AXI memory may take to answer.
    AXI_LATENCY = 200;
    /// This much is allowed for each plane's line.
    PLANE_WAIT = 215;
    /// And this much for a page's entry.
    PAGE_WAIT = 204;
    /// A FIFO's words that are of no use as a reserve: a whole burst, and the wait for it.
    FIFO_SLACK = 320;

    /// The most pixels a line, and lines a frame, that any design carries.
    MAX_RASTER = 2048;
    /// The most pixels a line on a side that is not wide.
    NARROW_WIDTH = 1023;
    /// And its most lines a field.
    NARROW_LINES = 511;
    /// The most clocks a line, and lines a frame, with the blanking.
    MAX_TOTAL = 4096;
    /// The slowest pixel clock of a mode.
    MIN_PIXEL_HZ = 1_000_000;
    /// The slowest that a DVI link carries.
    MIN_DVI_HZ = 25_000_000;
    /// The fastest that a design is built for, unless it says otherwise.
    USUAL_PIXEL_HZ = 75_000_000;
    /// The fastest that any is.
    MAX_PIXEL_HZ = 165_000_000;
    /// The unit of `PIXEL_CLOCKS`.
    PIXEL_CLOCK_STEP_HZ = 10_000;
    /// The most lines a second.
    MAX_LINE_HZ = 500_000;
    /// The least blanking of a line, in clocks.
    MIN_BLANKING_CLOCKS = 24;
    /// The least blanking of a frame.
    MIN_BLANKING_LINES = 4;

    /// A crop's width is a multiple of this.
    CROP_STEP = 4;
    /// The furthest that capture scales down without an area filter.
    MAX_RATIO = 8;
    /// And with one.
    MAX_AREA_RATIO = 32;
    /// A source with shorter lines leaves that filter no time to scale down the picture.
    MIN_AREA_WIDTH = 8;
    /// The most clocks between an analogue source's pixels.
    MAX_PIXEL_WAIT = 15;
    /// Its most pixels a line.
    MAX_SAMPLED_PIXELS = 1020;
    /// The clock by which the last of them must be taken.
    LAST_SAMPLE_CLOCK = 1712;
    /// The brightness that leaves a decoder's picture as it is.
    NOMINAL_BRIGHTNESS = 128;
    /// Likewise.
    NOMINAL_CONTRAST = 71;
    /// Likewise.
    NOMINAL_SATURATION = 64;
    /// A higher contrast or saturation would invert the picture.
    MAX_PICTURE_GAIN = 127;
    /// A decoder's time to lock is not known. Linux gives similar chips 1 to 3 s.
    DECODER_LOCK_US = 3_000_000;
    /// The camera's frames a second.
    CAMERA_RATE = 30;
    /// The most writes in a table of the user's for it.
    MAX_SENSOR_WRITES = 256;
    /// The green at which exposure aims.
    USUAL_EXPOSURE_TARGET = 112;

    /// The difference in Y beyond which there is an edge.
    USUAL_EDGE_THRESHOLD = 16;
    /// The pull that smooths most.
    USUAL_EDGE_PULL = 1;
    /// The one that smooths least.
    MAX_EDGE_PULL = 4;
    /// Blocks of statistics across.
    GRID_COLUMNS = 8;
    /// Square blocks down.
    GRID_ROWS = 6;
    /// A block's longest side.
    LARGEST_BLOCK = 64;
    /// Its shortest.
    SMALLEST_BLOCK = 4;
    /// The most greens between the two of a focus pair.
    MAX_SPREAD = 2;

    /// The longest side of a display buffer. The stride register holds two lines of this width.
    MAX_VIRTUAL = 4000;
    /// The narrowest picture on the encoder.
    ENCODER_MIN_WIDTH = 144;
    /// The lowest.
    ENCODER_MIN_HEIGHT = 80;
    /// Beyond this factor the upscaler's steps would no longer give each pixel as many repeats.
    MAX_FACTOR = 16;
    /// The furthest that the display shrinks a picture.
    MAX_SHRINK = 2;
    /// The clocks for which the shrinker pauses after each line.
    SHRINK_PAUSE = 16;
    /// The buffers that capture and the display need between them to deinterlace live frames.
    ADAPTIVE_FRAMES = 5;
    /// And live fields.
    ADAPTIVE_FIELDS = 7;
    /// Whole factors may miss the true proportions by so many thousandths.
    MAX_DISTORTION = 150;
    /// The gain that leaves the display's picture as it is.
    NOMINAL_ADJUSTMENT = 128;
    /// The slowest PWM of a backlight.
    MIN_PWM_HZ = 100;
    /// The usual one.
    PANEL_PWM_HZ = 1_000;
    /// The fastest.
    MAX_PWM_HZ = 50_000;
    /// Enough for most panels, from power to signals.
    PANEL_POWER_US = 10_000;
    /// From signals to the backlight.
    PANEL_BACKLIGHT_US = 200_000;
    /// And without power.
    PANEL_OFF_US = 500_000;
    /// For the display to take the job that ends keyed video.
    RETIRING_US = 200_000;
}

/// Where each part of LART's DRAM begins. Between them lie their aliases.
pub const LART_CHUNKS: [u32; 4] = [0xC000_0000, 0xC100_0000, 0xC800_0000, 0xC900_0000];
