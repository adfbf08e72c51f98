//! Each rule of the HDMI monitor's model fires. The transmitter here shares nothing with the core's.

use lartvio_host::*;
use lartvio_sim::hdmi::television_edid;
use lartvio_sim::verilator::Pin;
use lartvio_sim::{Log, Setup, Time};
use lartvio_testbench::parsers::sealed;

const CONTROL: [u32; 4] = [0x354, 0x0AB, 0x154, 0x2AB];
const TERC4: [u32; 16] = [
    0x29C, 0x263, 0x2E4, 0x2E2, 0x171, 0x11E, 0x18E, 0x13C, 0x2CC, 0x139, 0x19C, 0x2C6, 0x28E,
    0x271, 0x163, 0x2C3,
];
/// The clock of a line on which an island's preamble begins, and its first packet.
const ISLAND: usize = 12;
const PACKET: usize = ISLAND + 10;
/// In the usual raster: a line's first pixel; and a line of the fifth frame's picture.
const PIXELS: usize = 208;
const LINE: u32 = 4 * 8 + 4;

#[derive(Clone, Copy)]
struct Packet([u8; 3], [[u8; 7]; 4]);

fn bch(bytes: &[u8]) -> u8 {
    let bits = bytes
        .iter()
        .flat_map(|byte| (0..8).map(move |n| byte >> n & 1));
    bits.fold(0, |code, bit| {
        code >> 1 ^ if code & 1 == bit { 0 } else { 0x83 }
    })
}

/// From PB1 on.
fn infoframe(header: [u8; 3], bytes: &[u8]) -> Packet {
    let mut parts = [[0; 7]; 4];
    parts.as_flattened_mut()[1..][..bytes.len()].copy_from_slice(bytes);
    parts[0][0] = header
        .iter()
        .chain(bytes)
        .fold(0, |sum, byte| sum.wrapping_sub(*byte));
    Packet(header, parts)
}

fn avi(bytes: [u8; 5]) -> Packet {
    infoframe([0x82, 2, 13], &bytes)
}

fn clock(cts: u32, n: u32) -> Packet {
    let ([_, a, b, c], [_, d, e, f]) = (cts.to_be_bytes(), n.to_be_bytes());
    Packet([1, 0, 0], [[0, a, b, c, d, e, f]; 4])
}

fn samples(number: u32, pair: [u32; 2]) -> Packet {
    let status = [4, 0, 0, 2, 2]
        .get(number as usize % 192 / 8)
        .map_or(0, |byte| byte >> (number % 8) & 1);
    let [left, right] =
        pair.map(|word| (status << 2 | ((word.count_ones() + status) % 2) << 3) as u8);
    let ([a, b, c, _], [d, e, f, _]) = (pair[0].to_le_bytes(), pair[1].to_le_bytes());
    Packet(
        [2, 1, u8::from(number.is_multiple_of(192)) << 4],
        [
            [a, b, c, d, e, f, left | right << 4],
            [0; 7],
            [0; 7],
            [0; 7],
        ],
    )
}

type Words = [[u32; 3]];

type Change<T> = Box<dyn Fn(u32, &mut T)>;

/// Black frames with 48 kHz, and ways to spoil each line's packets and words.
struct Stream {
    mode: VideoMode,
    lines: u32,
    edid: Vec<u8>,
    avi: [u8; 5],
    has_sound: bool,
    /// Picoseconds a clock, if not the mode's.
    period: Option<Time>,
    packets: Change<Vec<Packet>>,
    words: Change<Words>,
}

impl Default for Stream {
    fn default() -> Self {
        let mode = VideoMode::new(
            25_000_000,
            AxisTiming::new([32, 4, 28, 180], true),
            AxisTiming::new([4, 1, 1, 2], false),
        );
        Self {
            mode,
            lines: 1_000,
            edid: television_edid(mode),
            avi: [0x12, 0x08, 0, 0, 0],
            has_sound: true,
            period: None,
            packets: Box::new(|_, _| ()),
            words: Box::new(|_, _| ()),
        }
    }
}

