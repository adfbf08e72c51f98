//! HDMI, its sound and the fast modes, through the command. ffmpeg makes and reads the WAV files.

use crate::screens::{photograph, write_noise};
use crate::TestDir;

/// The fewest clocks to a frame that still carry sound.
const SMALL: &str = "--source none --sink hdmi --mode '27 64 96 128 256 16 18 20 24'";

/// Noise with no zero in its first sample, so that the silence before it is plain.
fn write_wav(dir: &TestDir, name: &str, form: &str) {
    let mut bytes = vec![0; 6 * 400];
    fastrand::Rng::with_seed(4).fill(&mut bytes);
    dir.write("noise.pcm", &bytes);
    let (hz, options) = form.split_once(' ').unwrap();
    dir.sh(&format!(
        "$F -f s24le -ac 2 -ar {hz} -i noise.pcm {options} {name}"
    ));
}

/// A file's pairs, without the silence at either end.
fn pairs(dir: &TestDir, name: &str, pan: &str) -> Vec<[u8; 6]> {
    dir.sh(&format!(
        "$F -i {name} -af 'pan=stereo|c0=c0|c1={pan}' -f s24le pairs.pcm"
    ));
    let bytes = dir.read("pairs.pcm");
    let all = Vec::from_iter(bytes.chunks(6).map(|pair| pair.try_into().unwrap()));
    let is_sound = |pair: &[u8; 6]| *pair != [0; 6];
    match (
        all.iter().position(is_sound),
        all.iter().rposition(is_sound),
    ) {
        (Some(first), Some(last)) => all[first..=last].to_vec(),
        _ => Vec::new(),
    }
}

/// An EDID for 1080p60 whose CTA-861 block also names 720p60 and 480p60, with or without HDMI's block and basic audio.
pub fn write_edid(dir: &TestDir, name: &str, is_hdmi: bool, has_audio: bool) {
    dir.sh("lartvio edid --mode 1080p60 -o base.edid");
    let mut bytes = dir.read("base.edid");
    (bytes[126], bytes[127]) = (1, bytes[127].wrapping_sub(1));
    let mut block = vec![2, 3, 0, u8::from(has_audio) << 6, 0x43, 16, 4, 2];
    if is_hdmi {
        block.extend([0x65, 0x03, 0x0C, 0x00, 0x10, 0x00]);
    }
    block[2] = block.len() as u8;
    block.resize(127, 0);
    block.push(block.iter().fold(0, |sum: u8, b| sum.wrapping_sub(*b)));
    dir.write(name, &[bytes, block].concat());
}

#[test]
#[ignore = "long: make test-all"]
fn the_monitor_hears_every_sample_of_a_wav_file_in_any_usual_form() {
    let dir = TestDir::new();
    dir.paint("in.png", 64, 16);
    for (form, right) in [
        ("48000 -c:a pcm_s16le", "c1"),
        ("44100 -c:a pcm_s24le", "c1"),
        ("32000 -c:a pcm_s16le -ac 1", "c0"),
        ("48000 -c:a pcm_f32le", "c1"),
        ("48000 -c:a pcm_u8 -metadata title=Tape", "c1"),
    ] {
        write_wav(&dir, "in.wav", form);
        dir.sh(&format!(
            "lartvio display in.png {SMALL} --audio in.wav --audio-out out.wav -o out.png"
        ));
        let sent = pairs(&dir, "in.wav", right);
        assert!(
            sent.len() == 400 && pairs(&dir, "out.wav", "c1") == sent,
            "{form}"
        );
        let rate = dir.sh("ffprobe -v error -show_entries stream=sample_rate -of csv=p=0 out.wav");
        assert!(form.starts_with(rate.trim()), "{rate}");
    }
    // As a pipe leaves it, with no lengths in its header.
    write_wav(&dir, "- > piped.wav", "48000 -f wav");
    let log = dir.sh(&format!(
        "lartvio display in.png {SMALL} --audio piped.wav --audio-out out.wav -o out.png"
    ));
    assert!(!log.contains("truncated"), "{log}");
    assert!(pairs(&dir, "out.wav", "c1") == pairs(&dir, "piped.wav", "c1"));
}

