//! A monitor's EDID, over DDC.

use super::{assert_same_mode, slow_monitor};
use crate::edid::with_extension;
use lartvio_host::edid::{self, EdidError};
use lartvio_host::*;
use lartvio_sim::{Fault, MS};
use lartvio_testbench::parsers::sealed;
use lartvio_testbench::Rig;

fn plug(rig: &mut Rig, edid: &[u8], spoilt_bytes: u32) {
    let ddc = rig.board().screen().unwrap().ddc().unwrap();
    (ddc.edid, ddc.spoilt_bytes) = (edid.to_vec(), spoilt_bytes);
    // The hot plug pin takes 1,024 clocks to be believed.
    rig.board().run_for(MS / 5);
}

fn read(rig: &mut Rig, room: usize) -> Result<Vec<u8>, Error> {
    Ok(rig.read_edid(&mut vec![0; room])?.bytes().to_vec())
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn every_block_is_read_through_the_segment_pointer_and_a_spoilt_one_again_or_not_at_all() {
    let mut rig = slow_monitor();
    let base = edid::write(VideoMode::named("640x480").unwrap())
        .unwrap()
        .to_vec();
    let three = with_extension(with_extension(base.clone(), &[4]), &[19, 34]);
    plug(&mut rig, &three, 1);
    assert_eq!(read(&mut rig, 512), Ok(three));
    assert_eq!(read(&mut rig, 200).map(|bytes| bytes.len()), Ok(128));
    assert!(matches!(
        read(&mut rig, 127),
        Err(Error::BufferTooSmall { .. })
    ));

    let mut long = [4, 4, 4, 4, 19]
        .iter()
        .fold(base.clone(), |bytes, code| with_extension(bytes, &[*code]));
    long[130] ^= 1;
    plug(&mut rig, &long, 0);
    rig.set_capture_format(
        CaptureFormat::of_mode(VideoMode::of(Standard::Pal)).with_format(Format::Grey),
    )
    .unwrap();
    let wish = DisplayFormat::new(Standard::Pal)
        .with_format(Format::Grey)
        .with_size(Size::new(64, 48));
    assert_eq!(
        rig.choose_mode(wish.with_enlarge(Enlarge::Fit))
            .unwrap()
            .mode,
        VideoMode::named("720p50")
    );

    let mut bad = base.clone();
    bad[60] ^= 1;
    plug(&mut rig, &bad, 0);
    assert!(matches!(
        read(&mut rig, 128),
        Err(Error::Edid(EdidError::Checksum { block: 0, .. }))
    ));

    plug(&mut rig, &base, 0);
    let now = rig.board().now();
    rig.board().inject(now + 5 * MS, Fault::Unplug(MS));
    assert_eq!(read(&mut rig, 128), Err(Error::NoMonitor));
    assert_eq!(
        Rig::miniature().monitor(),
        Err(Error::NotBuilt("DVI or HDMI sink"))
    );
}

#[test]
fn the_driver_picks_the_best_mode_that_this_bus_can_feed_and_the_monitor_locks_to_it() {
    let mut rig = slow_monitor();
    // It prefers 720p60, and also has 480p60, 576p50 and VESA's 640x480.
    let mut bytes = with_extension(
        edid::write(VideoMode::named("720p60").unwrap())
            .unwrap()
            .to_vec(),
        &[2, 17],
    );
    bytes[35] = 0x20;
    plug(&mut rig, &sealed(bytes), 0);
    let whole = DisplayFormat::of_mode(VideoMode::of(Standard::Pal));
    assert_eq!(rig.choose_mode(whole), Err(Error::NoCommonMode));
    let grey = rig.choose_mode(whole.with_format(Format::Grey)).unwrap();
    assert_eq!(
        (grey.mode, grey.size),
        (VideoMode::named("576p50"), Size::new(720, 576))
    );
    let small = rig
        .choose_mode(
            whole
                .with_format(Format::Grey)
                .with_size(Size::new(64, 48))
                .with_enlarge(Enlarge::Fit),
        )
        .unwrap();
    assert_eq!(
        (small.mode, small.size),
        (VideoMode::named("720p60"), Size::new(64, 48))
    );

    let expected = rig.show_noise(grey, (0, 0), 1);
    expected.assert_is(&rig.next_on_screen().picture, &grey);
    assert_same_mode(
        rig.board().screen().unwrap().mode().unwrap(),
        grey.mode.unwrap(),
    );
}
