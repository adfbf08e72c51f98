//! Boards with a monitor or a panel, and with a computer before the RGB source.

mod deinterlace;
mod draw;
mod expect;
mod upscale;

pub use crate::designs::{fast_hdmi, lvds_panel, monitor, streams, widest};
pub use deinterlace::{deinterlaced, field_of, Around};
pub use draw::{capture_format, display_format, small_mode, small_mode_for};
pub use expect::{Expected, Part};
pub use upscale::{kernel, upscaled, Axis};

use crate::designs::mixed;
use crate::{blocks, colour, processing, Captured, Rig};
use fastrand::Rng;
use image::{imageops, Rgb, RgbImage};
use lartvio::frame::{Frame, Model};
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{bt601, Displayed, Setup};
use std::cell::Cell;
use std::rc::Rc;

/// No capture, on AXI, with the wider upscaler.
pub fn rgb_panel() -> Design {
    let mut design = mixed(
        "none-axi-rgb-enlarge",
        Source::Absent,
        Memory::Axi,
        Sink::Rgb,
    );
    design.upscaler_width = 2048;
    design
}

pub fn designs() -> [Design; 3] {
    [monitor(), lvds_panel(), rgb_panel()]
}

pub fn setup(design: &Design) -> Setup {
    Setup::for_design(design, Standard::Miniature).expect("a design")
}

/// Every byte value, different for each `number`.
pub fn noise(size: Size, number: u32) -> Frame {
    let mut random = Rng::with_seed(number.into());
    let pixels = RgbImage::from_fn(size.width, size.height, |_, _| {
        Rgb([(); 3].map(|()| random.u8(..)))
    });
    Frame::new(pixels, Model::Rgb)
}

/// As the manual has it, for a side that takes HD.
pub fn matrix_of(asked: Option<ColourMatrix>, size: Size) -> ColourMatrix {
    asked.unwrap_or(match size.width >= 1280 || size.height > 576 {
        true => ColourMatrix::Bt709,
        false => ColourMatrix::Bt601,
    })
}

/// What capture makes of [`noise`] before it is packed, with the core's own rounding.
pub fn captured(
    whole: Size,
    number: u32,
    format: CaptureFormat,
    size: Size,
    features: Features,
) -> Frame {
    let (mut sent, is_rgb) = (noise(whole, number).pixels, format.format.comes_from_rgb());
    if !is_rgb {
        sent = colour::converted(
            &blocks::FULL_RATE_TO_YCBCR,
            matrix_of(format.matrix, size),
            &sent,
        );
    }
    let pixel = |x: usize, y: usize| sent.get_pixel(x as u32, y as u32).0;
    let mut frame = crate::expect::capture_of(
        whole,
        pixel,
        format,
        size,
        FieldOrder::Progressive,
        features,
    );
    frame.model = if is_rgb { Model::Rgb } else { Model::YCbCr };
    frame.labelled(matrix_of(format.matrix, size))
}

/// The numbered [`noise`] that the computer is sending.
pub struct Computer {
    size: Size,
    begun: Rc<Cell<u32>>,
    features: Features,
}

impl Computer {
    pub fn start(rig: &mut Rig, mode: VideoMode) -> Self {
        let (size, begun) = (Size::of_mode(mode), Rc::new(Cell::new(0)));
        let count = begun.clone();
        rig.board().send_mode(mode).expect("a clock");
        rig.board().play(Box::new(move || {
            let frame = noise(size, count.replace(count.get() + 1));
            Some(Picture::from_rgb(
                size.width as usize,
                size.height as usize,
                &frame.pixels,
            ))
        }));
        Self {
            size,
            begun,
            features: rig.features(),
        }
    }

    /// Frames that it has begun.
    pub fn begun(&self) -> u32 {
        self.begun.get()
    }

    /// As [`captured`].
    pub fn exactly(&self, number: u32, format: CaptureFormat, size: Size) -> Frame {
        captured(self.size, number, format, size, self.features)
    }

    /// Which of the last frames a captured one is most like, and how many of its pixels differ: at
    /// all in an RGB format, and in any other by more than the converter's rounding.
    pub fn likeliest(&self, frame: &Captured, format: CaptureFormat, size: Size) -> (u32, usize) {
        let wrong = |number: u32| {
            if processing::is_added(format.format) {
                return processing::wrong_pixels(
                    frame,
                    &self.exactly(number, format, size),
                    format,
                    self.features,
                );
            }
            let (sent, is_rgb) = (
                noise(self.size, number).labelled(matrix_of(format.matrix, size)),
                format.format.is_rgb(),
            );
            let pixel = |x: usize, y: usize| match is_rgb {
                true => sent.pixels.get_pixel(x as u32, y as u32).0,
                false => bt601::rounded(sent.ycbcr(x, y)),
            };
            let mut expected = crate::expect::capture_of(
                self.size,
                pixel,
                format,
                size,
                FieldOrder::Progressive,
                self.features,
            );
            expected.model = if is_rgb { Model::Rgb } else { Model::YCbCr };
            let (wanted, step) = (
                expected.to_memory(format.format),
                format.format.bytes() as usize,
            );
            crate::expect::wrong_groups(&frame.bytes, &wanted, step, (!is_rgb).into())
        };
        let recent = (self.begun().saturating_sub(64)..self.begun()).rev();
        let mut best = (0, usize::MAX);
        for number in recent {
            if best.1 > 0 {
                best = std::cmp::min_by_key(best, (number, wrong(number)), |(_, wrong)| *wrong);
            }
        }
        best
    }
}