#[test]
fn sound_and_modes_that_cannot_be_sent_are_refused_with_the_cure() {
    let dir = TestDir::new();
    dir.paint("in.png", 64, 16);
    write_wav(&dir, "in.wav", "48000 -ac 2");
    write_wav(&dir, "fast.wav", "96000 -ac 2");
    write_wav(&dir, "six.wav", "48000 -ac 6");
    let before = dir.names();
    for (options, words) in [
        ("--audio fast.wav", "-ar 48000"),
        ("--audio six.wav", "6 channels"),
        ("--audio in.png", "save it again as PCM"),
        ("--audio gone.wav", "gone.wav"),
        ("--audio in.wav --audio-out in.wav", "overwritten"),
        ("--audio-out nowhere/out.wav", "no folder"),
        ("--sink dvi --audio in.wav", "--sink hdmi"),
        ("--sink lvds --range limited", "--range"),
        ("--sink lvds --mode 1080p60", "dvi, hdmi or rgb"),
        ("--mode 1080p60 --max-pixel-clock 80", "--max-pixel-clock"),
        ("--memory lart --axi-width 64", "--memory axi"),
        (
            "--memory axi --mode 1080p60 --size 1920x1080",
            "--axi-width 64",
        ),
    ] {
        dir.refuses(
            &format!("lartvio display in.png {options} -o out.png"),
            words,
        );
    }
    assert_eq!(dir.names(), before);
}

/// The levels on the wires of a `.tmds` recording, which has only black and white.
fn extremes(file: &[u8]) -> [u8; 2] {
    let mut counts = [0; 256];
    for clock in file.chunks(6) {
        let word = u16::from_le_bytes([clock[2], clock[3]]);
        let bits = (if word >> 9 == 1 { !word } else { word }) as u8;
        let level = bits ^ bits << 1 ^ if word >> 8 & 1 == 0 { 0xFE } else { 0 };
        // Control words are common too.
        counts[usize::from(level)] += u32::from(word != 0x354);
    }
    let mut levels = Vec::from_iter(0..=255);
    levels.sort_by_key(|level| std::cmp::Reverse(counts[usize::from(*level)]));
    [levels[0].min(levels[1]), levels[0].max(levels[1])]
}

#[test]
#[ignore = "long: make test-all"]
fn the_edid_and_the_mode_decide_on_islands_sound_and_range_and_range_overrules() {
    let dir = TestDir::new();
    let halves = image::GrayImage::from_fn(720, 480, |x, _| [255 * u8::from(x < 360)].into());
    halves.save(dir.path("in.png")).unwrap();
    write_edid(&dir, "tv.edid", true, true);
    write_edid(&dir, "mute.edid", true, false);
    write_edid(&dir, "dvi.edid", false, false);
    let slow = "--max-pixel-clock 30 --edid";
    for (options, is_hdmi, has_audio, is_limited) in [
        ("--mode 480p60".into(), true, true, true),
        ("--mode 640x480".into(), true, true, false),
        ("--mode 480p60 --range full".into(), true, true, false),
        (format!("{slow} tv.edid"), true, true, true),
        (format!("{slow} mute.edid"), true, false, true),
        (format!("{slow} dvi.edid"), false, false, false),
        (
            format!("{slow} dvi.edid --range limited"),
            false,
            false,
            true,
        ),
    ] {
        dir.sh(&format!("lartvio display in.png --source none --sink hdmi --memory axi --enlarge none {options} -o out.tmds --report r.json"));
        let (file, report) = (dir.read("out.tmds"), dir.report("r.json"));
        assert_eq!(
            [&report["hdmi"]["islands"], &report["hdmi"]["audio"]],
            [is_hdmi, has_audio],
            "{options}"
        );
        // Channels 1 and 2 of an island's guard band.
        let has_island = file.chunks(6).any(|clock| clock[2..] == [0x33, 1, 0x33, 1]);
        assert_eq!(has_island, is_hdmi, "{options}");
        let levels = if is_limited { [16, 235] } else { [0, 255] };
        assert_eq!(extremes(&file), levels, "{options}");
    }
    for (option, levels) in [("", [0, 255]), ("--range limited", [16, 235])] {
        dir.sh(&format!("lartvio display in.png --source none --sink dvi --memory axi --mode 480p60 {option} -o out.tmds"));
        assert_eq!(extremes(&dir.read("out.tmds")), levels, "{option}");
    }
}

