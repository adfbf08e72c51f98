//! The deinterlacer, from the manual's rule.

use image::{imageops, Rgb, RgbImage};

/// The even rows of a frame, or its odd ones. A last row that has no partner is left out.
pub fn field_of(frame: &RgbImage, field: u32) -> RgbImage {
    let whole = imageops::crop_imm(frame, 0, 0, frame.width(), frame.height() & !1).to_image();
    RgbImage::from_fn(whole.width(), whole.height() / 2, |x, y| {
        *whole.get_pixel(x, 2 * y + field)
    })
}

/// The fields around the one on show.
#[derive(Clone, Copy)]
pub enum Around<'a> {
    None,
    /// The next, the previous, and the one before that.
    Both([&'a RgbImage; 3]),
    /// The three before it, the latest first.
    Past([&'a RgbImage; 3]),
}

/// The frame that is made of a field of this parity.
pub fn deinterlaced(own: &RgbImage, parity: u32, around: Around<'_>) -> RgbImage {
    let sample = |x: u32, row: u32, c: usize| {
        let at = |field: &RgbImage, line: i64| {
            i32::from(field.get_pixel(x, line.clamp(0, i64::from(own.height()) - 1) as u32)[c])
        };
        // The missing row is line `here` of the other parity, and lies below the field's line `upper`.
        let here = i64::from(row / 2);
        let upper = here - i64::from(parity);
        let [far_above, above, below, far_below] =
            [-1, 0, 1, 2].map(|lines| at(own, upper + lines));
        let cubic = 9 * (above + below) - far_above - far_below + 8;
        let (other, previous, earlier, is_mean) = match around {
            Around::None => return cubic >> 4,
            Around::Both([next, previous, earlier]) => (next, previous, earlier, true),
            Around::Past([previous, earlier, third]) => (third, previous, earlier, false),
        };
        let [woven_above, woven, woven_below] = [-1, 0, 1].map(|lines| match is_mean {
            true => (at(previous, here + lines) + at(other, here + lines) + 1) / 2,
            false => at(previous, here + lines),
        });
        let own_change =
            (above - at(earlier, upper)).abs() + (below - at(earlier, upper + 1)).abs();
        let motion = (at(previous, here) - at(other, here))
            .abs()
            .max((own_change + 1) / 2);
        let shares = [1, 2].map(|times| i32::from(times * (above - below).abs() > motion));
        let detail = (2 * woven - woven_above - woven_below) * (shares[0] + shares[1]);
        let comb = |sign: i32| {
            let [up, down, far_up, far_down] = [
                woven - above,
                woven - below,
                woven_above - above,
                woven_below - below,
            ]
            .map(|step| sign * step);
            up.min(down).min(far_up.max(far_down))
        };
        let leeway = match motion {
            0 => 0,
            _ => (motion << u32::from(motion >= 4))
                .max(comb(1))
                .max(comb(-1)),
        };
        ((cubic + detail) >> 4).clamp(woven - leeway, woven + leeway)
    };
    RgbImage::from_fn(own.width(), 2 * own.height(), |x, row| {
        match row % 2 == parity {
            true => *own.get_pixel(x, row / 2),
            false => Rgb([0, 1, 2].map(|c| sample(x, row, c).clamp(0, 255) as u8)),
        }
    })
}