impl Rig {
    /// A buffer of [`noise`], and its pixels as RGB.
    pub fn noisy(&mut self, format: DisplayFormat, number: u32) -> (Buffer, RgbImage) {
        let (buffer, frame) = self.noisy_frame(format, number);
        (buffer, frame.rgb())
    }

    fn noisy_frame(&mut self, format: DisplayFormat, number: u32) -> (Buffer, Frame) {
        let by_fields = format.deinterlace == Deinterlace::Bob;
        let layout = self.try_display_format(format).expect("the display format");
        let bytes = noise(layout.size, number).to_memory(format.format);
        (
            self.filled(layout, &bytes),
            Frame::from_fields(&bytes, layout.size, format.format, by_fields)
                .labelled(matrix_of(format.matrix, layout.size)),
        )
    }

    /// Starts the display on a buffer of noise, and gives what the screen should settle on.
    pub fn show_noise(&mut self, format: DisplayFormat, pan: (u32, u32), number: u32) -> Expected {
        self.start_display(format);
        self.pan(pan.0, pan.1).expect("a pan");
        let (buffer, mut frame) = self.noisy_frame(format, number);
        let adjustment = processing::adjust(self, &mut Rng::with_seed(number.into()));
        if format.deinterlace == Deinterlace::Adaptive {
            frame = self.lead_up_to(&frame, format, pan);
        }
        self.flip(buffer).expect("a flip");
        if matches!(format.deinterlace, Deinterlace::Bob | Deinterlace::Adaptive) {
            // The next frame may have been fetched before the screen completes this one.
            while self.board().take_shown().is_some() {}
            self.next_on_screen();
        }
        let expected = Expected::settled(&frame, format, pan, adjustment, self.features());
        match self.panel_shadow() {
            Some(_) => expected.in_rgb565(),
            None => expected,
        }
    }

    /// Shows a frame that differs from this one here and there. Gives this one as the deinterlacer then leaves it.
    fn lead_up_to(&mut self, frame: &Frame, format: DisplayFormat, pan: (u32, u32)) -> Frame {
        let (layout, mut random) = (
            self.try_display_format(format).expect("the format"),
            Rng::with_seed(1),
        );
        let mut bytes = frame.to_memory(format.format);
        bytes
            .iter_mut()
            .for_each(|byte| *byte ^= random.u8(..).checked_shr(random.u32(..16)).unwrap_or(0));
        let buffer = self.filled(layout, &bytes);
        self.flip(buffer).expect("a flip");
        self.settled_on_screen();
        let (earlier, mut last) = (
            Frame::from_memory(&bytes, layout.size, format.format),
            frame.clone(),
        );
        let [third, earlier, previous, own] =
            [(&earlier, 0), (&earlier, 1), (frame, 0), (frame, 1)].map(|(frame, half)| {
                let window = imageops::crop_imm(
                    &frame.pixels,
                    pan.0,
                    pan.1,
                    format.size.width,
                    format.size.height,
                );
                field_of(&window.to_image(), (half + pan.1) % 2)
            });
        let shown = deinterlaced(
            &own,
            (1 + pan.1) % 2,
            Around::Past([&previous, &earlier, &third]),
        );
        imageops::replace(&mut last.pixels, &shown, pan.0.into(), pan.1.into());
        last
    }

    /// The next frame that the screen completes, serving interrupts meanwhile.
    pub fn next_on_screen(&mut self) -> Displayed {
        let step = std::time::Duration::from_micros(20);
        for _ in 0..5_000 {
            if let Some(shown) = self.board().take_shown() {
                return shown;
            }
            self.wait(step);
        }
        panic!("the screen completed no frame");
    }

    /// The third from now, by when any buffer that was queued shows its last picture.
    pub fn settled_on_screen(&mut self) -> Displayed {
        while self.board().take_shown().is_some() {}
        [(); 2]
            .into_iter()
            .for_each(|()| drop(self.next_on_screen()));
        self.next_on_screen()
    }
}