impl Stream {
    fn line(&self, row: u32, packets: &[Packet]) -> Vec<[u32; 3]> {
        let (across, down) = (self.mode.across, self.mode.down);
        let syncs = |clock: usize| {
            usize::from((clock < across.sync as usize) == across.sync_high)
                + 2 * usize::from((row < down.sync) == down.sync_high)
        };
        let mut words = Vec::from_iter(
            (0..across.total() as usize)
                .map(|clock| [CONTROL[syncs(clock)], CONTROL[0], CONTROL[0]]),
        );
        let end = PACKET + 32 * packets.len();
        for clock in (ISLAND..end + 2).filter(|_| !packets.is_empty()) {
            words[clock] = match clock {
                ..20 => [words[clock][0], CONTROL[1], CONTROL[1]],
                _ if clock < PACKET || clock >= end => [TERC4[12 + syncs(clock)], 0x133, 0x133],
                _ => {
                    let (Packet(header, parts), t) =
                        (packets[(clock - PACKET) / 32], (clock - PACKET) % 32);
                    let bit = |bytes: &[u8], n: usize| {
                        usize::from(bytes.get(n / 8).unwrap_or(&bch(bytes)) >> (n % 8) & 1)
                    };
                    let nibble = |n: usize| (0..4).map(|k| bit(&parts[k], n) << k).sum::<usize>();
                    let first =
                        syncs(clock) + 4 * bit(&header, t) + 8 * usize::from(clock > PACKET);
                    [first, nibble(2 * t), nibble(2 * t + 1)].map(|bits| TERC4[bits])
                }
            };
        }
        if (down.sync + down.back..down.total() - down.front).contains(&row) {
            let first = (across.sync + across.back) as usize;
            words[first - 10..first - 2]
                .iter_mut()
                .for_each(|word| word[1] = CONTROL[1]);
            words[first - 2..first].fill([0x2CC, 0x133, 0x2CC]);
            (0..across.active as usize)
                .for_each(|x| words[first + x] = [[0x100, 0x3FF][x % 9 % 2]; 3]);
        }
        words
    }

    /// The first rule that the monitor finds broken, and the frames that it shows.
    fn send(&self) -> (Option<&'static str>, usize) {
        let mut setup = Setup::new(crate::MINI);
        setup.monitor_edid = Some(self.edid.clone());
        let mut model = lartvio_sim::sink_model("hdmi", &setup).unwrap();
        let pins = Vec::from_iter(model.pins().iter().map(|_| Pin::unconnected()));
        let (mut log, mut clocks, mut sent, mut frames) = (Log::default(), 0, 0, 0);
        let hz = u64::from(self.mode.pixel_hz);
        pins[9].set(31_u32);
        for line in 0..self.lines {
            let (row, mut packets) = (line % self.mode.down.total(), Vec::new());
            packets.extend((row == 1).then(|| avi(self.avi)));
            packets.extend((row == 2 && self.has_sound).then(|| infoframe([0x84, 1, 10], &[1])));
            if self.has_sound && u64::from(sent) * hz < clocks * 48_000 {
                packets.extend((sent % 48 == 0).then(|| clock(hz as u32 / 1_000, 6_144)));
                packets.push(samples(sent, [sent, 0xF0_0000 + sent]));
                sent += 1;
            }
            (self.packets)(line, &mut packets);
            let mut words = self.line(row, &packets);
            (self.words)(line, &mut words);
            for word in words {
                pins[6..9]
                    .iter()
                    .zip(word)
                    .for_each(|(pin, word)| pin.set(word));
                clocks += 1;
                let now = self
                    .period
                    .map_or((clocks as f64 * 1e12 / hz as f64) as Time, |period| {
                        clocks * period
                    });
                model.sample(now, &pins, &mut log);
            }
            frames += usize::from(model.take_shown().is_some());
        }
        (log.first().first().map(|violation| violation.rule), frames)
    }

    #[track_caller]
    fn breaks(self, rule: &str) {
        assert_eq!(self.send().0, Some(rule));
    }
}

#[test]
fn the_transmitter_gives_known_packets_and_its_stream_breaks_no_rule() {
    for (Packet(header, parts), first, checks) in [
        (
            avi([0x12, 0x28, 4, 4, 0]),
            [0x2D, 0x12, 0x28, 4, 4, 0, 0],
            [0xE4, 0x14],
        ),
        (
            infoframe([0x84, 1, 10], &[1]),
            [0x70, 1, 0, 0, 0, 0, 0],
            [0x4A, 0x7D],
        ),
        (
            clock(74_250, 6_144),
            [0, 1, 0x22, 0x0A, 0, 0x18, 0],
            [0x4A, 0x52],
        ),
        (
            samples(0, [0x12_3400, 0xFE_DC00]),
            [0, 0x34, 0x12, 0, 0xDC, 0xFE, 8],
            [0xD6, 0x17],
        ),
    ] {
        assert_eq!((parts[0], [bch(&header), bch(&parts[0])]), (first, checks));
    }
    assert_eq!(Stream::default().send(), (None, 123));
}

