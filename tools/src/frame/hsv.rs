//! V4L2's HSV, with hue in steps of 2 degrees.

/// Unrounded. Grey has hue 0.
pub fn from_rgb(rgb: [u8; 3]) -> [f64; 3] {
    let [r, g, b] = rgb.map(f64::from);
    let (most, least) = (r.max(g).max(b), r.min(g).min(b));
    let spread = most - least;
    let sixths = match most {
        _ if spread == 0.0 => return [0.0, 0.0, most],
        _ if most == r => (g - b) / spread,
        _ if most == g => 2.0 + (b - r) / spread,
        _ => 4.0 + (r - g) / spread,
    };
    [
        (30.0 * sixths).rem_euclid(180.0),
        255.0 * spread / most,
        most,
    ]
}

pub fn to_rgb(hsv: [u8; 3]) -> [u8; 3] {
    let [hue, saturation, value] = hsv.map(f64::from);
    [5.0, 3.0, 1.0].map(|offset: f64| {
        let sixths = (offset + hue / 30.0) % 6.0;
        let share = sixths.min(4.0 - sixths).clamp(0.0, 1.0);
        (value * (1.0 - saturation / 255.0 * share)).round() as u8
    })
}
