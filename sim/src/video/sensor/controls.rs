//! What a sensor's bias, gamma curve and colour matrix do to a picture.
//!
//! The picture in front of it is taken to be what the usual settings give. The usual matrix is the
//! one that OmniVision's tables have for the format, which is not the one after reset.

/// Which of the two it is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Ov7660,
    Ov7670,
}

/// The OV7670's brightness, with a sign bit, and its contrast, in 64ths; and its usual matrices.
const BRIGHT: usize = 0x55;
const CONTRAS: usize = 0x56;
const OV7670_MATRICES: [[f32; 6]; 2] = [
    [128.0, -128.0, 0.0, -34.0, -94.0, 128.0],
    [179.0, -179.0, 0.0, -61.0, -167.0, 228.0],
];

/// BBIAS, GbBIAS and RBIAS, in the order R, G, B. The top bit says to subtract.
const BIASES: [usize; 3] = [0x2C, 0x28, 0x27];
/// MTX1 to MTX6 are the sizes of R's, G's and B's factors in Cr and then in Cb, in 128ths.
const MTX1: usize = 0x4F;
/// Its low bits are the signs of MTX2 to MTX5.
const MTXS: usize = 0x58;
const YUV_MATRIX: [f32; 6] = [102.0, -107.0, 5.0, -25.0, -64.0, 89.0];
const RGB_MATRIX: [f32; 6] = [179.0, -179.0, 0.0, -61.0, -176.0, 228.0];
/// Where the curve's outputs at its 15 corners are, and the slope after the last, in 64ths over 48 codes.
fn curve_and_slope(kind: Kind) -> (usize, usize) {
    match kind {
        Kind::Ov7660 => (0x7C, 0x7B),
        Kind::Ov7670 => (0x7B, 0x7A),
    }
}
pub const USUAL_CURVE: [u8; 15] = [
    15, 30, 60, 88, 99, 110, 119, 128, 135, 143, 156, 169, 192, 212, 230,
];
const LAST_SLOPE: u8 = 34;

pub(crate) fn reset(registers: &mut [u8; 256], kind: Kind) {
    let (curve, slope) = curve_and_slope(kind);
    registers[curve..][..USUAL_CURVE.len()].copy_from_slice(&USUAL_CURVE);
    registers[MTX1..][..6].copy_from_slice(&[0x58, 0x48, 0x10, 0x28, 0x48, 0x70]);
    (registers[MTXS], registers[slope]) = (0x0F, LAST_SLOPE);
}

/// The sensor works with Y, Cb and Cr from 0 to 255, where a picture has the studio range.
pub fn full_range(studio: [u8; 3]) -> [f32; 3] {
    let [y, cb, cr] = studio.map(f32::from);
    let chroma = |code: f32| 128.0 + (code - 128.0) * 255.0 / 224.0;
    [(y - 16.0) * 255.0 / 219.0, chroma(cb), chroma(cr)]
}

pub fn ycbcr_of([r, g, b]: [f32; 3]) -> [f32; 3] {
    let y = 0.299 * r + 0.587 * g + 0.114 * b;
    [y, 128.0 + (b - y) / 1.772, 128.0 + (r - y) / 1.402]
}

fn rgb_of([y, cb, cr]: [f32; 3]) -> [f32; 3] {
    let (r, b) = (y + 1.402 * (cr - 128.0), y + 1.772 * (cb - 128.0));
    [r, (y - 0.299 * r - 0.114 * b) / 0.587, b]
}

#[derive(Clone, Copy, PartialEq)]
pub struct Controls {
    biases: [f32; 3],
    matrix: [f32; 6],
    usual_matrix: [f32; 6],
    curve: [f32; 17],
    contrast: f32,
}

fn code(value: f32) -> u8 {
    value.round() as u8
}

