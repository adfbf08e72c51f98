//! Each rule of the panels' models fires.

use lartvio_sim::lcd::Lcd;
use lartvio_sim::verilator::Pin;
use lartvio_sim::{Log, Setup, SinkModel, Time, NS, US};

const DATA: usize = 0;
const IS_DATA: usize = 1;
const SELECT_N: usize = 2;
const STROBE_N: usize = 3;
const RESET_N: usize = 4;
const BACKLIGHT: usize = 5;

/// A panel on loose pins.
struct Loose {
    model: Box<Lcd>,
    pins: Vec<Pin>,
    now: Time,
    log: Log,
    /// From the data to nWR falling, to its rising, and to the next data, in nanoseconds.
    times: [Time; 3],
}

impl Loose {
    fn new(sink: &str, reset_us: Time, wait_us: Time) -> Self {
        let model: Box<dyn std::any::Any> =
            lartvio_sim::sink_model(sink, &Setup::new(crate::MINI)).unwrap();
        let model = model.downcast::<lartvio_sim::lcd::Lcd>().unwrap();
        let mut loose = Self {
            pins: model.pins().iter().map(|_| Pin::unconnected()).collect(),
            model,
            now: 0,
            log: Log::default(),
            times: [50, 200, 200],
        };
        loose.set(SELECT_N, 1, 0);
        loose.set(STROBE_N, 1, 1_000 * reset_us);
        loose.set(RESET_N, 1, 1_000 * wait_us);
        loose
    }

    fn set(&mut self, pin: usize, value: u32, then_ns: Time) {
        self.pins[pin].set(value);
        self.model.drive(self.now, &self.pins, &mut self.log);
        self.model.follow(self.now, &self.pins, &mut self.log);
        self.now += then_ns * NS;
    }

    fn write(&mut self, is_data: bool, word: u32) {
        self.pins[IS_DATA].set(is_data);
        self.set(DATA, word, self.times[0]);
        self.set(STROBE_N, 0, self.times[1]);
        self.set(STROBE_N, 1, self.times[2]);
    }

    /// Commands in hex, each with its data after colons. `[` and `]` move nCS, and `.` waits 100 us.
    fn send(&mut self, script: &str) {
        for word in script.split_whitespace() {
            match word {
                "[" | "]" => self.set(SELECT_N, (word == "]").into(), 200),
                "." => self.now += 100 * US,
                _ => (0..)
                    .zip(word.split(':'))
                    .for_each(|(n, hex)| self.write(n > 0, u32::from_str_radix(hex, 16).unwrap())),
            }
        }
    }

    fn rules(&self) -> Vec<&'static str> {
        let mut rules = Vec::from_iter(self.log.first().iter().map(|broken| broken.rule));
        rules.dedup();
        rules
    }
}

const PLL: &str = "[ e2:1d:2:54 e0:1 . e0:3";
const RASTER: &str =
    "1 . e6:4:51:ea b0:20:0:0:5f:0:1f:0 b4:1:1f:0:98:27:0:0:0 b6:0:30:0:d:2:0:0 ba:f b8:7:1";
const SSD1289: &str = "[ 0:1 10:0 11:6070 7:233";

#[test]
fn each_chip_takes_a_window_by_its_own_commands() {
    let ssd1963 = format!("{PLL} {RASTER} f0:3 29 2a:0:5:0:6 2b:0:2:0:3 2c:a:b:c:d ]");
    let ssd1289 =
        format!("{SSD1289} 44:605 45:2 46:2 4e:5 4f:2 22:a:b 45:3 46:3 4e:5 4f:3 22:c:d ]");
    for (sink, script) in [
        ("ssd1963", &*ssd1963),
        ("ssd1289", &ssd1289),
        ("md050sd", "[ 2:2 3:5 6:3 7:6 f:a:b:c:d ]"),
    ] {
        let mut loose = Loose::new(sink, 200, 200);
        loose.send(script);
        assert_eq!(loose.rules(), [""; 0]);
        let pixels = loose.model.pixels();
        assert_eq!([197, 198, 293, 294].map(|at| pixels[at]), [10, 11, 12, 13]);
        let shown = loose.model.take_shown().unwrap();
        let writes = script
            .split([' ', ':'])
            .filter(|word| !"[].".contains(word))
            .count();
        assert_eq!(
            (shown.writes, shown.recording.len()),
            (Some(writes as u32), 4 * writes)
        );
        assert!(shown.recording.ends_with(&[13, 0, 1, 0]));
    }
}