/// With one null packet in that line.
fn with_words(spoil: fn(&mut Words)) -> Stream {
    Stream {
        has_sound: false,
        packets: Box::new(|line, packets| {
            packets.extend((line == LINE).then_some(Packet([0; 3], [[0; 7]; 4])))
        }),
        words: Box::new(move |line, words| {
            if line == LINE {
                spoil(words)
            }
        }),
        ..Stream::default()
    }
}

#[test]
fn each_rule_of_the_periods_fires() {
    assert_eq!(with_words(|_| ()).send().0, None);
    with_words(|words| words[PIXELS - 1][1] = 0x2CC).breaks("HDMI video guard band");
    with_words(|words| words[PIXELS - 10][1] = CONTROL[0]).breaks("HDMI preamble");
    with_words(|words| words[PIXELS - 11][1] = CONTROL[1]).breaks("HDMI preamble");
    with_words(|words| {
        words[PIXELS - 10..PIXELS - 2]
            .iter_mut()
            .for_each(|word| word[1] = CONTROL[0])
    })
    .breaks("HDMI preamble");
    with_words(|words| words[PIXELS - 30][1] = CONTROL[1]).breaks("HDMI control words");
    with_words(|words| words[PIXELS - 30][2] = CONTROL[3]).breaks("HDMI control words");
    with_words(|words| words.copy_within(ISLAND..ISLAND + 44, PIXELS - 57))
        .breaks("HDMI control period");
    with_words(|words| words[PACKET - 1][2] = 0x2CC).breaks("HDMI island guard band");
    with_words(|words| words[PACKET + 33][0] = TERC4[2]).breaks("HDMI island guard band");
    with_words(|words| words[PACKET + 34] = words[PACKET + 33]).breaks("HDMI island guard band");
    with_words(|words| words[PACKET + 33] = words[100]).breaks("HDMI period cut short");
    with_words(|words| words[PACKET + 9] = words[100]).breaks("HDMI period cut short");
    with_words(|words| words[PACKET + 9][1] = 0x155).breaks("HDMI TERC4");
    with_words(|words| words[PACKET][0] = words[PACKET + 1][0]).breaks("HDMI island's first clock");
    with_words(|words| words[PACKET + 9][2] = TERC4[4]).breaks("HDMI BCH code");
    with_words(|words| words[PACKET + 9][0] = TERC4[14]).breaks("HDMI BCH code");
    // HSYNC ends within the packet, and must go on in its lane 0.
    with_words(|words| words[PACKET + 9][0] = TERC4[11]).breaks("screen raster");

    let filled = |back: u32, count: usize, period: Option<Time>| {
        let mut stream = Stream {
            has_sound: false,
            lines: 40,
            period,
            ..Stream::default()
        };
        stream.mode.across.back = back;
        stream.packets =
            Box::new(move |_, packets| packets.resize(count, Packet([0; 3], [[0; 7]; 4])));
        stream
    };
    assert_eq!(filled(700, 18, None).send().0, None);
    filled(700, 19, None).breaks("HDMI island length");
    assert_eq!(filled(42, 1, Some(100_000_000)).send().0, None);
    filled(42, 1, Some(200_000_000)).breaks("HDMI long control period");
}

/// Changes each packet of a type, once the stream is under way.
fn with_each(kind: u8, change: fn(&mut Packet)) -> Stream {
    let packets = move |line: u32, packets: &mut Vec<Packet>| {
        packets
            .iter_mut()
            .filter(|packet| line > LINE && packet.0[0] == kind)
            .for_each(change)
    };
    Stream {
        packets: Box::new(packets),
        ..Stream::default()
    }
}

fn lose(packet: &mut Packet) {
    *packet = Packet([0; 3], [[0; 7]; 4]);
}

/// The television's, with a byte of its extension cleared.
fn without(at: usize) -> Stream {
    let mut stream = Stream::default();
    stream.edid[128 + at] = 0;
    Stream {
        edid: sealed(stream.edid),
        ..Stream::default()
    }
}

