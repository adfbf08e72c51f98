//! Facts of HDMI's packets, and of CTA-861's rules for them.

crate::fact::facts! { u32:
    /// The clocks of blanking that an island needs beside its packets, with the control periods round it and the video's guard band.
    ISLAND_CLOCKS = 30;
    /// Those of each packet.
    PACKET_CLOCKS = 32;
    /// A blank line has a control period of at least its pixels' length, and one of this many is needed now and then.
    LONG_CONTROL_CLOCKS = 32;
    /// The video's guard band carries no syncs, so HSYNC must have ended a clock before its two.
    LEAST_BACK_PORCH = 3;
    /// The packets a second that 48 kHz needs, with its clock and the InfoFrames.
    AUDIO_PACKET_RATE = 52_000;
    /// With fewer lines a second, a line's samples could outgrow their queue.
    AUDIO_LINE_RATE = 12_000;
    /// The rate of the ticks by which the core tells the sample rate.
    AUDIO_TICK_HZ = 500_000;
    /// A mode keeps its VIC if its clock is within so many thousandths.
    VIC_TOLERANCE = 5;
    /// CTA-861 has each pixel sent twice in its progressive modes of up to this many lines.
    REPEATED_LINES = 288;
    /// The sum of the AVI InfoFrame's bytes that no register sets.
    AVI_FIXED_SUM = (AVI_HEADER[0] + AVI_HEADER[1] + AVI_HEADER[2] + AVI_PB1 + AVI_PB2) as u32;
}

/// Type, version and length.
pub const AVI_HEADER: [u8; 3] = [0x82, 2, 13];
/// RGB, an active format, and underscan.
pub const AVI_PB1: u8 = 0x12;
/// The whole picture is active.
pub const AVI_PB2: u8 = 0x08;
/// Its header, its checksum, and two channels. All else is to be taken from the stream.
pub const AUDIO_INFOFRAME: [u8; 5] = [0x84, 1, 10, 0x70, 1];

/// A rate of sound that the core takes.
#[derive(Clone, Copy, Debug)]
pub struct SampleRate {
    /// Samples a second.
    pub hz: u32,
    /// The usual N for regenerating its clock.
    pub n: u32,
    /// Byte 3 of IEC 60958's channel status.
    pub status: u8,
}

/// All of them.
#[rustfmt::skip]
pub const SAMPLE_RATES: [SampleRate; 3] = [
    SampleRate { hz: 48_000, n: 6_144, status: 2 },
    SampleRate { hz: 44_100, n: 6_272, status: 0 },
    SampleRate { hz: 32_000, n: 4_096, status: 3 },
];
