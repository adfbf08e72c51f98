//! What must hold of each parser for any input. `make fuzz` searches for an input that breaks it.

use crate::c_driver::{fake_core::FakeCore, types, CDriver};
use crate::designs;
use lartvio::input::{recognise, EdidFile, Hints, Input};
use lartvio::screens::{self, ModeReport};
use lartvio_host::edid::{Edid, BLOCK_BYTES};
use lartvio_host::{DisplayFormat, Size, Standard, VideoMode};
use std::cell::RefCell;
use std::io::{Cursor, Read};

/// Panics if the input shows a fault.
pub type Check = fn(&[u8]);

/// By the name of their folder in `testbench/fuzz/inputs`.
pub const ALL: [(&str, Check); 6] = [
    ("edid", edid),
    ("edid-c", edid_in_c),
    ("y4m", y4m),
    ("bt656", bt656),
    ("samples", samples),
    ("modeline", modeline),
];

/// With every block's checksum made right.
pub fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    for block in bytes.chunks_exact_mut(BLOCK_BYTES) {
        let sum = block[..127]
            .iter()
            .fold(0_u8, |sum, byte| sum.wrapping_add(*byte));
        block[127] = sum.wrapping_neg();
    }
    bytes
}

/// Reads all that an EDID says.
pub fn look_at(edid: Edid<'_>) {
    let _ = (
        edid.name(),
        edid.maker(),
        edid.revision(),
        edid.support(),
        edid.flaws().count(),
    );
    for mode in edid.modes() {
        let _ = (mode.to_string(), mode.frame_time(), mode.objection());
        let _ = (edid.screen_aspect(mode), ModeReport::from(mode));
    }
    assert!(edid
        .best(|_| true)
        .is_none_or(|mode| mode.objection().is_none() && edid.modes().any(|own| own == mode)));
}

fn edid(bytes: &[u8]) {
    // A search would seldom come by a right checksum.
    for bytes in [bytes, &sealed(bytes.to_vec())] {
        if let Ok((file, _)) = EdidFile::decode(bytes) {
            look_at(file.edid());
        }
    }
}

/// Whether the C driver finds a mode. It must be the Rust driver's, for a source of this standard.
pub fn choose_alike(c: &mut CDriver<FakeCore>, bytes: &[u8], source: Option<Standard>) -> bool {
    let works = |mode: VideoMode| {
        c.host()
            .try_display_format(DisplayFormat::of_mode(mode))
            .is_ok()
    };
    let rate = source.map(|own| VideoMode::of(own).millihertz() as u32);
    let in_rust = Edid::parse(bytes).ok().and_then(|edid| {
        let mode = edid.best_for(rate, works)?;
        let (wide, high) = edid.screen_aspect(mode).unwrap_or_default();
        Some((
            mode.into(),
            Size::new(wide, high).into(),
            edid.support().into(),
        ))
    });
    let mut format = types::DisplayFormat::default();
    let chosen = c.choose_mode(bytes.first().unwrap_or(&0), bytes.len(), &mut format);
    let in_c = (
        format.raster.mode,
        format.screen_aspect,
        format.raster.monitor,
    );
    assert_eq!(chosen.ok().map(|()| in_c), in_rust);
    in_rust.is_some()
}

fn edid_in_c(bytes: &[u8]) {
    thread_local! {
        static DRIVER: RefCell<CDriver<FakeCore>> =
            RefCell::new(FakeCore::new(&designs::fast_hdmi(), 100_000_000).with_c_driver());
    }
    for bytes in [bytes, &sealed(bytes.to_vec())] {
        DRIVER.with_borrow_mut(|c| choose_alike(c, bytes, None));
    }
}

fn open(name: &str, bytes: &[u8]) -> Option<Input> {
    let (reader, length) = (Box::new(Cursor::new(bytes.to_vec())), bytes.len() as u64);
    recognise(name.into(), reader, Some(length), Hints::default()).ok()
}

fn y4m(bytes: &[u8]) {
    // Without the signature, another crate's decoder would get it.
    let Some(Input::Video(video)) = open("a.y4m", &[b"YUV4MPEG2", bytes].concat()) else {
        return;
    };
    let raster = Size::new(12, 8);
    for frame in video.frames.map_while(Result::ok).take(3) {
        assert_eq!(frame.size(), video.look.size);
        assert_eq!(frame.fit(raster, 4.0 / 3.0).size(), raster);
    }
}

fn bt656(bytes: &[u8]) {
    if let Some(Input::Bt656(mut file, standard)) = open("a.656", bytes) {
        let mut played = Vec::new();
        file.reader
            .read_to_end(&mut played)
            .expect("bytes in memory");
        assert_eq!(played, bytes);
        assert!(standard.is_none_or(|found| bytes.len() > found.raster().line_clocks as usize));
    }
}

/// The first byte chooses the name. A WAV file is known by its signature.
fn samples(bytes: &[u8]) {
    let Some((first, bytes)) = bytes.split_first() else {
        return;
    };
    let name = ["a.s16", "a.u8"][usize::from(first % 2)];
    if let Some(Input::S16(mut file, signal)) = open(name, bytes) {
        let standard = signal.standard().unwrap_or_default();
        assert!(signal.level(standard).0 > 0);
        for hz in [None, Some(13_500_000)] {
            let _ = signal.check_rate(&file.path, hz, standard);
        }
        let mut played = Vec::new();
        file.reader
            .read_to_end(&mut played)
            .expect("bytes in memory");
        assert!(played.len() % 2 == 0 && played.len() <= 2 * bytes.len());
    }
}

fn modeline(bytes: &[u8]) {
    if let Ok(mode) = screens::mode(&String::from_utf8_lossy(bytes)) {
        assert_eq!(screens::mode(&screens::mode_as_typed(mode)), Ok(mode));
        let _ = (mode.to_string(), mode.frame_time(), ModeReport::from(mode));
    }
}
