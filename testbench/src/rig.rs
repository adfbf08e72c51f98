//! The driver on a board, with the checks that every board test wants.

pub use super::captured::Captured;
use crate::{expect, processing, Driver, Language};
use lartvio::frame::Frame;
use lartvio_host::*;
use lartvio_sim::video::{Camera, Picture};
use lartvio_sim::wave::{gtkwave_save_file, Span, Trigger, VcdFile};
use lartvio_sim::{Board, Setup, US};
use std::cell::Cell;
use std::collections::VecDeque;
use std::fs::{self, File};
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::time::Duration;
use tempfile::TempDir;

pub type Device = Lartvio<Board>;

/// Noise within the RGB gamut, different for each `number`, so that no misplaced pixel can pass.
pub fn pattern(size: Size, number: u32) -> Picture {
    let mut random = fastrand::Rng::with_seed(number.into());
    let pair = |_| {
        [
            random.u8(108..148),
            random.u8(70..180),
            random.u8(108..148),
            random.u8(70..180),
        ]
    };
    let uyvy = (0..size.width.next_multiple_of(2) * size.height / 2)
        .flat_map(pair)
        .collect();
    Picture::new(
        size.width.next_multiple_of(2) as usize,
        size.height as usize,
        uyvy,
    )
}

/// When it is dropped, a broken rule or a write outside the queued buffers and the shadow fails the test, and a
/// failing test leaves the wave of its last 20 us.
pub struct Rig {
    device: Driver<Board>,
    pub standard: Standard,
    /// Buffers are put on shuffled pages.
    pub scatter: Option<fastrand::Rng>,
    capture: Option<(CaptureFormat, Layout)>,
    display: Option<(DisplayFormat, Layout)>,
    /// The memory of each queued capture buffer, oldest first.
    queued: VecDeque<Vec<Segment>>,
    /// Frames that [`Self::play`]'s camera has begun.
    played: Rc<Cell<u32>>,
    wave: Option<TempDir>,
}

impl Deref for Rig {
    type Target = Driver<Board>;

    fn deref(&self) -> &Driver<Board> {
        &self.device
    }
}

impl DerefMut for Rig {
    fn deref_mut(&mut self) -> &mut Driver<Board> {
        &mut self.device
    }
}

impl Rig {
    /// `lart` on the miniature raster.
    pub fn miniature() -> Self {
        Self::new(Setup::new(Standard::Miniature))
    }

    pub fn new(setup: Setup) -> Self {
        Self::driven(Language::Rust, setup).with_wave()
    }

    /// With each driver in turn.
    pub fn both(setup: Setup) -> impl Iterator<Item = Self> {
        let rig = move |language: Language| Self::driven(language, setup.clone()).with_wave();
        Language::BOTH.into_iter().map(rig)
    }

    fn with_wave(self) -> Self {
        let mut rig = self;
        let folder = tempfile::Builder::new()
            .prefix("lartvio-wave-")
            .tempdir()
            .expect("a temporary folder");
        let file = File::create(folder.path().join("failure.vcd")).expect("a wave file");
        let span = Span {
            trigger: Trigger::End,
            before: 20 * US,
            after: US,
        };
        let now = rig.board().now();
        rig.board()
            .waves()
            .record(now, span, |_| true, Box::new(VcdFile::new(file)));
        rig.wave = Some(folder);
        rig
    }

    /// Faster, for the soak and the benchmarks.
    pub fn without_wave(setup: Setup) -> Self {
        Self::driven(Language::Rust, setup)
    }

    /// Likewise.
    pub fn driven(language: Language, setup: Setup) -> Self {
        let standard = setup.standard;
        let mut board = Board::new(setup).expect("a board");
        board.allow_writes(Vec::new());
        let mut rig = Self {
            device: Driver::open(language, board),
            standard,
            scatter: None,
            capture: None,
            display: None,
            queued: VecDeque::new(),
            played: Rc::default(),
            wave: None,
        };
        rig.guard();
        rig
    }

    pub fn board(&mut self) -> &mut Board {
        self.device.bus_mut()
    }

    /// The camera in front of a decoder or an ADC.
    pub fn camera(&mut self) -> &mut Camera {
        self.board()
            .source
            .camera()
            .expect("a source with a camera")
    }

    /// Long enough for a frame to come after any fault in these tests.
    pub fn patience(&self) -> Duration {
        4 * self.standard.frame_time() + Duration::from_millis(10)
    }

    pub fn frame_time(&self) -> lartvio_sim::Time {
        lartvio_sim::time_of(self.standard.frame_time())
    }

    fn source_size(&self) -> Size {
        self.capture.map_or(Size::of(self.standard), |(format, _)| {
            format.source_size(self.features().source)
        })
    }