#[test]
fn each_rule_of_the_commands_fires() {
    let ready = format!("{PLL} {RASTER} f0:3 29");
    let cases = [
        (
            "ssd1963",
            "[ e2:1d:2:54 e0:1 e0:3".into(),
            "SSD1963 PLL lock",
        ),
        ("ssd1963", "[ e2:1d:1:54".into(), "SSD1963 PLL"),
        ("ssd1963", format!("{PLL} 1 29"), "SSD1963 soft reset"),
        ("ssd1963", format!("{PLL} 2a:0:0 29"), "SSD1963 command"),
        ("ssd1963", format!("{PLL} 77"), "SSD1963 command"),
        ("ssd1963", format!("{PLL} f0:103"), "SSD1963 data"),
        (
            "ssd1963",
            format!("{ready} 2a:0:0:0:60 2c"),
            "SSD1963 window",
        ),
        ("ssd1963", format!("{ready} 2c:1:2"), "SSD1963 pixels"),
        ("ssd1963", format!("{PLL} {RASTER} 29 ]"), "8080 set-up"),
        ("ssd1963", format!("{PLL} {RASTER} f0:3 ]"), "8080 set-up"),
        ("ssd1963", format!("{ready} ba:e ]"), "8080 set-up"),
        ("ssd1963", format!("{ready} b8:6:1 ]"), "8080 set-up"),
        (
            "ssd1963",
            format!("{} ]", ready.replace("b0:20", "b0:24")),
            "8080 set-up",
        ),
        (
            "ssd1289",
            format!("{SSD1289} 45:2 46:3 22"),
            "SSD1289 window",
        ),
        (
            "ssd1289",
            format!("{SSD1289} 44:0 46:0 22:1:2"),
            "SSD1289 pixels",
        ),
        ("ssd1289", "[ 44 45".into(), "SSD1289 command"),
        ("ssd1289", "[ 44:0:0".into(), "SSD1289 data"),
        ("ssd1289", "[ 0:1 11:6070 7:233 ]".into(), "8080 set-up"),
        ("md050sd", "[ 3:5 7:4 f".into(), "MD050SD window"),
        ("md050sd", "[ f:1:2".into(), "MD050SD pixels"),
        ("md050sd", "[ 2 3".into(), "MD050SD command"),
        ("md050sd", "[ 1:11".into(), "MD050SD data"),
        ("md050sd", "[ 1:10 ] [ f ]".into(), "8080 backlight"),
    ];
    for (sink, script, rule) in cases {
        let mut loose = Loose::new(sink, 200, 200);
        loose.send(&script);
        assert_eq!(loose.rules(), [rule], "{script}");
    }
}

#[test]
fn each_rule_of_the_timing_fires() {
    for (sink, before, times, rules) in [
        ("ssd1289", "[", [10, 50, 40], &[][..]),
        ("ssd1289", "[", [10, 49, 60], &["8080 nWR low"]),
        ("ssd1289", "[", [10, 60, 39], &["8080 nWR high"]),
        ("ssd1289", "[", [60, 50, 9], &["8080 hold"]),
        ("md050sd", "[", [49, 100, 50], &["8080 write cycle"]),
        ("md050sd", "[", [0, 24, 200], &["8080 data setup"]),
        // Fast writes must wait for the PLL.
        ("ssd1963", PLL, [5, 15, 10], &[]),
        ("ssd1963", "[", [5, 149, 200], &["8080 nWR low"]),
    ] {
        let mut loose = Loose::new(sink, 200, 200);
        loose.send(before);
        loose.times = times;
        loose.send(if sink == "ssd1963" { "f0:3" } else { "2:1" });
        assert_eq!(loose.rules(), rules, "{sink} {times:?}");
    }
    let acts: [(_, _, fn(&mut Loose), _); 5] = [
        (199, 200, |_| (), "8080 reset"),
        (200, 199, |loose| loose.send("[ 0"), "8080 wait after reset"),
        (
            200,
            200,
            |loose| loose.set(BACKLIGHT, 1, 0),
            "8080 backlight",
        ),
        (
            200,
            200,
            |loose| {
                [SELECT_N, STROBE_N]
                    .into_iter()
                    .for_each(|pin| loose.set(pin, 0, 6))
            },
            "8080 nCS to nWR",
        ),
        (
            200,
            200,
            |loose| {
                [STROBE_N, SELECT_N]
                    .into_iter()
                    .for_each(|pin| loose.set(pin, 0, 99))
            },
            "8080 nCS",
        ),
    ];
    for (reset_us, wait_us, act, rule) in acts {
        let mut loose = Loose::new("ssd1289", reset_us, wait_us);
        act(&mut loose);
        assert_eq!(loose.rules(), [rule]);
    }
}
