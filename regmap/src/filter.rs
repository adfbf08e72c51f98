//! The weights of the upscaler's filters, as the window `WEIGHTS` takes them.

use core::f64::consts::PI;

crate::fact::facts! { u32:
    /// The places between two pixels that have weights of their own.
    PHASES = 64;
    /// The weight that leaves a pixel as it is.
    WEIGHT_ONE = 128;
    /// What is added to each weight, so that a byte holds the negative ones too.
    WEIGHT_BIAS = 32;
}

/// For each phase, the weights of the four taps. They add up to [`WEIGHT_ONE`].
pub type Kernel = [[i16; 4]; PHASES as usize];

/// Keys's cubic with a = -0.6, which ffmpeg calls bicubic.
pub const CUBIC: Kernel = sampled(false);
/// Lanczos's kernel of two lobes.
pub const LANCZOS: Kernel = sampled(true);

const fn cubic(x: f64) -> f64 {
    const A: f64 = -0.6;
    if x < 1.0 {
        ((A + 2.0) * x - (A + 3.0)) * x * x + 1.0
    } else {
        A * (((x - 5.0) * x + 8.0) * x - 4.0)
    }
}

/// sin(pi x) / (pi x), by its series: `core` has no sine.
const fn sinc(x: f64) -> f64 {
    let (mut sum, mut term, mut n) = (1.0, 1.0, 2.0);
    while n < 40.0 {
        term *= -(PI * x) * (PI * x) / (n * (n + 1.0));
        sum += term;
        n += 2.0;
    }
    sum
}

const fn sampled(is_lanczos: bool) -> Kernel {
    let (mut kernel, mut phase) = ([[0; 4]; PHASES as usize], 0);
    while phase < PHASES as usize {
        let (mut sums, mut tap) = ([0.0; 5], 0);
        while tap < 4 {
            let x = (tap as f64 - 1.0 - phase as f64 / PHASES as f64).abs();
            sums[tap + 1] = sums[tap]
                + if is_lanczos {
                    sinc(x) * sinc(x / 2.0)
                } else {
                    cubic(x)
                };
            tap += 1;
        }
        // Rounding the running sums keeps the total, and moves an edge least.
        let mut before = 0;
        tap = 0;
        while tap < 4 {
            let sum = (sums[tap + 1] / sums[4] * WEIGHT_ONE as f64 + 1000.5) as i16 - 1000;
            kernel[phase][tap] = sum - before;
            (before, tap) = (sum, tap + 1);
        }
        phase += 1;
    }
    kernel
}
