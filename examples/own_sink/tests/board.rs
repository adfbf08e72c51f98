use lartvio_host::{CaptureFormat, DisplayFormat, Lartvio, Standard};
use lartvio_sim::{video::Picture, Board, Setup};
use own_sink::{design, Glass, RASTER};
use std::time::Duration;

#[test]
fn the_panel_shows_a_captured_frame_bit_for_bit() {
    let setup = Setup::for_design(&design(), Standard::Miniature).unwrap();
    let mut board = Board::new(setup).unwrap();
    board.fit_sink(Glass::default()).unwrap();
    let mut device = Lartvio::open(board).unwrap();
    let patience = Duration::from_millis(10);

    let ramps = |x: usize, y: usize| [60 + x + y, 110 + y, 150 - x / 2].map(|code| code as f64);
    device.bus_mut().show(Picture::from_fn(96, 32, ramps));
    let layout = device
        .set_capture_format(CaptureFormat::new(Standard::Miniature))
        .unwrap();
    let buffer = device.request_buffer(layout.bytes()).unwrap();
    device.queue_capture(buffer).unwrap();
    device.capture_on().unwrap();
    let frame = device.dequeue_capture(patience).unwrap();
    let mut captured = vec![0; layout.bytes() as usize];
    device.read_buffer(&frame.buffer, 0, &mut captured).unwrap();
    assert!(frame.info.damage.is_none() && captured[..3] != captured[captured.len() - 3..]);

    device
        .set_display_format(DisplayFormat::of_own(RASTER))
        .unwrap();
    device.flip(frame.buffer).unwrap();
    device.display_on().unwrap();
    for _ in 0..3 {
        device.wait_for_vsync(patience).unwrap();
    }
    assert!(device.bus_mut().take_shown().unwrap().picture.to_rgb() == captured);
    assert!(device.bus().violations().is_empty() && device.display_counters().damaged == 0);
}
