//! A board with a converter, and which field each of its frames is.

pub use crate::converter_designs::*;
use crate::screens::{noise, Expected, Part};
use crate::{expect, pattern};
use lartvio::dry_bus::DryBus;
use lartvio::frame::Frame;
use lartvio_hdl::{Converter, Design, Memory};
use lartvio_host::*;
use lartvio_sim::video::{Camera, Picture};
use lartvio_sim::{Board, Displayed, Setup, Time, MS, US};
use std::cell::Cell;
use std::rc::Rc;

/// Playing and locked. Without `ppm`, the sink's clock is locked to the source's.
pub fn locked(design: &Design, ppm: Option<i32>) -> Bench {
    let mut bench = Bench::new(design, |setup| {
        (setup.line_locked, setup.video_ppm) = (ppm.is_none(), [ppm.unwrap_or(0), 0]);
    });
    bench.play();
    bench.locked_frame(20);
    bench
}

/// A field or a frame that the source has sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seen {
    pub number: u32,
    pub part: Part,
}

impl Seen {
    /// What is due after it.
    pub fn next(self) -> Self {
        match self.part {
            Part::Field(0) => Self {
                part: Part::Field(1),
                ..self
            },
            Part::Field(_) => Self {
                number: self.number + 1,
                part: Part::Field(0),
            },
            _ => Self {
                number: self.number + 1,
                ..self
            },
        }
    }
}

/// When it is dropped, a broken rule fails the test.
pub struct Bench {
    pub board: Board,
    pub settings: Converter,
    /// What the source is to send.
    pub standard: Rc<Cell<Standard>>,
    source: SourceKind,
    features: Features,
    begun: Rc<Cell<u32>>,
}

fn picture(source: SourceKind, size: Size, number: u32) -> Picture {
    match source {
        SourceKind::Rgb => Picture::from_rgb(
            size.width as usize,
            size.height as usize,
            &noise(size, number).pixels,
        ),
        _ => pattern(size, number),
    }
}

impl Bench {
    pub fn new(design: &Design, change: impl FnOnce(&mut Setup)) -> Self {
        let standard = design.converter.capture.standard;
        let mut setup = Setup::for_design(design, standard).unwrap();
        change(&mut setup);
        Self {
            board: Board::new(setup).unwrap(),
            settings: design.converter,
            standard: Rc::new(Cell::new(standard)),
            source: design.source_kind().kind(),
            features: Self::features(design),
            begun: Rc::default(),
        }
    }

    /// Those of the same parts with memory, for the references.
    pub fn features(design: &Design) -> Features {
        let mut with_memory = design.clone();
        (with_memory.memory, with_memory.upscaler_width) =
            (Memory::Axi, 1024 * u32::from(design.can_enlarge()));
        let bus = DryBus {
            design: &with_memory,
            clock_hz: 100_000_000,
        };
        let device = Lartvio::open(bus).unwrap();
        device.features()
    }

    pub fn camera(&mut self) -> &mut Camera {
        self.board.source.camera().expect("a television source")
    }

    pub fn pin(&mut self, name: &str) -> bool {
        self.board.model().optional(name).high()
    }

    pub fn await_pin(&mut self, name: &str, patience: Time) {
        let deadline = self.board.now() + patience;
        while !self.pin(name) {
            assert!(self.board.now() < deadline, "{name} stays low");
            self.board.run_for(20 * US);
            while self.board.take_shown().is_some() {}
        }
    }

    fn whole(&self, standard: Standard) -> Size {
        let mut capture = self.settings.capture;
        capture.standard = standard;
        capture.source_size(self.source)
    }

    /// Numbered pictures, from when the source's chip is ready.
    pub fn play(&mut self) {
        self.await_pin("source_ready", 100 * MS);
        let (source, count, standard) = (self.source, self.begun.clone(), self.standard.clone());
        let sizes = Vec::from_iter(Standard::ALL.iter().map(|one| self.whole(*one)));
        self.board.play(Box::new(move || {
            Some(picture(
                source,
                sizes[standard.get() as usize],
                count.replace(count.get() + 1),
            ))
        }));
    }

