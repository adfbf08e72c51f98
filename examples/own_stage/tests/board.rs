use lartvio_hdl::{Design, StagePart};
use lartvio_host::{CaptureFormat, Format, Lartvio, Standard};
use lartvio_sim::{video::Picture, Board, Setup};
use own_stage::Negative;
use std::time::Duration;

#[test]
fn the_stage_inverts_brightness_and_keeps_colour() {
    let design = Design::lart().with_stage(StagePart::new(|| Box::<Negative>::default()));
    let setup = Setup::for_design(&design, Standard::Miniature).unwrap();
    let mut device = Lartvio::open(Board::new(setup).unwrap()).unwrap();
    let ramp = |y: fn(usize) -> usize| Picture::from_fn(96, 32, |x, _| [y(x) as f64, 100.0, 150.0]);
    device.bus_mut().show(ramp(|x| 16 + 2 * x));
    device
        .set_capture_format(CaptureFormat::new(Standard::Miniature).with_format(Format::Uyvy))
        .unwrap();
    let mut frame = vec![0; 96 * 32 * 2];
    device
        .read_frame(&mut frame, Duration::from_millis(5))
        .unwrap();
    assert_eq!(frame, ramp(|x| 235 - 2 * x).uyvy);
}