    /// Plays `pattern` 0, 1, 2 and so on.
    pub fn play(&mut self) {
        let (size, played) = (self.source_size(), self.played.clone());
        played.set(0);
        self.board().play(Box::new(move || {
            Some(pattern(size, played.replace(played.get() + 1)))
        }));
    }

    pub fn capture_format(&self) -> CaptureFormat {
        self.capture.expect("a capture format").0
    }

    /// The number of the pattern that the camera is sending.
    pub fn playing(&self) -> u32 {
        self.played.get().saturating_sub(1)
    }

    pub fn buffer(&mut self, bytes: u32) -> Buffer {
        match &mut self.scatter {
            Some(random) => self
                .device
                .request_scattered(bytes, |free| random.usize(..free)),
            None => self.device.request_buffer(bytes),
        }
        .expect("memory")
    }

    pub fn segments(&mut self, buffer: &Buffer) -> Vec<Segment> {
        let mut offset = 0;
        std::iter::from_fn(|| {
            Some(self.device.locate(buffer, offset))
                .filter(|piece| piece.bytes > 0)
                .inspect(|piece| offset += piece.bytes)
        })
        .collect()
    }

    fn guard(&mut self) {
        let queued = self.queued.iter().flatten().copied();
        let segments = queued.chain(self.panel_shadow()).collect();
        self.board().allow_writes(segments);
    }

    pub fn queue(&mut self, buffer: Buffer) {
        let segments = self.segments(&buffer);
        self.queued.push_back(segments);
        self.guard();
        self.device
            .queue_capture(buffer)
            .expect("room in the queue");
    }

    /// Sets the format, queues buffers and turns the stream on.
    pub fn start_capture(&mut self, format: CaptureFormat, buffers: usize) -> Layout {
        let layout = self
            .device
            .set_capture_format(format)
            .expect("the capture format");
        self.capture = Some((format, layout));
        for _ in 0..buffers {
            let buffer = self.buffer(layout.bytes());
            self.queue(buffer);
        }
        self.device.capture_on().expect("capture to start");
        layout
    }

    /// Turns the stream off, releases its buffers, and gives the frames that were still to be had.
    pub fn stop_capture(&mut self) -> Vec<Captured> {
        self.device.capture_off().expect("capture to stop");
        let mut rest = Vec::new();
        while let Some(frame) = self.device.try_dequeue_capture() {
            rest.push(self.copy(&frame));
            self.device.release_buffer(frame.buffer);
        }
        while let Some(buffer) = self.device.reclaim_capture() {
            self.device.release_buffer(buffer);
        }
        self.queued.clear();
        self.guard();
        rest
    }

    fn copy(&mut self, frame: &lartvio_host::Frame) -> Captured {
        let (_, layout) = self.capture.expect("a capture format");
        let mut bytes = vec![0; layout.frame_bytes() as usize];
        for (offset, range) in layout.lines() {
            self.device
                .read_buffer(&frame.buffer, offset, &mut bytes[range])
                .expect("a whole buffer");
        }
        Captured {
            info: frame.info,
            bytes,
            statistics: self.device.statistics(frame).expect("a whole buffer"),
        }
    }

    /// The next frame, and its buffer, which is no longer queued.
    pub fn take(&mut self) -> (Captured, Buffer) {
        self.take_within(self.patience())
    }

    pub fn take_within(&mut self, patience: Duration) -> (Captured, Buffer) {
        let frame = self.device.dequeue_capture(patience).expect("a frame");
        self.queued.pop_front();
        self.guard();
        (self.copy(&frame), frame.buffer)
    }

    /// The next frame. Its buffer is queued again.
    pub fn next_frame(&mut self) -> Captured {
        let (captured, buffer) = self.take();
        self.queue(buffer);
        captured
    }

    /// The same if one is there now.
    pub fn try_next_frame(&mut self) -> Option<Captured> {
        let frame = self.device.try_dequeue_capture()?;
        self.queued.pop_front();
        let captured = self.copy(&frame);
        self.queue(frame.buffer);
        Some(captured)
    }

    fn expected(&self, frame: &Captured, source: &Picture) -> (Frame, CaptureFormat) {
        let (format, layout) = self.capture.expect("a capture format");
        (
            expect::capture(
                source,
                format,
                layout.size,
                frame.info.order,
                self.features(),
            ),
            format,
        )
    }

    /// Panics unless the frame is good, and is this picture.
    pub fn assert_is(&self, frame: &Captured, source: &Picture) {
        assert_eq!(frame.info.damage, None, "frame {}", frame.info.sequence);
        let (expected, format) = self.expected(frame, source);
        match processing::is_added(format.format) {
            true => assert_eq!(
                processing::wrong_pixels(frame, &expected, format, self.features()),
                0,
                "{format:?}"
            ),
            false => expect::assert_holds(&frame.bytes, &expected, format.format),
        }
        if format.statistics.is_some() {
            processing::assert_sums(frame, &expected, format);
        }
    }

