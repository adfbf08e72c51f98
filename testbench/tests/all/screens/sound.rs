//! Sound, from the I2S pins to the monitor's speakers.

use super::SMALL;
use lartvio_host::*;
use lartvio_sim::hdmi::{Receiver, Sound};
use lartvio_sim::{Fault, Time, MS, US};
use lartvio_testbench::{screens, Rig};
use proptest::prelude::*;

/// A television that shows the border in this mode.
fn television(mode: VideoMode) -> Rig {
    let mut setup = screens::setup(&screens::fast_hdmi());
    setup.bus_hz = 10_000_000;
    let mut format = DisplayFormat::of_mode(mode).with_size(Size::new(2, 2));
    format.monitor = Some(MonitorSupport::TV);
    let mut rig = Rig::without_wave(setup);
    rig.start_display(format);
    rig
}

fn monitor(rig: &mut Rig) -> &mut Receiver {
    rig.board().hdmi().unwrap()
}

fn start(rig: &mut Rig, sound: Sound) {
    let now = rig.board().now();
    monitor(rig).adc.start(now, sound);
}

/// Plays noise for so long, which must be heard whole, within `delay`.
#[track_caller]
fn assert_plays(rig: &mut Rig, sound: Sound, time: Time, delay: Time) {
    let mut random = fastrand::Rng::with_seed(time);
    let sample =
        |_| (random.i32(..) | 1 << (32 - sound.bits)) >> (32 - sound.bits) << (24 - sound.bits);
    let words = Vec::from_iter((0..2 * (sound.hz * time as f64 / 1e12) as usize).map(sample));
    let sent = Vec::from_iter(words.chunks(2).map(|pair| [pair[0], pair[1]]));
    monitor(rig).heard().samples.clear();
    monitor(rig).adc.samples.extend(&sent);
    rig.board().run_for(time + delay);
    let heard = monitor(rig).heard();
    let first = heard
        .samples
        .iter()
        .position(|pair| *pair != [0; 2])
        .unwrap();
    assert!(heard.samples[first..].starts_with(&sent), "{sound:?}");
    assert!(heard.samples[first + sent.len()..]
        .iter()
        .all(|pair| *pair == [0; 2]));
    let regenerated = heard.hz.unwrap();
    assert!(
        (regenerated / sound.hz - 1.0).abs() < 1e-4,
        "{regenerated} Hz for {sound:?}"
    );
}

proptest! {
    #![proptest_config(crate::seeded(10))]

    #[test]
    #[ignore = "long: make test-all, make mutants"]
    fn no_sample_is_lost_or_repeated_at_any_rate_length_and_drift(
        hz in prop::sample::select(&[32_000, 44_100, 48_000][..]),
        bits in 16..=24_u32,
        spare_bits in prop::sample::select(&[0, 0, 4, 16][..]),
        ppm in -5_000..=5_000,
        pixel_hz in prop::sample::select(&[25_000_000, 25_240_000, 25_260_000, 74_175_824, 165_000_000][..]),
        blanking in 62..300_u32,
    ) {
        // As few lines as the packets of a line allow.
        let line = (pixel_hz / 52_000 * ((blanking - 30) / 32).min(4)).min(2_000 + blanking);
        let across = AxisTiming::new([(line - blanking) & !1, 10, 10, blanking - 20], true);
        let mut rig = television(VideoMode::new(pixel_hz, across, AxisTiming::new([240, 2, 2, 4], true)));
        let mut sound = Sound::new(hz, bits);
        (sound.hz, sound.slot_bits) = (f64::from(hz) * (1.0 + f64::from(ppm) / 1e6), (bits + spare_bits).min(32));
        start(&mut rig, sound);
        rig.board().run_for(MS / 5);
        assert_plays(&mut rig, sound, 13 * MS, MS / 4);
        let heard = monitor(&mut rig).heard();
        prop_assert_eq!(heard.dropouts, 0);
        // Each CTS may be a clock off, but their sum may not, or the monitor's buffer would fail within minutes.
        let clocks = f64::from(pixel_hz) / 1e3;
        let surplus: f64 = heard.rates.iter().map(|hz| clocks * (sound.hz / hz - 1.0)).sum();
        prop_assert!(heard.rates.len() >= 10 && surplus.abs() < 1.5, "{surplus} clocks in {:?}", heard.rates);
    }
}

#[test]
fn sound_passes_in_a_tenth_of_a_millisecond_in_the_modes_with_the_least_room() {
    for name in ["480p60", "576p50", "1920x1080@24"] {
        let (mut rig, sound) = (
            television(lartvio::screens::mode(name).unwrap()),
            Sound::new(48_000, 24),
        );
        start(&mut rig, sound);
        rig.board().run_for(MS / 5);
        assert_plays(&mut rig, sound, 5 * MS, 100 * US);
    }
}

#[test]
fn when_the_sounds_clock_stops_the_picture_goes_on_in_silence_and_another_rate_follows() {
    let mut rig = television(SMALL);
    rig.stop_display();
    let mut format = DisplayFormat::of_mode(SMALL).with_format(Format::Grey);
    format.monitor = Some(MonitorSupport::TV);
    let expected = rig.show_noise(format, (0, 0), 1);
    for (turn, hz) in (1..).zip([48_000, 32_000, 44_100, 48_000]) {
        let sound = Sound::new(hz, 24);
        start(&mut rig, sound);
        rig.board().run_for(MS / 5);
        // Whatever the stop cut short is not sent.
        assert!(monitor(&mut rig)
            .heard()
            .samples
            .iter()
            .all(|pair| *pair == [0; 2]));
        assert_plays(&mut rig, sound, 9 * MS, MS / 5);
        monitor(&mut rig).adc.samples.extend([[-1, -1]; 9]);
        rig.board().run_for((40 + 7 * turn) * US);
        monitor(&mut rig).adc.stop();
        rig.board().run_for(MS / 5);
        monitor(&mut rig).heard().samples.clear();
        monitor(&mut rig).adc.samples.clear();
        expected.assert_is(&rig.settled_on_screen().picture, &hz);
        let heard = monitor(&mut rig).heard();
        assert_eq!((heard.samples.len(), Time::from(heard.dropouts)), (0, turn));
    }
    assert_eq!(rig.display_counters().damaged, 0);
}

#[test]
fn any_other_rate_is_silent() {
    let mut rig = television(SMALL);
    for hz in [8_000, 22_050, 38_000, 96_000] {
        let mut sound = Sound::new(hz, 16);
        sound.slot_bits = 16;
        start(&mut rig, sound);
        rig.board().run_for(2 * MS);
        monitor(&mut rig).adc.stop();
        rig.board().run_for(MS / 10);
        assert!(monitor(&mut rig).heard().samples.is_empty(), "{hz}");
    }
}

#[test]
fn glitches_on_its_pins_break_no_rule_and_the_sound_is_exact_after_them() {
    let (mut rig, sound) = (television(SMALL), Sound::new(32_000, 16));
    start(&mut rig, sound);
    let mut random = fastrand::Rng::with_seed(1);
    for pin in ["i2s_bck", "i2s_lrck", "i2s_data"] {
        for _ in 0..60 {
            rig.board().run_for(random.u64(..60 * US));
            rig.board().inject(0, Fault::Glitch(pin, 1));
        }
        rig.board().run_for(MS / 5);
        assert_plays(&mut rig, sound, 4 * MS, MS / 5);
    }
}