#[test]
fn the_chosen_mode_heeds_the_bus_and_the_boards_pins() {
    let dir = TestDir::new();
    write_edid(&dir, "tv.edid", true, true);
    for (options, height) in [
        ("", 1080),
        ("--axi-width 64", 1080),
        ("--memory axi", 720),
        ("--max-pixel-clock 80", 720),
        ("--max-pixel-clock 74", 480),
    ] {
        let text = dir.sh(&format!("lartvio edid tv.edid {options} --report r.json"));
        assert_eq!(
            dir.report("r.json")["chosen"]["height"],
            height,
            "{options}"
        );
        assert_eq!(text.contains("--axi-width 64"), height == 1080, "{text}");
        assert!(text.contains("HDMI, with sound"), "{text}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn full_hd_goes_out_bit_for_bit_from_64_bits_at_100_mhz() {
    let dir = TestDir::new();
    let sent = write_noise(&dir, 1920, 1080);
    dir.sh("lartvio display in.png --source none --sink hdmi --range full --mode 1080p60 --format rgb24 --axi-width 64 --bus-clock 100 -o out.png --report r.json");
    let report = dir.report("r.json");
    assert!(dir.rgb("out.png") == sent);
    assert_eq!(report["frames_damaged"], 0);
    assert_eq!(report["hdmi"]["vic"], 16);
}

#[test]
#[ignore = "long: make test-all"]
fn standard_definition_fills_1080p_from_32_bits() {
    let dir = TestDir::new();
    photograph().save(dir.path("photo.png")).unwrap();
    dir.sh("$F -i photo.png -vf scale=1440:1080:flags=lanczos+accurate_rnd+full_chroma_int,pad=1920:1080:240:0 -pix_fmt rgb24 judge.png");
    for run in [
        "loopback photo.png --mode 1080p50",
        "display photo.png --source saa7113 --mode 1080p60 --size 720x576 --aspect 4:3 --enlarge fit",
    ] {
        dir.sh(&format!(
            "lartvio {run} --sink hdmi --memory axi -o out.png --report r.json"
        ));
        let report = dir.report("r.json");
        // The black sides earn it nothing.
        let psnr = crate::psnr(&dir.rgb("out.png"), &dir.rgb("judge.png")) + 10.0 * 0.75_f64.log10();
        assert!(psnr >= 38.0, "{run}: {psnr} dB");
        assert_eq!(report["design"], "saa7113-axi-hdmi-enlarge-148.5mhz");
        assert_eq!(report["frames_damaged"], 0);
    }
}

#[test]
fn fifo_gives_the_latency_that_a_mode_survives_on_axi() {
    let dir = TestDir::new();
    let clocks = |options: &str| {
        dir.sh(&format!("lartvio fifo {options} --report r.json"));
        dir.report("r.json")["latency_clocks"].as_u64().unwrap()
    };
    let [slow, narrow, wide] = [
        "--mode 720p60 --axi-width 64",
        "--mode 1080p60 --axi-width 64",
        "--mode 1080p60 --axi-width 128",
    ]
    .map(clocks);
    assert!(0 < narrow && narrow < wide && narrow < slow);
    dir.refuses("lartvio fifo --mode 1080p60 --memory axi", "--axi-width");
    dir.refuses(
        "lartvio fifo --memory axi --grant-delay 1us",
        "only for LART",
    );
}

#[test]
fn a_designs_name_gives_the_same_design_again() {
    let dir = TestDir::new();
    dir.sh(
        "lartvio emit --source rgb --sink hdmi --mode 1080p60 --axi-width 128 -o a
        lartvio emit --design rgb-axi128-hdmi-enlarge-rx148.5mhz-148.5mhz -o b",
    );
    let logic = |name: &str| {
        let text = dir.text(name);
        text[text.find("\nmodule ").unwrap()..].to_owned()
    };
    assert!(logic("a/lartvio.v") == logic("b/lartvio.v"));
    assert!(logic("a/lartvio.v").contains("[127:0] m_axi_wdata"));
    assert!(logic("a/lartvio.v").contains("SUPPORTS_NARROW_BURST 1"));
}
