//! The EDID parser and writer, with edid-decode as the judge.

use crate::seeded;
use lartvio::input::EdidFile;
use lartvio::screens::{self, ModeReport};
use lartvio_host::edid::{self, Edid, EdidError};
use lartvio_host::{AxisTiming, VideoMode};
use lartvio_testbench::parsers::{look_at, sealed};
use lartvio_testbench::{folder_with, run};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// With a CTA-861 block that has an audio data block, and then these video codes.
pub fn with_extension(mut bytes: Vec<u8>, codes: &[u8]) -> Vec<u8> {
    let mut block = [
        &[
            2,
            3,
            9 + codes.len() as u8,
            0,
            0x23,
            9,
            4,
            1,
            0x40 | codes.len() as u8,
        ],
        codes,
    ]
    .concat();
    block.resize(128, 0);
    bytes[126] += 1;
    sealed([bytes, block].concat())
}

fn decode(bytes: &[u8], arguments: &[&str]) -> String {
    let folder = folder_with(&[]);
    std::fs::write(folder.path().join("edid"), bytes).unwrap();
    run(
        folder.path(),
        "edid-decode",
        &[arguments, &["edid"]].concat(),
    )
}

/// The modelines that edid-decode prints, as far as they are progressive and of up to 165 MHz.
fn judged_modes(bytes: &[u8]) -> BTreeSet<String> {
    let text = decode(bytes, &["-X", "-L"]);
    let modes = text
        .lines()
        .filter(|line| line.contains("Modeline"))
        .filter_map(|line| screens::mode(line).ok())
        .filter(|mode| !mode.interlaced);
    modes.map(|mode| ModeReport::from(mode).modeline).collect()
}

fn named(name: &str) -> Vec<u8> {
    edid::write(VideoMode::named(name).unwrap())
        .unwrap()
        .to_vec()
}

#[test]
fn every_mode_that_a_code_names_is_edid_decodes() {
    let mut bytes = named("800x480");
    // IBM's 720x400 is left out: edid-decode's porches are not those of a VGA card, which are Linux's.
    bytes[35..37].copy_from_slice(&[0x3F, 0xFF]);
    bytes[38..46].copy_from_slice(&[0x31, 0x59, 0x45, 0x59, 0x81, 0xC0, 0x81, 0x80]);
    let bytes = with_extension(
        bytes,
        &[
            1, 2, 3, 0x84, 5, 16, 17, 18, 19, 32, 33, 34, 60, 61, 62, 97, 200,
        ],
    );
    let own = Edid::parse(&bytes)
        .unwrap()
        .modes()
        .map(|mode| ModeReport::from(mode).modeline);
    let judged = judged_modes(&bytes);
    assert_eq!(BTreeSet::from_iter(own), judged);
    assert!(judged.len() > 20);
    for code in [
        [0x31, 0x40],
        [0x31, 0x4C],
        [0x31, 0x4F],
        [0x45, 0x40],
        [0x45, 0x4C],
        [0x45, 0x4F],
        [0x61, 0x40],
    ] {
        let mut bytes = named("800x480");
        bytes[38..40].copy_from_slice(&code);
        let bytes = sealed(bytes);
        let own = Edid::parse(&bytes)
            .unwrap()
            .modes()
            .map(|mode| ModeReport::from(mode).modeline);
        assert_eq!(BTreeSet::from_iter(own), judged_modes(&bytes));
    }
}

#[test]
fn the_best_mode_is_the_preferred_one_or_the_largest_of_the_screens_shape() {
    let bytes = with_extension(named("800x600"), &[34, 2, 19, 4, 17]);
    let best = |most_khz: u32, preferred: bool| {
        let is_possible = |mode: VideoMode| {
            mode.pixel_hz <= 1_000 * most_khz && (preferred || mode.width() != 800)
        };
        Edid::parse(&bytes).unwrap().best(is_possible)
    };
    assert_eq!(best(75_000, true), VideoMode::named("800x600"));
    assert_eq!(best(75_000, false), VideoMode::named("576p50"), "4:3");
    assert_eq!(best(30_000, true), VideoMode::named("576p50"));
    assert_eq!(best(20_000, true), None);
}

