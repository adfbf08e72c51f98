//! hacktv's signals, at 13.5 MHz.

use crate::{folder_with, run};
use image::{Rgb, RgbImage};
use lartvio_host::{Size, Standard};
use std::f64::consts::PI;
use std::io::Read;
use std::process::{Command, Stdio};

#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub name: &'static str,
    pub standard: Standard,
    pub subcarrier_mhz: f64,
    pub alternates: bool,
    /// In volts.
    pub black: f64,
    pub white: f64,
}

pub const PAL: Mode = Mode {
    name: "pal",
    standard: Standard::Pal,
    subcarrier_mhz: 4.433_618_75,
    alternates: true,
    black: 0.0,
    white: 0.7,
};
pub const NTSC: Mode = Mode {
    name: "ntsc",
    standard: Standard::Ntsc,
    subcarrier_mhz: 315.0 / 88.0,
    alternates: false,
    black: 7.5 / 140.0,
    white: 100.0 / 140.0,
};
pub const PAL_M: Mode = Mode {
    name: "525pal",
    standard: Standard::Ntsc,
    subcarrier_mhz: 3.575_611_89,
    ..PAL
};

/// A frame and a bit, from line 1 on.
pub struct Recording {
    pub mode: Mode,
    pub bytes: Vec<u8>,
}

impl Recording {
    /// Without a picture, its own colour bars.
    pub fn of(mode: Mode, picture: Option<&RgbImage>) -> Self {
        let (folder, raster) = (folder_with(&[]), mode.standard.raster());
        if let Some(picture) = picture {
            picture
                .save(folder.path().join("in.png"))
                .expect("a picture");
            let words = "-v error -loop 1 -i in.png -frames 4 -aspect 4:3 -c:v png in.mkv";
            run(folder.path(), "ffmpeg", &Vec::from_iter(words.split(' ')));
        }
        let mut hacktv = Command::new("hacktv")
            .args(["-m", mode.name])
            .args("-G 1 -s 13500000 -t int16 -o file:-".split(' '))
            .arg(picture.map_or("test", |_| "in.mkv"))
            .current_dir(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("hacktv");
        let mut bytes = vec![0; (raster.line_clocks * (raster.frame_lines + 40)) as usize];
        let read = hacktv
            .stdout
            .as_mut()
            .expect("a pipe")
            .read_exact(&mut bytes);
        hacktv
            .kill()
            .and(hacktv.wait())
            .and(read)
            .expect("a signal");
        Self { mode, bytes }
    }

    /// The line of a row, or one before it in the same field, with 0 for black and 1 for white.
    pub fn line(&self, row: u32, earlier: u32) -> Vec<f64> {
        let second = if self.mode.standard == Standard::Pal {
            336
        } else {
            286
        };
        let number = [23, second][row as usize % 2] + row / 2 - earlier;
        let mut lines = self
            .bytes
            .chunks(self.mode.standard.raster().line_clocks as usize);
        let volts = |pair: &[u8]| f64::from(i16::from_le_bytes([pair[0], pair[1]])) / 32_768.0;
        let samples = lines
            .nth(number as usize - 1)
            .expect("a line")
            .chunks(2)
            .map(volts);
        samples
            .map(|volts| (volts - self.mode.black) / (self.mode.white - self.mode.black))
            .collect()
    }
}

/// A frame at BT.601's places, from each row's R, G and B. hacktv's sync falls half a sample before its line.
pub fn frame(standard: Standard, row: impl Fn(u32) -> [Vec<f64>; 3]) -> RgbImage {
    let Size { width, height } = Size::of(standard);
    let (rows, first) = (
        Vec::from_iter((0..height).map(row)),
        standard.raster().hsync_to_picture / 2,
    );
    let sinc = |x: f64| (PI * x).sin() / (PI * x);
    let weights = [-3.5, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 3.5].map(|x| sinc(x) * sinc(x / 4.0));
    RgbImage::from_fn(width, height, |x, y| {
        Rgb([0, 1, 2].map(|colour| {
            let near = rows[y as usize][colour][(first + x - 4) as usize..].iter();
            let sum: f64 = near
                .zip(weights)
                .map(|(level, weight)| level * weight)
                .sum();
            (255.0 * sum / weights.iter().sum::<f64>()).round() as u8
        }))
    })
}

/// The picture after hacktv's own scaling: each colour is sent by itself, as grey.
pub fn as_sent(mode: Mode, picture: &RgbImage) -> RgbImage {
    let greys = [0, 1, 2].map(|colour| {
        let grey = RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
            Rgb([picture.get_pixel(x, y)[colour]; 3])
        });
        Recording::of(mode, Some(&grey))
    });
    frame(mode.standard, |row| {
        [0, 1, 2].map(|colour| greys[colour].line(row, 0))
    })
}
