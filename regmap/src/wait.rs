//! How long the drivers wait for the core, and for what is wired to it.

crate::fact::facts! { u32:
    /// A stop only has to finish the bursts in flight.
    STOP_TIMEOUT_US = 100_000;
    /// The longest sleep, so that none of the core's counters can go round unseen.
    LONGEST_SLEEP_US = 1_000_000;
    /// The longest that a wait for a chip leaves the interrupt unserved.
    PAUSE_STEP_US = 500;
    /// Each chip is held in reset this long with its clock running, and then given as long again.
    RESET_US = 1_000;
    /// Between two questions to a chip.
    CHIP_POLL_US = 1_000;
    /// For a source's logic to be rid of what it began under the old settings: a field's first line,
    /// or the composite source's vote on colour, which takes 8 lines.
    SETTLING_US = 1_000;
    /// Enough of the slowest pixel clock for the logic to copy its settings, or to start or stop.
    SCREEN_SETTLING_NS = 10_000;
    /// Rows from the first read to the picture. The upscaler needs two lines by then.
    LEAD_ROWS = 6;
    /// With four taps or the deinterlacer, which need more.
    LONG_LEAD_ROWS = 10;
    /// For a whole frame on the slowest 8080 panel, at a slow bus clock.
    UPDATE_TIMEOUT_US = 2_000_000;
    /// The slowest write of the host's to it is over by then, at any usual bus clock.
    LCD_WRITE_NS = 1_000;
    /// HDMI's shortest hot plug pulse. A computer may ignore a shorter one.
    UNPLUGGED_US = 100_000;
    /// I2C's fast mode has 1,300 ns for tLOW and tBUF, and 300 for an edge. 100 are to spare.
    HALF_PERIOD_NS = 1_700;
    /// Standard mode's 4,700 ns, which is all that DDC allows, with the same allowances.
    DDC_HALF_PERIOD_NS = 5_100;
    /// Half periods for which a slave may hold SCL low.
    STRETCH_LIMIT = 1_000;
}