#[test]
fn every_cta_and_vesa_mode_is_edid_decodes_and_is_taken_by_name_or_refused_with_the_reason() {
    let folder = folder_with(&[]);
    let judge = |arguments: &[&str]| run(folder.path(), "edid-decode", arguments);
    let mut taken = 0;
    for (list, one) in [("--list-vics", "--vic"), ("--list-dmts", "--dmt")] {
        for line in judge(&[list]).lines() {
            let words = Vec::from_iter(line.split([' ', ':']).filter(|word| !word.is_empty()));
            let modeline = judge(&["-X", one, words[1]]);
            let name = format!("{}@{}", words[2], words[3]);
            // Its modelines count an interlaced mode's blanking once. The rate tells the lines.
            if words[2].ends_with('i') {
                let hz = screens::mode(&name).map(|mode| mode.millihertz() as f64 / 1e3);
                match hz {
                    Ok(hz) => assert!(
                        (hz - words[3].parse::<f64>().unwrap()).abs() < 0.1,
                        "{line}"
                    ),
                    Err(why) => assert!(why.contains("cannot be used"), "{line}: {why}"),
                }
                continue;
            }
            match (
                screens::mode(&modeline[modeline.find("Modeline").unwrap()..]),
                screens::mode(&name),
            ) {
                (Ok(own), Ok(named)) => {
                    assert!(
                        lartvio_regmap::timings::all().any(|mode| mode == own),
                        "{line}"
                    );
                    assert_eq!(
                        (named.width(), named.height(), named.interlaced),
                        (own.width(), own.height(), own.interlaced)
                    );
                    assert!(
                        named.millihertz().abs_diff(own.millihertz()) < 1_000,
                        "{line}"
                    );
                    taken += 1;
                }
                (Ok(_), Err(why)) => panic!("{line}: {why}"),
                (Err(_), named) => assert!(
                    named.is_ok() || named.is_err_and(|why| why.contains("cannot be used")),
                    "{line}"
                ),
            }
        }
    }
    assert!(taken > 50, "{taken}");
    for name in ["720p", "1280x720", "1280X720@60Hz", "1280 x 720 @ 60"] {
        assert_eq!(
            screens::mode(name).ok(),
            VideoMode::named("720p60"),
            "{name}"
        );
    }
    assert_eq!(screens::mode("720p59.94").unwrap().pixel_hz, 74_175_824);
    assert!(screens::mode("1024x768@50")
        .unwrap_err()
        .contains("60, 70, 75"));
}

/// It prefers a mode that is out of reach at 75 MHz, and has a screen of so many millimetres.
fn beyond_reach([wide, high]: [u32; 2], codes: &[u8]) -> Vec<u8> {
    let mut bytes = named("1080p30");
    bytes[54..56].copy_from_slice(&14_850_u16.to_le_bytes());
    bytes[66..69].copy_from_slice(&[wide, high, wide >> 8 << 4 | high >> 8].map(|byte| byte as u8));
    [bytes[21], bytes[22], bytes[35], bytes[36]] =
        [wide / 10, high / 10, 0x21, 0x08].map(|byte| byte as u8);
    with_extension(bytes, codes)
}

#[test]
fn the_sources_rate_comes_first_and_then_the_screens_shape_by_its_millimetres() {
    let chosen = |bytes: &[u8], millihertz: Option<u32>| {
        let edid = Edid::parse(bytes).unwrap();
        let mode = edid
            .best_for(millihertz, |mode| mode.pixel_hz <= 75_000_000)
            .unwrap();
        (
            mode.height(),
            (mode.millihertz() + 500) / 1_000,
            edid.screen_aspect(mode),
        )
    };
    let television = beyond_reach([520, 290], &[4, 19, 17]);
    assert_eq!(chosen(&television, Some(50_000)), (720, 50, None));
    assert_eq!(chosen(&television, Some(25_000)), (720, 50, None));
    assert_eq!(chosen(&television, Some(59_940)), (720, 60, None));
    let prefers_60 = with_extension(named("720p60"), &[19]);
    assert_eq!(chosen(&prefers_60, Some(50_000)), (720, 50, None));
    let slow = beyond_reach([520, 290], &[4, 17]);
    assert_eq!(chosen(&slow, Some(50_000)), (576, 50, Some((1920, 1080))));
    assert_eq!(
        chosen(&beyond_reach([520, 290], &[]), None),
        (768, 60, Some((1920, 1080)))
    );
    assert_eq!(
        chosen(&beyond_reach([400, 300], &[4]), None),
        (768, 60, None)
    );
    assert_eq!(chosen(&beyond_reach([0, 0], &[4]), None), (720, 60, None));
}

#[test]
fn a_bad_or_missing_extension_costs_only_its_own_modes() {
    let whole = with_extension(with_extension(named("640x480"), &[4]), &[19]);
    let (mut spoilt, [fast, slow]) = (whole.clone(), ["720p60", "720p50"].map(VideoMode::named));
    spoilt[140] ^= 1;
    let has = |bytes: &[u8]| {
        let edid = Edid::parse(bytes).unwrap();
        (
            [fast, slow].map(|wanted| edid.modes().any(|mode| Some(mode) == wanted)),
            edid.flaws().count(),
        )
    };
    assert_eq!(has(&whole), ([true, true], 0));
    assert_eq!(has(&spoilt), ([false, true], 1));
    assert_eq!(has(&whole[..300]), ([true, false], 1));
}

