//! The built-in test card.

use crate::frame::{Frame, Model};
use image::{Rgb, RgbImage};
use lartvio_host::Size;
use std::f64::consts::TAU;

/// "lartvio" in a 3x5 font, one row of pixels a string.
const NAME: [&str; 5] = [
    "#            #       #     ",
    "#   ##  ### ### # #     ###",
    "#  #  # #    #  # #  #  # #",
    "#  #  # #    #  # #  #  # #",
    "##  ### #    ##  #   #  ###",
];

/// A grid, and a circle that holds colour bars, a grey ramp and a frequency sweep. Swapped fields
/// fray the circle; a shifted pixel breaks the frame's corners.
pub fn test_card(size: Size) -> Frame {
    let pixel = |x: u32, y: u32| {
        // Four samples a pixel keep the curves smooth. The screen is 4 units by 3.
        let at = |dx: f64, dy: f64| {
            colour(
                (f64::from(x) + dx) / f64::from(size.width) * 4.0 - 2.0,
                (f64::from(y) + dy) / f64::from(size.height) * 3.0 - 1.5,
            )
        };
        let samples = [
            at(0.25, 0.25),
            at(0.75, 0.25),
            at(0.25, 0.75),
            at(0.75, 0.75),
        ];
        Rgb([0, 1, 2].map(|c| {
            (samples.iter().map(|sample| sample[c]).sum::<f64>() / 4.0 * 255.0).round() as u8
        }))
    };
    Frame::new(
        RgbImage::from_fn(size.width, size.height, pixel),
        Model::Rgb,
    )
}

fn colour(x: f64, y: f64) -> [f64; 3] {
    const RADIUS: f64 = 1.25;
    let across = (x + RADIUS) / (2.0 * RADIUS);
    let grey = |level: f64| [level; 3];
    let near_line = |position: f64| (position * 4.0 - (position * 4.0).round()).abs() < 0.03;
    match x.hypot(y) {
        distance if (distance - RADIUS).abs() < 0.012 => grey(1.0),
        _ if x.abs() > 1.93 || y.abs() > 1.43 => {
            grey(((x * 4.0).floor() + (y * 4.0).floor()).rem_euclid(2.0))
        }
        RADIUS.. => grey(if near_line(x) || near_line(y) {
            0.9
        } else {
            0.35
        }),
        _ if y < -0.25 => {
            let bar = (across * 8.0) as u8;
            [bar & 2, bar & 4, bar & 1].map(|off| if off == 0 { 0.75 } else { 0.0 })
        }
        _ if y < 0.25 => {
            let (column, row) = (x / 0.07 + 13.5, y / 0.07 + 2.5);
            let lit = NAME
                .get(row as usize)
                .and_then(|line| line.as_bytes().get(column as usize))
                == Some(&b'#');
            grey(if lit && column >= 0.0 && row >= 0.0 {
                1.0
            } else {
                0.0
            })
        }
        _ if y < 0.6 => grey(across),
        _ if y < 0.95 => grey(0.5 + 0.4 * (TAU * 40.0 * across * across).sin()),
        _ => [0.1, 0.3, 0.7],
    }
}
