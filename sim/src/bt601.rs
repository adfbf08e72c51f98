//! BT.601 in floating point, from the recommendation's own equations. The RTL is judged by it.

const KR: f64 = 0.299;
const KB: f64 = 0.114;

/// Studio-range Y, Cb and Cr of full-range R, G and B, unrounded.
pub fn to_ycbcr(rgb: [u8; 3]) -> [f64; 3] {
    let [r, g, b] = rgb.map(|code| f64::from(code) / 255.0);
    let y = KR * r + (1.0 - KR - KB) * g + KB * b;
    [
        16.0 + 219.0 * y,
        128.0 + 112.0 * (b - y) / (1.0 - KB),
        128.0 + 112.0 * (r - y) / (1.0 - KR),
    ]
}

/// Full-range R, G and B of studio-range Y, Cb and Cr, clamped but unrounded.
pub fn to_rgb([y, cb, cr]: [u8; 3]) -> [f64; 3] {
    let y = (f64::from(y) - 16.0) / 219.0;
    let b = y + (f64::from(cb) - 128.0) * (1.0 - KB) / 112.0;
    let r = y + (f64::from(cr) - 128.0) * (1.0 - KR) / 112.0;
    let g = (y - KR * r - KB * b) / (1.0 - KR - KB);
    [r, g, b].map(|value| (255.0 * value).clamp(0.0, 255.0))
}

/// The nearest codes.
pub fn rounded(values: [f64; 3]) -> [u8; 3] {
    values.map(|value| (value + 0.5) as u8)
}