#[test]
fn before_version_1_3_the_first_timing_is_preferred_only_if_it_says_so() {
    for (features, is_preferred) in [(0, false), (2, true)] {
        let mut bytes = named("800x600");
        (bytes[19], bytes[24]) = (2, features);
        assert_eq!(
            Edid::parse(&sealed(bytes)).unwrap().preferred().is_some(),
            is_preferred
        );
    }
}

fn check_written(mode: VideoMode) {
    let bytes = edid::write(mode).unwrap();
    assert!(decode(&bytes, &["--check"]).contains("EDID conformity: PASS"));
    let read = Edid::parse(&bytes).unwrap().preferred().unwrap();
    assert_eq!(
        (read, read.width(), read.height()),
        (edid::as_written(mode), mode.width(), mode.height())
    );
    assert!(
        read.millihertz().abs_diff(mode.millihertz()) <= mode.millihertz() / 2_000 + 1,
        "{read} for {mode}"
    );
    assert!(
        judged_modes(&bytes).contains(&ModeReport::from(read).modeline),
        "{read:?}"
    );
}

#[test]
fn what_is_written_for_each_named_mode_passes_edid_decodes_check() {
    VideoMode::NAMED
        .iter()
        .for_each(|(_, mode)| check_written(*mode));
}

fn any_mode() -> impl Strategy<Value = VideoMode> {
    let axis = |most: u32| {
        ((1..=512_u32, 2..most, 2..most, 20..most), any::<bool>()).prop_map(
            |((half, front, sync, back), high)| {
                AxisTiming::new([2 * half, front, sync, back], high)
            },
        )
    };
    let modes = (5_000..=75_000_u32, axis(1_100), axis(80))
        .prop_map(|(khz, across, down)| VideoMode::new(1_000 * khz, across, down));
    modes.prop_filter("a mode that the parts take", |mode| {
        mode.objection().is_none()
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn what_is_written_for_any_mode_passes_edid_decodes_check(mode in any_mode()) {
        check_written(mode);
        prop_assert_eq!(screens::mode(&ModeReport::from(mode).modeline), Ok(mode));
    }
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn any_blocks_with_right_checksums_are_read(mut bytes in prop::collection::vec(any::<u8>(), 384), extensions in 0..3_u8) {
        bytes[..8].copy_from_slice(&edid::HEADER);
        (bytes[18], bytes[126], bytes[128]) = (1, extensions, 2);
        let bytes = sealed(bytes);
        let edid = Edid::parse(&bytes).unwrap();
        prop_assert_eq!(edid.bytes().len(), 128 * usize::from(extensions + 1));
        look_at(edid);
    }

    #[test]
    fn a_cut_or_one_wrong_byte_is_always_found_and_named(at in 0..256_usize, error in 1..=255_u8) {
        let mut bytes = with_extension(named("720p60"), &[4]);
        let needed = if at < 128 { 128 } else { 256 };
        // Only the first block is vital.
        let flaw = |bytes: &[u8]| Edid::parse(bytes).map_or_else(Some, |edid| edid.flaws().next());
        prop_assert_eq!(Edid::parse(&bytes[..at]).is_ok(), at >= 128);
        prop_assert_eq!(flaw(&bytes[..at]), Some(EdidError::Cut { has: at.min(128), needed }));
        bytes[at] ^= error;
        prop_assert_eq!(Edid::parse(&bytes).is_ok(), at >= 128);
        match flaw(&bytes) {
            Some(EdidError::Header) => prop_assert!(at < 8),
            Some(EdidError::Checksum { block, .. }) => prop_assert_eq!(block, at / 128),
            other => prop_assert!(false, "{other:?}"),
        }
    }

    #[test]
    fn a_spoilt_dump_is_refused_or_gives_a_sound_edid(at in 0..700_usize, cut in 0..40_usize, text in "[ -~\n\r\t*é]{0,12}") {
        let bytes = with_extension(named("720p60"), &[4]);
        let line = |(n, line): (usize, &[u8])| format!("{:04x}:{}\n", 16 * n, String::from_iter(line.iter().map(|byte| format!(" {byte:02x}"))));
        let mut dump = String::from_iter(bytes.chunks(16).enumerate().map(line));
        prop_assert_eq!(EdidFile::decode(dump.as_bytes()).map(|(file, _)| file.edid().bytes().to_vec()), Ok(bytes));
        dump.replace_range(at..at + cut, &text);
        if let Ok((file, _)) = EdidFile::decode(dump.as_bytes()) {
            look_at(file.edid());
        }
    }

    #[test]
    fn no_text_makes_a_modeline_panic(text in "(Modeline )?(\"[a-z 0-9]{0,9}\" )?(-?[0-9.e]{1,11} ){0,11}([-+][hv]sync ?){0,2}") {
        prop_assert!(screens::mode(&text).ok().is_none_or(|mode| mode.objection_as_input().is_none()));
    }
}
