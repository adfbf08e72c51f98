//! Captures a ramp through the stage. Writes the frame to `negative.ppm`, and the design to `negative.v`.

use lartvio_hdl::{Design, StagePart};
use lartvio_host::{CaptureFormat, Lartvio, Standard};
use lartvio_sim::{video::Picture, Board, Setup};
use own_stage::Negative;
use std::{error::Error, fs, time::Duration};

fn main() -> Result<(), Box<dyn Error>> {
    let design = Design::lart().with_stage(StagePart::new(|| Box::<Negative>::default()));
    fs::write("negative.v", design.emit("negative")?.text)?;

    let board = Board::new(Setup::for_design(&design, Standard::Pal)?)?;
    let mut device = Lartvio::open(board)?;
    let ramp = Picture::from_fn(720, 576, |x, _| {
        [16.0 + 219.0 * x as f64 / 719.0, 128.0, 128.0]
    });
    device.bus_mut().show(ramp);
    device.set_capture_format(CaptureFormat::new(Standard::Pal))?;
    let mut rgb = vec![0; 720 * 576 * 3];
    device.read_frame(&mut rgb, Duration::from_millis(200))?;
    Ok(fs::write(
        "negative.ppm",
        [b"P6 720 576 255\n", &rgb[..]].concat(),
    )?)
}