#[test]
fn each_rule_of_the_infoframes_and_of_cta_861_fires() {
    with_each(0x82, |packet| packet.0[0] = 0x7F).breaks("HDMI packet type");
    with_each(0x82, |packet| packet.0[0] = 0).breaks("HDMI packet type");
    with_each(0x82, |packet| packet.0[1] = 1).breaks("HDMI InfoFrame form");
    with_each(0x84, |packet| packet.1[3][6] = 1).breaks("HDMI InfoFrame form");
    with_each(0x82, |packet| packet.1[0][0] ^= 1).breaks("HDMI InfoFrame checksum");
    with_each(0x84, |packet| *packet = infoframe(packet.0, &[0x11])).breaks("HDMI audio InfoFrame");
    with_each(0x82, lose).breaks("HDMI InfoFrame missing");
    with_each(0x84, lose).breaks("HDMI InfoFrame missing");
    let saying = |avi: [u8; 5]| Stream {
        avi,
        ..Stream::default()
    };
    saying([0x32, 8, 0, 0, 0]).breaks("HDMI AVI colours");
    saying([0x12, 8, 0, 0, 0x40]).breaks("HDMI AVI colours");
    saying([0x12, 8, 0x0C, 0, 0]).breaks("HDMI AVI fields");
    saying([0x12, 8, 0, 0, 0x30]).breaks("HDMI AVI fields");
    saying([0x12, 8, 8, 4, 0]).breaks("HDMI VIC");
    saying([0x12, 8, 0, 0, 1]).breaks("HDMI pixel repetition");
    saying([0x12, 8, 4, 0, 0]).breaks("HDMI limited range");
    Stream {
        avi: [0x12, 8, 4, 0, 0],
        ..without(20)
    }
    .breaks("HDMI range");
    without(3).breaks("HDMI sound");
    without(13).breaks("TMDS blanking");

    let in_mode = |name: &str, avi: [u8; 5]| {
        let mode = lartvio::screens::mode(name).unwrap();
        Stream {
            mode,
            lines: 2 * mode.down.total() + 1,
            has_sound: false,
            ..saying(avi)
        }
    };
    assert_eq!(in_mode("640x480", [0x12, 0x18, 0, 1, 0]).send(), (None, 1));
    in_mode("640x480", [0x12, 0x18, 0, 0, 0]).breaks("HDMI VIC");
    in_mode("640x480", [0x12, 0x28, 0, 1, 0]).breaks("HDMI aspect");
    in_mode("480p60", [0x12, 0x18, 0, 2, 0]).breaks("HDMI limited range");
    in_mode("1440x240@60", [0x12, 0x18, 8, 8, 0]).breaks("HDMI pixel repetition");
}

#[test]
fn each_rule_of_the_sound_fires() {
    with_each(1, |packet| packet.1[2][3] ^= 1).breaks("HDMI clock packet");
    with_each(1, |packet| *packet = clock(27_000, 7_680)).breaks("HDMI N and CTS");
    with_each(1, |packet| *packet = clock(12_500, 3_072)).breaks("HDMI N and CTS");
    with_each(1, |packet| *packet = clock(37_500, 6_144)).breaks("HDMI sample rate");
    with_each(1, |packet| *packet = clock(50_000, 12_288)).breaks("HDMI clock packets' rate");
    with_each(1, lose).breaks("HDMI clock packets' rate");
    with_each(2, |packet| packet.0[1] = 2).breaks("HDMI sample packet");
    with_each(2, |packet| packet.0[1] = 0x11).breaks("HDMI sample packet");
    with_each(2, |packet| packet.1[0][4] ^= 1).breaks("HDMI sample parity");
    with_each(2, |packet| packet.1[0][6] ^= 9).breaks("HDMI sample flags");
    with_each(2, |packet| packet.0[2] = 0).breaks("HDMI audio block");
    with_each(2, |packet| packet.0[2] = 0x10).breaks("HDMI audio block");
    with_each(2, |packet| packet.1[0][6] ^= 0xC0).breaks("HDMI channel status");
    // The status then says 44.1 kHz.
    with_each(2, |packet| {
        packet.1[0][6] ^= 0xCC * u8::from(packet.1[0][0] == 25 + 192)
    })
    .breaks("HDMI channel status");
}