impl Controls {
    fn read(registers: &[u8; 256], kind: Kind) -> Self {
        let bias = |value: u8| f32::from(value & 127) * if value < 128 { 1.0 } else { -1.0 };
        let (curve, slope) = curve_and_slope(kind);
        let corner = |n: usize| f32::from(registers[curve + n]);
        let (biases, signs, matrices, contrast) = match kind {
            Kind::Ov7660 => (
                BIASES,
                (registers[MTXS] & 15) << 1,
                [YUV_MATRIX, RGB_MATRIX],
                64,
            ),
            Kind::Ov7670 => (
                [BRIGHT; 3],
                registers[MTXS],
                OV7670_MATRICES,
                registers[CONTRAS],
            ),
        };
        Self {
            contrast: f32::from(contrast) / 64.0,
            biases: biases.map(|index| bias(registers[index])),
            matrix: std::array::from_fn(|n| match signs >> n & 1 {
                0 => f32::from(registers[MTX1 + n]),
                _ => -f32::from(registers[MTX1 + n]),
            }),
            usual_matrix: matrices[usize::from(registers[super::COM7] >> 2 & 1)],
            curve: std::array::from_fn(|n| match n {
                0 => 0.0,
                16 => corner(14) + f32::from(registers[slope]) * 48.0 / 64.0,
                _ => corner(n - 1),
            }),
        }
    }

    fn are_usual(&self) -> bool {
        let mut registers = [0; 256];
        reset(&mut registers, Kind::Ov7660);
        let first = Self::read(&registers, Kind::Ov7660);
        (self.biases, self.curve, self.matrix, self.contrast)
            == (first.biases, first.curve, self.usual_matrix, 1.0)
    }

    /// `None` while they are the usual ones.
    pub fn of(registers: &[u8; 256], kind: Kind) -> Option<Self> {
        Some(Self::read(registers, kind)).filter(|controls| !controls.are_usual())
    }

    /// From what the usual curve gave to what this one gives.
    fn shade(&self, level: f32) -> f32 {
        let usual = |n: usize| match n {
            0 => 0.0,
            16 => 255.5,
            _ => f32::from(USUAL_CURVE[n - 1]),
        };
        let n = (1..16).take_while(|n| usual(*n) <= level).count();
        let along = (level - usual(n)) / (usual(n + 1) - usual(n));
        128.0
            + (self.curve[n] + along * (self.curve[n + 1] - self.curve[n]) - 128.0) * self.contrast
    }

    /// It finds the sensor's own R, G and B from which the usual matrix made this colour.
    fn recolour(&self, [luma, cb, cr]: [f32; 3]) -> [f32; 3] {
        let [a, b, c, d, e, f] = self.usual_matrix;
        let red = 128.0 * (cr - 128.0) - (a + b + c) * luma;
        let blue = 128.0 * (cb - 128.0) - (d + e + f) * luma;
        let determinant = a * f - c * d;
        let own = [
            luma + (red * f - c * blue) / determinant,
            luma,
            luma + (a * blue - d * red) / determinant,
        ];
        let row = |first: usize| {
            128.0 + (0..3).map(|n| self.matrix[first + n] * own[n]).sum::<f32>() / 128.0
        };
        [luma, row(3), row(0)]
    }

    pub fn ycbcr(&self, ycbcr: [f32; 3]) -> [f32; 3] {
        let [luma, cb, cr] = self.recolour(ycbcr);
        [
            self.shade((luma + self.biases[1]).clamp(0.0, 255.0)),
            cb,
            cr,
        ]
    }

    /// A raw mosaic gets only the bias.
    pub fn rgb(&self, rgb: [u8; 3], is_raw: bool) -> [u8; 3] {
        let biased = [0, 1, 2].map(|n| (f32::from(rgb[n]) + self.biases[n]).clamp(0.0, 255.0));
        match is_raw {
            true => biased.map(code),
            false => rgb_of(self.recolour(ycbcr_of(biased)))
                .map(|level| code(self.shade(level.clamp(0.0, 255.0)))),
        }
    }
}
