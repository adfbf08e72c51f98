//! Each rule of the screens' models fires.

use lartvio_host::*;
use lartvio_sim::screen::{Ddc, PanelSupply};
use lartvio_sim::verilator::Pin;
use lartvio_sim::{Log, Setup, SinkModel, Time, NS, US};

const MODE: VideoMode = VideoMode::new(
    25_000_000,
    AxisTiming::new([8, 4, 4, 16], true),
    AxisTiming::new([4, 1, 1, 2], false),
);

fn rules(log: &Log) -> Vec<&'static str> {
    let mut rules = Vec::from_iter(log.first().iter().map(|violation| violation.rule));
    rules.dedup();
    rules
}

/// A screen on loose pins.
struct Loose(Box<dyn SinkModel>, Vec<Pin>);

impl Loose {
    fn set(&self, name: &str, value: u32) {
        self.1[self.0.pins().iter().position(|own| *own == name).unwrap()].set(value);
    }

    fn get(&self, name: &str) -> u32 {
        self.1[self.0.pins().iter().position(|own| *own == name).unwrap()].get()
    }
}

/// Sends black frames, which `spoil` may change at each clock, and gives the rules broken and the frames shown.
fn send(sink: &str, period: Time, spoil: impl Fn(&Loose, u32)) -> (Vec<&'static str>, usize) {
    send_at(sink, |clock| Time::from(clock) * period, spoil)
}

fn send_at(
    sink: &str,
    time_of: impl Fn(u32) -> Time,
    spoil: impl Fn(&Loose, u32),
) -> (Vec<&'static str>, usize) {
    let mut setup = Setup::new(crate::MINI);
    setup.screen_mode = Some(MODE);
    send_to(
        lartvio_sim::sink_model(sink, &setup).unwrap(),
        sink,
        time_of,
        spoil,
    )
}

fn send_to(
    model: Box<dyn SinkModel>,
    sink: &str,
    time_of: impl Fn(u32) -> Time,
    spoil: impl Fn(&Loose, u32),
) -> (Vec<&'static str>, usize) {
    let pins = Vec::from_iter(model.pins().iter().map(|_| Pin::unconnected()));
    let (mut loose, mut log) = (Loose(model, pins), Log::default());
    loose.1[..2].iter().for_each(|pin| pin.set(true));
    loose.0.follow(0, &loose.1, &mut log);
    for clock in 0..5 * 256 {
        let (column, row) = (clock % 32, clock / 32 % 8);
        let [de, hsync, vsync] = [
            (20..28).contains(&column) && (3..7).contains(&row),
            column < 4,
            row >= 1,
        ]
        .map(u32::from);
        let data = [0x100, 0x3FF][column as usize % 2];
        let word = |control: u32| {
            if de == 1 {
                data
            } else {
                [0x354, 0x0AB, 0x154, 0x2AB][control as usize]
            }
        };
        let levels: &[(&str, u32)] = match sink {
            "dvi" => &[
                ("tmds_0", word(2 * vsync + hsync)),
                ("tmds_1", word(0)),
                ("tmds_2", word(0)),
                ("tmds_clock", 31),
            ],
            "lvds" => &[
                ("lvds_2", de | vsync << 1 | hsync << 2),
                ("lvds_3", 0),
                ("lvds_clock", 0b110_0011),
            ],
            _ => &[
                ("panel_de", de),
                ("panel_hsync", hsync),
                ("panel_vsync", vsync),
                ("panel_clock", 1),
            ],
        };
        levels
            .iter()
            .for_each(|(name, value)| loose.set(name, *value));
        spoil(&loose, clock);
        let now = 1_000 * US + time_of(clock);
        loose.0.follow(now, &loose.1, &mut log);
        loose.0.sample(now, &loose.1, &mut log);
    }
    (
        rules(&log),
        std::iter::from_fn(|| loose.0.take_shown()).count(),
    )
}

#[test]
fn a_screen_reports_each_clock_that_is_out_of_place() {
    // A clock of the third frame's picture, and one of its blanking.
    const PICTURE: u32 = 2 * 256 + 4 * 32 + 22;
    const BLANKING: u32 = PICTURE - 10;
    for sink in ["dvi", "lvds", "rgb"] {
        assert_eq!(send(sink, 40 * NS, |_, _| ()), (vec![], 3), "{sink}");
        assert_eq!(
            send(sink, 40_300, |_, _| ()),
            (vec!["screen mode"], 0),
            "{sink}"
        );
    }
    for (sink, at, pin, value, rule) in [
        ("dvi", BLANKING, "tmds_0", 0x2AB, "screen raster"),
        ("dvi", BLANKING, "tmds_1", 0x0AB, "TMDS blanking"),
        ("dvi", PICTURE, "tmds_2", 0x354, "TMDS blanking"),
        ("dvi", PICTURE, "tmds_1", 0x155, "TMDS code"),
        ("dvi", PICTURE + 1, "tmds_1", 0x100, "TMDS balance"),
        ("dvi", PICTURE, "tmds_clock", 0x3E0, "TMDS clock"),
        ("lvds", PICTURE, "lvds_2", 2, "screen raster"),
        ("lvds", PICTURE, "lvds_3", 1, "LVDS lane 3"),
        ("lvds", PICTURE, "lvds_clock", 0b001_1100, "LVDS clock"),
        ("rgb", BLANKING, "panel_de", 1, "screen raster"),
        ("rgb", PICTURE, "panel_clock", 0, "panel clock"),
    ] {
        let spoil = |loose: &Loose, clock: u32| {
            loose.set(pin, if clock == at { value } else { loose.get(pin) })
        };
        let (broken, _) = send(sink, 40 * NS, spoil);
        assert_eq!(broken.first(), Some(&rule), "{pin} {value:#x}");
    }
}

