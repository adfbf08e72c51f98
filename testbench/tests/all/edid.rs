//! The EDID parser and writer, with edid-decode as the judge.

use crate::seeded;
use lartvio::input::EdidFile;
use lartvio::screens::{self, ModeReport};
use lartvio_host::edid::{self, Edid, EdidError};
use lartvio_host::{AxisTiming, VideoMode};
use lartvio_testbench::{folder_with, run};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// With every block's checksum made right.
pub fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    for block in bytes.chunks_exact_mut(128) {
        block[127] = block[..127]
            .iter()
            .fold(0_u8, |sum, byte| sum.wrapping_add(*byte))
            .wrapping_neg();
    }
    bytes
}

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

/// The modelines that edid-decode prints, as far as they are progressive and of up to 75 MHz.
fn judged_modes(bytes: &[u8]) -> BTreeSet<String> {
    let text = decode(bytes, &["-X", "-L"]);
    let modes = text
        .lines()
        .filter(|line| line.contains("Modeline"))
        .filter_map(|line| screens::mode(line).ok());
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
    // Apple's 832x624 and IBM's 720x400 at 88 Hz are left out, as no monitor needs them.
    bytes[35..37].copy_from_slice(&[0xBF, 0xDF]);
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
fn the_best_mode_is_the_preferred_one_or_the_largest_that_does_not_judder() {
    let bytes = with_extension(named("800x600"), &[34, 2, 19, 4, 17]);
    let best = |most_khz: u32, preferred: bool| {
        let is_possible = |mode: VideoMode| {
            mode.pixel_hz <= 1_000 * most_khz && (preferred || mode.width() != 800)
        };
        Edid::parse(&bytes).unwrap().best(is_possible)
    };
    assert_eq!(best(75_000, true), VideoMode::named("800x600"));
    assert_eq!(best(75_000, false), VideoMode::named("720p60"));
    assert_eq!(best(30_000, true), VideoMode::named("576p50"));
    assert_eq!(best(20_000, true), None);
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

fn look_at(edid: Edid<'_>) {
    let _ = (edid.name(), edid.maker(), edid.revision());
    for mode in edid.modes() {
        let _ = (
            mode.to_string(),
            mode.frame_time(),
            mode.objection(),
            ModeReport::from(mode),
        );
    }
    assert!(edid
        .best(|_| true)
        .is_none_or(|mode| mode.objection().is_none() && edid.modes().any(|own| own == mode)));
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
        prop_assert_eq!(Edid::parse(&bytes[..at]), Err(EdidError::Cut { has: at, needed }));
        bytes[at] ^= error;
        match Edid::parse(&bytes) {
            Err(EdidError::Header) => prop_assert!(at < 8),
            Err(EdidError::Checksum { block, .. }) => prop_assert_eq!(block, at / 128),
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
        prop_assert!(screens::mode(&text).ok().is_none_or(|mode| mode.objection().is_none()));
    }
}