    pub fn frame(&mut self) -> Displayed {
        let deadline = self.board.now() + 200 * MS;
        loop {
            if let Some(frame) = self.board.take_shown() {
                return frame;
            }
            assert!(
                self.board.now() < deadline,
                "no frame: {:?}",
                self.board.violations().first()
            );
            self.board.run_for(20 * US);
        }
    }

    /// The next that was locked all through.
    pub fn locked_frame(&mut self, most: usize) -> Displayed {
        (0..most)
            .map(|_| self.frame())
            .find(|frame| frame.is_locked)
            .expect("a lock")
    }

    fn is(&self, frame: &Displayed, Seen { number, part }: Seen) -> bool {
        let (
            standard,
            Converter {
                capture,
                mut display,
                ..
            },
        ) = (self.standard.get(), self.settings);
        let sent = picture(self.source, self.whole(standard), number);
        let Some(mode) = frame.mode else {
            // In 240p, each of the frame's fields is the first of a picture.
            let other = picture(self.source, self.whole(standard), number + 1);
            let line = |row: usize| match part {
                Part::Half(_) => [&sent, &other][row % 2].line(row & !1),
                _ => sent.line(row),
            };
            return (0..sent.height).all(|row| {
                frame.picture.height == sent.height && frame.picture.line(row) == line(row)
            });
        };
        let window = capture.crop.map_or(self.whole(standard), |crop| crop.size);
        let (size, order) = (capture.size.unwrap_or(window), FieldOrder::Progressive);
        let buffer = match sent.rgb() {
            Some(_) => {
                crate::screens::captured(self.whole(standard), number, capture, size, self.features)
            }
            None if size != self.whole(standard) => expect::capture(
                &sent,
                capture.with_format(Format::Uyvy),
                size,
                order,
                self.features,
            ),
            None => Frame::from_memory(&sent.uyvy, size, Format::Uyvy),
        };
        (display.mode, display.size) = (Some(mode), size);
        // CTA's modes of 720 pixels have the same shape of pixel as the source.
        display.aspect = display
            .aspect
            .or(Some((4, 3)).filter(|_| mode.width() != 720 && capture.mode.is_none()));
        display.format = if sent.rgb().is_some() {
            Format::Rgb24
        } else {
            Format::Uyvy
        };
        let mut seen = buffer.rgb();
        if sent.rgb().is_none() {
            seen = Frame::from_memory(&buffer.to_memory(Format::Uyvy), size, Format::Uyvy).rgb();
        }
        Expected::new(&seen, display, (0, 0), part, self.features).is(&frame.picture)
    }

    /// Which of the last fields a frame wholly is, if any. It tries `likely` first.
    pub fn identify(&self, frame: &Displayed, likely: Option<Seen>) -> Option<Seen> {
        let is_television = self.source.is_decoder();
        let parts: &[Part] = match frame.mode {
            Some(_) if is_television => &[Part::Field(0), Part::Field(1), Part::Half(0)],
            None => &[Part::Whole, Part::Half(0)],
            _ => &[Part::Whole],
        };
        let recent = (self.begun.get().saturating_sub(4)..self.begun.get()).rev();
        let all = recent.flat_map(|number| {
            parts.iter().map(move |part| Seen {
                number,
                part: *part,
            })
        });
        likely
            .into_iter()
            .chain(all)
            .find(|seen| self.is(frame, *seen))
    }

    /// Panics unless the next frames are locked, and are one field after another. Gives them.
    #[track_caller]
    pub fn follow(&mut self, count: usize) -> Vec<(Seen, Displayed)> {
        let mut all = Vec::<(Seen, Displayed)>::new();
        for _ in 0..count {
            let frame = self.frame();
            let is_two = |seen: &Seen| frame.mode.is_none() && seen.part != Part::Whole;
            let due = all.last().map(|(seen, _)| {
                if is_two(seen) {
                    seen.next().next()
                } else {
                    seen.next()
                }
            });
            let seen = self.identify(&frame, due);
            assert!(
                frame.is_locked && seen.is_some() && (due.is_none() || seen == due),
                "{seen:?} for {due:?}, locked: {}",
                frame.is_locked
            );
            all.push((seen.unwrap(), frame));
        }
        all
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.board.violations().first(), []);
        }
    }
}
