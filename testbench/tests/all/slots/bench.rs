//! A board with the bench parts, and what they should give.

use fastrand::Rng;
use lartvio::frame::Frame;
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_sim::{bt601, matrix, time_of, Setup, US};
use lartvio_testbench::bench_parts::{self as bench, BenchScreen, BenchSignal, Pixels};
use lartvio_testbench::{expect, screens::matrix_of, Rig};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(300);
pub const SMALL: Size = Size::new(136, 20);

/// Every pixel is its own, within the RGB gamut.
fn noise(size: Size, random: &mut Rng) -> Pixels {
    let pixel = |_| [random.u8(70..180), random.u8(108..148), random.u8(108..148)];
    (0..size.width * size.height).map(pixel).collect()
}

pub struct Bench {
    pub rig: Rig,
    hz: u32,
    pub random: Rng,
}

impl Bench {
    pub fn new(design: &Design, hz: u32, seed: u64) -> Self {
        let mut setup = Setup::for_design(design, Standard::Pal).unwrap();
        setup.seed = seed;
        let mut rig = Rig::without_wave(setup);
        let Features {
            source,
            capture_side,
            ..
        } = rig.features();
        if source == SourceKind::Own {
            let signal = BenchSignal::new(hz, capture_side.interlaced);
            rig.board().fit_source(signal).unwrap();
        }
        let random = Rng::with_seed(seed);
        Self { rig, hz, random }
    }

    pub fn capture_format(&self, size: Size) -> CaptureFormat {
        CaptureFormat::of_own(bench::raster(
            size,
            self.rig.features().capture_side.interlaced,
            self.hz,
        ))
    }

    /// Starts capture and the signal, and gives the frame that memory should get.
    pub fn start_capture(&mut self, format: CaptureFormat, buffers: usize) -> Frame {
        let whole = format.source_size(SourceKind::Own);
        let pixels = noise(whole, &mut self.random);
        let size = self.rig.start_capture(format, buffers).size;
        let Features {
            stages,
            capture_side,
            ..
        } = self.rig.features();
        let order = match (
            capture_side.interlaced,
            format.crop.map_or(whole, |crop| crop.size).height,
        ) {
            (false, _) => FieldOrder::Progressive,
            (true, height) if size.height > height.div_ceil(2) => FieldOrder::TopFirst,
            _ => FieldOrder::Top,
        };
        let source = |x: usize, y: usize| pixels[y * whole.width as usize + x];
        let mut expected =
            expect::capture_of(whole, source, format, size, order, self.rig.features());
        for pixel in expected.pixels.pixels_mut().filter(|_| stages > 0) {
            pixel[0] = bench::after_stages(pixel[0]);
        }
        self.rig
            .board()
            .source
            .model::<BenchSignal>()
            .unwrap()
            .send(whole, pixels);
        expected.labelled(matrix_of(None, whole))
    }

    pub fn take(&mut self) -> (lartvio_testbench::Captured, Buffer) {
        self.rig.take_within(PATIENCE)
    }

    pub fn display_format(&self, size: Size) -> DisplayFormat {
        let Features {
            display_side,
            sink_can_wait,
            ..
        } = self.rig.features();
        let pace = if sink_can_wait { 0 } else { self.hz };
        DisplayFormat::of_own(bench::raster(size, display_side.interlaced, pace))
    }

    pub fn start_display(&mut self, format: DisplayFormat) {
        let (size, interlaced) = (
            format.own.unwrap().size,
            self.rig.features().display_side.interlaced,
        );
        self.rig
            .board()
            .fit_sink(BenchScreen::new(self.hz, size, interlaced))
            .unwrap();
        self.rig.start_display(format);
    }

    pub fn stop_display(&mut self) {
        self.rig.stop_display();
        self.screen().unplugged = true;
        self.rig.sleep_display().unwrap();
        self.rig.board().run_for(US);
    }

    pub fn screen(&mut self) -> &mut BenchScreen {
        self.rig.board().own_sink().unwrap()
    }

    pub fn next_shown(&mut self) -> Pixels {
        let deadline = self.rig.board().now() + time_of(PATIENCE);
        while self.screen().frames.is_empty() {
            assert!(self.rig.board().now() < deadline, "no frame was shown");
            self.rig.wait(Duration::from_micros(20));
        }
        self.screen().frames.pop_front().unwrap()
    }

    /// The first that begins after this call.
    pub fn fresh_shown(&mut self) -> Pixels {
        self.screen().frames.clear();
        self.next_shown();
        self.next_shown()
    }

    /// What the sink should be given for a buffer, and by how much it may differ.
    pub fn expected(
        &self,
        bytes: &[u8],
        format: DisplayFormat,
        (left, top): (u32, u32),
    ) -> (Pixels, u8) {
        let (raster, size) = (format.own.unwrap().size, format.size);
        let rgb = self.rig.features().sink_takes_rgb;
        let buffer = Frame::from_memory(bytes, format.virtual_size.unwrap_or(size), format.format);
        let converts = rgb != format.format.is_rgb();
        let coded = matrix_of(None, if rgb { buffer.size() } else { raster });
        let convert = |pixel: [u8; 3]| match (converts, rgb) {
            (false, _) => pixel,
            (true, true) => bt601::rounded(matrix::to_rgb(coded, pixel)),
            (true, false) => bt601::rounded(matrix::to_ycbcr(coded, pixel)),
        };
        let Colour { y, cb, cr } = format.border;
        let as_rgb = bt601::rounded(bt601::to_rgb([y, cb, cr]));
        let border = match coded {
            _ if rgb => as_rgb,
            ColourMatrix::Bt601 => [y, cb, cr],
            _ => bt601::rounded(matrix::to_ycbcr(coded, as_rgb)),
        };
        let corner = (
            (raster.width - size.width) / 4 * 2,
            (raster.height - size.height) / 2,
        );
        let pixel = |n: u32| {
            let x = (n % raster.width).wrapping_sub(corner.0);
            let y = (n / raster.width).wrapping_sub(corner.1);
            match x < size.width && y < size.height {
                true => convert(buffer.pixels.get_pixel(left + x, top + y).0),
                false => border,
            }
        };
        (
            (0..raster.width * raster.height).map(pixel).collect(),
            converts.into(),
        )
    }

    pub fn formats(&self) -> Vec<Format> {
        Vec::from_iter(
            Format::ALL
                .iter()
                .copied()
                .filter(|f| self.rig.features().has(*f)),
        )
    }

    /// A size that fits, even in width if the format has pairs.
    pub fn size_within(&mut self, least: Size, most: Size, format: Format) -> Size {
        let step = 1 + u32::from(format.is_paired());
        let width = self
            .random
            .u32(least.width.div_ceil(step)..=most.width / step)
            * step;
        Size::new(width, self.random.u32(least.height..=most.height))
    }
}

pub fn assert_shows(shown: &Pixels, (expected, tolerance): &(Pixels, u8), size: Size) {
    let line_bytes = 3 * size.width as usize;
    expect::assert_close(
        shown.as_flattened(),
        expected.as_flattened(),
        line_bytes,
        *tolerance,
    );
}
