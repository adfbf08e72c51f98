//! What the OV7660's bias, gamma curve and colour matrix do to a picture.
//!
//! The picture in front of it is taken to be what the usual settings give.

/// BBIAS, GbBIAS and RBIAS, in the order R, G, B. The top bit says to subtract.
const BIASES: [usize; 3] = [0x2C, 0x28, 0x27];
/// MTX1 and MTX6, the largest factors of Cr and Cb, each with its usual value.
const MATRIX: [(usize, u8); 2] = [(0x54, 89), (0x4F, 102)];
/// The curve's outputs at its 15 corners, and the slope after the last, in 64ths over 48 codes.
const GST: usize = 0x7C;
pub const USUAL_CURVE: [u8; 15] = [
    15, 30, 60, 88, 99, 110, 119, 128, 135, 143, 156, 169, 192, 212, 230,
];
const LAST_SLOPE: (usize, u8) = (0x7B, 34);

pub fn reset(registers: &mut [u8; 256]) {
    registers[GST..][..USUAL_CURVE.len()].copy_from_slice(&USUAL_CURVE);
    for (index, usual) in MATRIX.into_iter().chain([LAST_SLOPE]) {
        registers[index] = usual;
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Controls {
    biases: [f32; 3],
    /// For Cb and Cr.
    saturation: [f32; 2],
    curve: [f32; 17],
}

fn code(value: f32) -> u8 {
    value.round() as u8
}

impl Controls {
    fn read(registers: &[u8; 256]) -> Self {
        let bias = |value: u8| f32::from(value & 127) * if value < 128 { 1.0 } else { -1.0 };
        let corner = |n: usize| f32::from(registers[GST + n]);
        Self {
            biases: BIASES.map(|index| bias(registers[index])),
            saturation: MATRIX.map(|(index, usual)| f32::from(registers[index]) / f32::from(usual)),
            curve: std::array::from_fn(|n| match n {
                0 => 0.0,
                16 => corner(14) + f32::from(registers[LAST_SLOPE.0]) * 48.0 / 64.0,
                _ => corner(n - 1),
            }),
        }
    }

    fn usual() -> Self {
        let mut registers = [0; 256];
        reset(&mut registers);
        Self::read(&registers)
    }

    /// `None` while they are the usual ones.
    pub fn of(registers: &[u8; 256]) -> Option<Self> {
        Some(Self::read(registers)).filter(|controls| *controls != Self::usual())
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
        self.curve[n] + along * (self.curve[n + 1] - self.curve[n])
    }

    pub fn ycbcr(&self, [luma, cb, cr]: [u8; 3]) -> [u8; 3] {
        let chroma = |value: u8, n: usize| 128.0 + (f32::from(value) - 128.0) * self.saturation[n];
        let luma = (f32::from(luma) + self.biases[1]).clamp(0.0, 255.0);
        [self.shade(luma), chroma(cb, 0), chroma(cr, 1)].map(code)
    }

    /// A raw mosaic gets only the bias.
    pub fn rgb(&self, rgb: [u8; 3], is_raw: bool) -> [u8; 3] {
        let [r, g, b] = [0, 1, 2].map(|n| (f32::from(rgb[n]) + self.biases[n]).clamp(0.0, 255.0));
        let grey = 0.299 * r + 0.587 * g + 0.114 * b;
        let processed =
            |level: f32| self.shade((grey + (level - grey) * self.saturation[1]).clamp(0.0, 255.0));
        [r, g, b].map(|level| code(if is_raw { level } else { processed(level) }))
    }
}