    /// Which of the last patterns played a good frame is. Panics unless it is wholly that one.
    pub fn identify(&self, frame: &Captured) -> u32 {
        let (number, _) = self.likeliest(frame);
        self.assert_is(frame, &pattern(self.source_size(), number));
        number
    }

    /// Which of the last patterns played a frame is most like, and how many pixels differ.
    pub fn likeliest(&self, frame: &Captured) -> (u32, usize) {
        let mut best = (0, usize::MAX);
        for number in (self.playing().saturating_sub(12)..=self.playing()).rev() {
            let (expected, format) = self.expected(frame, &pattern(self.source_size(), number));
            match processing::wrong_pixels(frame, &expected, format, self.features()) {
                0 => return (number, 0),
                wrong if wrong < best.1 => best = (number, wrong),
                _ => {}
            }
        }
        best
    }

    /// Sets the format and turns the display on.
    pub fn start_display(&mut self, format: DisplayFormat) -> Layout {
        let layout = self
            .device
            .set_display_format(format)
            .expect("the display format");
        self.display = Some((format, layout));
        self.device.display_on().expect("the display to start");
        layout
    }

    /// Turns the display off and releases its buffers.
    pub fn stop_display(&mut self) {
        self.device.display_off().expect("the display to stop");
        while let Some(buffer) = self.device.try_dequeue_display() {
            self.device.release_buffer(buffer);
        }
    }

    /// A display buffer that holds a pattern, and its bytes.
    pub fn painted(&mut self, number: u32) -> (Buffer, Vec<u8>) {
        let (format, layout) = self.display.expect("a display format");
        let picture = pattern(layout.size, number);
        let mut frame = Frame::from_memory(
            &picture.uyvy,
            Size::new(picture.width as u32, layout.size.height),
            Format::Uyvy,
        );
        frame.pixels =
            image::imageops::crop_imm(&frame.pixels, 0, 0, layout.size.width, layout.size.height)
                .to_image();
        let bytes = frame.to_memory(format.format);
        (self.filled(layout, &bytes), bytes)
    }

    /// A buffer that holds these lines.
    pub fn filled(&mut self, layout: Layout, bytes: &[u8]) -> Buffer {
        let mut buffer = self.buffer(layout.bytes());
        for (offset, range) in layout.lines() {
            self.device
                .write_buffer(&mut buffer, offset, &bytes[range])
                .expect("a whole buffer");
        }
        buffer
    }

    /// Queues a pattern for the display, and gives the picture that it should make, unpanned.
    pub fn flip_to(&mut self, number: u32, repeat: u32) -> Picture {
        let (buffer, bytes) = self.painted(number);
        self.device
            .queue_display(buffer, repeat)
            .expect("room in the queue");
        expect::display(&bytes, self.display.expect("a display format").0, (0, 0))
    }

    /// The next frame that the encoder completes, serving interrupts meanwhile.
    pub fn next_shown(&mut self) -> Picture {
        let step = self.standard.frame_time() / 100;
        for _ in 0..self.patience().as_nanos() / step.as_nanos() {
            if let Some(shown) = self.board().encoder.0.take_frame() {
                return shown.picture();
            }
            self.device.wait(step);
        }
        panic!("the encoder completed no frame");
    }

    /// The first frame that begins after this call.
    pub fn fresh_shown(&mut self) -> Picture {
        while self.board().encoder.0.take_frame().is_some() {}
        self.next_shown();
        self.next_shown()
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        let broken = self
            .device
            .bus()
            .violations()
            .first()
            .first()
            .map(ToString::to_string);
        if let Some(folder) = self
            .wave
            .take()
            .filter(|_| broken.is_some() || std::thread::panicking())
        {
            let (wave, now) = (folder.keep().join("failure.vcd"), self.board().now());
            let start = self
                .board()
                .waves()
                .finish(now)
                .into_iter()
                .flatten()
                .flatten()
                .next()
                .unwrap_or(0);
            for (path, text) in
                gtkwave_save_file(&wave, self.board().waves().declarations(), start, 20 * US)
            {
                let _ = path
                    .parent()
                    .map(fs::create_dir_all)
                    .map(|_| fs::write(&path, text));
            }
            eprintln!(
                "the last microseconds: gtkwave {}",
                wave.with_extension("gtkw").display()
            );
        }
        match broken {
            Some(violation) if std::thread::panicking() => eprintln!("{violation}"),
            Some(violation) => panic!("{violation}"),
            None => {}
        }
    }
}