#[test]
fn the_sii9022_sends_only_once_it_is_set_up_and_has_the_edid_only_once_the_ddc_is_taken() {
    let mut setup = Setup::new(crate::MINI);
    setup.has_bridge = true;
    let send = |writes: &[(u8, u8)], period: Time| {
        let mut model = lartvio_sim::sink_model("rgb", &setup).unwrap();
        let chip = model.i2c(&[]).unwrap().1.unwrap();
        writes
            .iter()
            .for_each(|&(index, value)| chip.write(index, value, 0));
        send_to(model, "rgb", |clock| Time::from(clock) * period, |_, _| ())
    };
    // Its interface, its power, its output, and the rising edge.
    let all = [(0xC7, 0), (0x1E, 0), (0x1A, 0), (0x08, 0x70)];
    assert_eq!(send(&all, 40 * NS), (vec![], 3));
    assert_eq!(send(&all, 50 * NS).0, ["SiI9022 clock"]);
    assert_eq!(send(&all[..3], 40 * NS).0[0], "panel clock");
    for left_out in 0..3 {
        let writes = [&all[..left_out], &all[left_out + 1..]].concat();
        assert_eq!(send(&writes, 40 * NS), (vec![], 0), "{left_out}");
    }

    let mut model = lartvio_sim::sink_model("rgb", &setup).unwrap();
    let chip = model.i2c(&[]).unwrap().1.unwrap();
    chip.write(0xC7, 0, 0);
    chip.write(0x1A, 0x06, 0);
    assert_eq!([chip.read(0x1A), chip.read(0x1A)], [0x04, 0x06]);
    assert!(!chip.answers(0x50, None));
    chip.write(0x1A, 0x06, 0);
    assert!(chip.answers(0x50, None) && chip.read(1) == 0xFF && chip.read(0) == 0);
}

#[test]
fn a_panel_reports_light_without_a_clock() {
    for sink in ["lvds", "rgb"] {
        for (pause, due) in [(90, vec![]), (110, vec!["panel backlight without clock"])] {
            // It is lit in a pause that is long enough for the power sequence.
            let waits =
                |clock: u32| 200 * Time::from(clock >= 300) + pause * Time::from(clock > 900);
            let time_of = |clock: u32| Time::from(clock) * 40 * NS + waits(clock) * US;
            let light =
                |loose: &Loose, clock: u32| loose.set("panel_backlight", (clock > 300).into());
            assert_eq!(send_at(sink, time_of, light).0, due, "{sink}");
        }
    }
}

#[test]
fn a_panel_reports_each_step_of_its_power_sequence_that_comes_too_soon() {
    // Power, signals and light, and the microseconds for which they last.
    let good = [
        ([1, 0, 0], 100),
        ([1, 1, 0], 200),
        ([1, 1, 1], 50),
        ([1, 1, 0], 200),
        ([1, 0, 0], 100),
        ([0, 0, 0], 300),
        ([1, 0, 0], 0),
    ];
    let play = |steps: &[([u32; 3], Time)]| {
        let (mut supply, pins) = (
            PanelSupply::new(PanelWaits::BRIEF),
            [Pin::unconnected(), Pin::unconnected()],
        );
        let (mut now, mut log) = (0, Log::default());
        for ([power, signals, light], micros) in steps {
            pins[0].set(*power);
            pins[1].set(*light);
            supply.follow(now, &pins, *signals == 1, &mut log);
            now += micros * US;
        }
        rules(&log)
    };
    assert_eq!(play(&good), [""; 0]);
    for (step, rule) in [
        (0, "panel power to signals"),
        (1, "panel signals to backlight"),
        (3, "panel backlight to signals off"),
        (4, "panel signals off to power off"),
        (5, "panel off time"),
    ] {
        let mut hasty = good;
        hasty[step].1 -= 1;
        assert_eq!(play(&hasty), [rule]);
    }
    assert_eq!(
        play(&[good[0], good[1], ([0, 1, 0], 0)]),
        ["panel without power"]
    );
}

#[test]
fn a_monitor_reports_ddc_above_100_khz() {
    let (mut ddc, pins, mut log) = (
        Ddc::new(Vec::new()),
        [(); 5].map(|()| Pin::unconnected()),
        Log::default(),
    );
    for (ns, low) in [(10_000, true), (14_600, false), (18_500, true)] {
        pins[1].set(low);
        ddc.follow(ns * NS, &pins, &mut log);
    }
    assert_eq!(rules(&log), ["DDC tLOW", "DDC tHIGH"]);
}
