//! What the manual says of each call, checked as the calls are made.

use crate::MINI;
use lartvio_host::chips::Input;
use lartvio_host::*;
use lartvio_sim::{Board, Fault, Setup, Time, MS, NS, US};
use lartvio_testbench::{expect, pattern, Driver, Language, TimeScaledBus};
use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

/// The decoder's lock, and three frames.
const PATIENCE: Duration = Duration::from_millis(4);
/// After a fault, for the last burst to end and the signal to be seen again.
const AFTERMATH: Time = 100 * US;

fn formats() -> [CaptureFormat; 4] {
    let (rgb, half) = (CaptureFormat::new(MINI), Size::new(48, 16));
    let uyvy = rgb.with_format(Format::Uyvy);
    [
        rgb,
        uyvy,
        rgb.with_size(half),
        uyvy.with_fields(Fields::Alternate),
    ]
}

/// What the world outside the driver is like. It outlasts a driver.
#[derive(Default)]
struct World {
    played: Rc<Cell<u32>>,
    bus_withheld_until: Time,
    clock_dead: std::ops::Range<Time>,
    troubled_until: Time,
    /// Buffers of drivers that have been closed.
    foreign: Vec<Buffer>,
}

/// One driver, and what the manual says that its state is.
struct Session<'a> {
    device: Driver<TimeScaledBus<&'a mut Board>>,
    world: &'a mut World,
    format: Option<(CaptureFormat, Layout)>,
    streaming: bool,
    awake: bool,
    /// After a reset the chips sleep, once the driver has noticed.
    was_reset: bool,
    input: Input,
    unlocked_until: Time,
    held: Vec<Buffer>,
    /// The first page of each buffer that we have queued for capture, with its size.
    lent: Vec<Segment>,
    flipped: usize,
    /// `read_frame` may have buffers of its own queued.
    has_read: bool,
    last_stamp: Duration,
    /// The core's time when the board's was zero, unless a reset has made that unknown.
    epoch: Option<f64>,
}

impl<'a> Session<'a> {
    fn open(language: Language, board: &'a mut Board, world: &'a mut World) -> Self {
        board.run_for(world.troubled_until.saturating_sub(board.now()));
        let mut bus = TimeScaledBus::new(board);
        bus.hurried = true;
        let mut session = Self {
            device: Driver::open(language, bus),
            world,
            format: None,
            streaming: false,
            awake: false,
            was_reset: false,
            input: Input::Ai11,
            unlocked_until: 0,
            held: Vec::new(),
            lent: Vec::new(),
            flipped: 0,
            has_read: false,
            last_stamp: Duration::ZERO,
            epoch: None,
        };
        session.epoch = Some(session.device.now().as_secs_f64() - session.now() as f64 * 1e-12);
        if session.device.features().display {
            let format = DisplayFormat::new(MINI).with_format(Format::Uyvy);
            session.device.set_display_format(format).unwrap();
        }
        session.guard();
        session
    }

    fn board(&mut self) -> &mut Board {
        self.device.bus_mut().board
    }

    fn now(&self) -> Time {
        self.device.bus().board.now()
    }

    /// The core may write anywhere but to the buffers that we hold.
    fn guard(&mut self) {
        let mut held = Vec::new();
        for buffer in &self.held {
            let offsets = (0..buffer.bytes()).step_by(4096);
            held.extend(offsets.map(|offset| self.device.locate(buffer, offset).address));
        }
        let first = self.device.bus().region()[0].address;
        let pages = (0..512)
            .map(|n| first + 4096 * n)
            .filter(|page| !held.contains(page));
        let allowed = pages
            .map(|address| Segment {
                address,
                bytes: 4096,
            })
            .collect();
        self.board().allow_writes(allowed);
    }

    fn hold(&mut self, buffer: Buffer) {
        let address = self.device.locate(&buffer, 0).address;
        self.lent.retain(|lent| lent.address != address);
        self.held.push(buffer);
        self.guard();
    }

    fn woke(&mut self) {
        if !std::mem::replace(&mut self.awake, true) || std::mem::take(&mut self.was_reset) {
            self.unlocked_until = self.now() + 2 * MS + AFTERMATH;
        }
        self.was_reset = false;
    }

    /// Whether a call that has to stop DMA did. It may fail only while the bus is withheld.
    fn stopped(&mut self, began: Time, result: Result<(), Error>) -> bool {
        let excused =
            began < self.world.bus_withheld_until && matches!(result, Err(Error::Timeout(_)));
        assert!(result.is_ok() || excused, "{result:?}");
        result.is_ok()
    }

    /// Checks a good frame, and gives the number of its pattern.
    fn identify(&mut self, bytes: &[u8], info: FrameInfo) -> u32 {
        let (format, layout) = self.format.unwrap();
        assert!(info.timestamp >= self.last_stamp && info.timestamp <= self.device.now());
        self.last_stamp = info.timestamp;
        let is = |number: &u32| {
            let source = pattern(Size::of(MINI), *number);
            let expected = expect::capture(
                &source,
                format,
                layout.size,
                info.order,
                self.device.features(),
            );
            expect::wrong_pixels(bytes, &expected, format.format) == 0
        };
        (0..self.world.played.get())
            .rev()
            .find(is)
            .expect("a picture that was sent, in this format")
    }

    fn set_format(&mut self, format: CaptureFormat, began: Time) {
        let bytes = self.device.try_capture_format(format).unwrap().bytes();
        match self.device.set_capture_format(format) {
            Err(Error::Streaming) => assert!(self.streaming),
            Err(Error::BufferTooSmall { .. }) => {
                assert!(self.lent.iter().any(|lent| lent.bytes < bytes))
            }
            result => {
                assert!(!self.streaming);
                self.stopped(began, result.map(drop));
                self.format = result.ok().map(|layout| (format, layout)).or(self.format);
            }
        }
    }

    /// The C driver has no `read_frame`, and no buffers of its own.
    fn is_rust(&self) -> bool {
        matches!(self.device, Driver::Rust(_))
    }

    fn queue(&mut self, choice: usize) {
        if let Some(foreign) = self
            .world
            .foreign
            .pop()
            .filter(|_| self.format.is_some() && self.is_rust())
        {
            assert_eq!(
                self.device.queue_capture(foreign).unwrap_err().error,
                Error::ForeignBuffer
            );
        }
        let needed = self.format.map_or(0, |(_, layout)| layout.bytes());
        let buffer = match choice {
            _ if self.lent.len() >= 8 => return,
            _ if choice < self.held.len() => self.held.swap_remove(choice),
            1 if self.device.features().page_tables => {
                self.device.request_scattered(9216, |_| 7).unwrap()
            }
            _ => self.device.request_buffer(needed.max(2304)).unwrap(),
        };
        let lent = Segment {
            bytes: buffer.bytes(),
            ..self.device.locate(&buffer, 0)
        };
        self.guard();
        match self.device.queue_capture(buffer) {
            Ok(()) => self.lent.push(lent),
            Err(refused) => {
                assert!(self.format.is_none() || lent.bytes < needed, "{refused}");
                return self.hold(refused.buffer);
            }
        }
        assert!(self.format.is_some() && lent.bytes >= needed);
    }

    fn dequeue(&mut self, calm: bool) {
        let frame = match self.device.dequeue_capture(PATIENCE) {
            Ok(frame) => frame,
            Err(Error::NotStreaming) => return assert!(!self.streaming || !self.awake),
            Err(Error::CoreReset) => return assert!(self.was_reset),
            Err(Error::NothingQueued) => return assert!(self.lent.is_empty()),
            Err(error) => return assert!(!calm, "{error}"),
        };
        assert!(self.has_read || !self.lent.is_empty());
        if let (None, Some((_, layout))) = (frame.info.damage, self.format) {
            let mut bytes = vec![0; layout.bytes() as usize];
            self.device
                .read_buffer(&frame.buffer, 0, &mut bytes)
                .unwrap();
            self.identify(&bytes, frame.info);
        }
        self.hold(frame.buffer);
    }

    fn read_frame(&mut self, calm: bool, began: Time) {
        let Some((_, layout)) = self.format else {
            return assert_eq!(
                self.device.read_frame(&mut [], PATIENCE),
                Err(Error::NoFormat)
            );
        };
        let (mut bytes, playing) = (vec![0; layout.bytes() as usize], self.world.played.get());
        let result = self.device.read_frame(&mut bytes, PATIENCE);
        self.has_read = true;
        if result == Err(Error::Timeout("memory to finish a burst")) {
            self.stopped(began, result.map(drop));
            return;
        }
        self.woke();
        self.streaming = true;
        match result {
            Ok(info) => {
                assert!(info.damage.is_none() && self.input == Input::Ai11);
                assert!(
                    self.identify(&bytes, info) + 3 >= playing,
                    "the frame is stale"
                );
            }
            Err(error) => assert!(!calm, "{error}"),
        }
    }

    fn has_signal(&mut self, calm: bool, began: Time) {
        let (has, dead) = (self.device.has_signal(), self.world.clock_dead.clone());
        let unplugged = self.input != Input::Ai11 && began > dead.end + AFTERMATH;
        if !self.awake
            || self.was_reset
            || unplugged
            || (dead.start + 350 * US..dead.end - US).contains(&began)
        {
            assert!(!has);
        } else if calm && began > self.unlocked_until {
            assert!(has);
        }
    }

    fn suffer(&mut self, fault: Fault, began: Time) {
        let lasts = match fault {
            Fault::WithholdBus(time) | Fault::SourceClockStop(time) | Fault::SignalLoss(time) => {
                time
            }
            _ => 0,
        };
        // One fault at a time, and the reset pin only where it breaks no burst.
        if began < self.world.troubled_until
            || (lasts == 0 && self.board().model().optional("mbreq").high())
        {
            return;
        }
        self.world.troubled_until = began + lasts + AFTERMATH;
        match fault {
            Fault::WithholdBus(_) => self.world.bus_withheld_until = self.world.troubled_until,
            Fault::SourceClockStop(_) => self.world.clock_dead = began..began + lasts,
            Fault::Reset(_) => (self.was_reset, self.epoch) = (true, None),
            _ => {}
        }
        self.board().inject(began, fault);
        self.board().run_for(500 * NS);
    }

    fn make(&mut self, call: Call) {
        let began = self.now();
        let calm = began > self.world.troubled_until && self.input == Input::Ai11;
        match call {
            Call::SetFormat(number) => self.set_format(formats()[number], began),
            Call::On if self.format.is_none() => {
                assert_eq!(self.device.capture_on(), Err(Error::NoFormat))
            }
            Call::On | Call::Wake => {
                let on = matches!(call, Call::On);
                let result = if on {
                    self.device.capture_on()
                } else {
                    self.device.wake_capture()
                };
                if self.stopped(began, result) {
                    self.woke();
                    self.streaming |= on;
                }
            }
            Call::Off => {
                let result = self.device.capture_off();
                self.stopped(began, result);
                self.streaming = false;
            }
            Call::Sleep => {
                let result = self.device.sleep_capture();
                self.awake &= !self.stopped(began, result);
            }
            Call::Queue(choice) => self.queue(choice),
            Call::Dequeue => self.dequeue(calm),
            Call::Reclaim => {
                if let Some(buffer) = self.device.reclaim_capture() {
                    assert!(!self.streaming);
                    self.hold(buffer);
                }
            }
            Call::ReadFrame if self.is_rust() => self.read_frame(calm, began),
            Call::ReadFrame => [Call::Queue(6), Call::On, Call::Dequeue]
                .into_iter()
                .for_each(|call| self.make(call)),
            Call::HasSignal => self.has_signal(calm, began),
            Call::SetInput(input) => {
                self.device.set_input(input).unwrap();
                (self.input, self.unlocked_until) = (input, self.now() + 2 * MS + AFTERMATH);
            }
            Call::DisplayOn | Call::DisplayOff | Call::Flip if !self.device.features().display => {}
            Call::DisplayOn => {
                let result = self.device.display_on();
                self.stopped(began, result);
            }
            Call::DisplayOff => {
                let result = self.device.display_off();
                self.stopped(began, result);
            }
            Call::Flip => {
                let mut buffer = self.device.request_buffer(6144).unwrap();
                let picture = pattern(Size::of(MINI), self.flipped as u32);
                self.device
                    .write_buffer(&mut buffer, 0, &picture.uyvy)
                    .unwrap();
                self.flipped += usize::from(self.device.flip(buffer).is_ok());
            }
            Call::Pass(time) => self.board().run_for(time),
            Call::Idle if !calm => {}
            Call::Idle => {
                self.make(Call::Off);
                for _ in 0..25 {
                    let skipped = self.device.bus_mut().skip(Duration::from_secs(8));
                    self.epoch = self.epoch.map(|epoch| epoch + skipped.as_secs_f64());
                    self.device.service();
                }
            }
            Call::Suffer(fault) => self.suffer(fault, began),
        }
        if let Some(epoch) = self.epoch {
            let off = self.device.now().as_secs_f64() - epoch - self.now() as f64 * 1e-12;
            assert!(off.abs() < 30e-6, "the clock is {off} s off");
        }
    }

    /// Whatever went before, every buffer comes back, and both sides then work.
    fn finish(mut self) {
        let quiet = self.world.troubled_until.saturating_sub(self.now());
        self.board().run_for(quiet + US);
        self.make(Call::SetInput(Input::Ai11));
        self.make(Call::Off);
        while let Some(frame) = self.device.try_dequeue_capture() {
            self.hold(frame.buffer);
        }
        while let Some(buffer) = self.device.reclaim_capture() {
            self.hold(buffer);
        }
        // `read_frame` releases one that a format has outgrown.
        assert!(
            self.lent
                .iter()
                .all(|lent| self.has_read && lent.bytes < 9216),
            "{:x?}",
            self.lent
        );
        self.lent.clear();
        [Call::SetFormat(1), Call::ReadFrame]
            .into_iter()
            .for_each(|call| self.make(call));
        if self.device.features().display {
            self.device.display_off().unwrap();
            let returned = std::iter::from_fn(|| self.device.try_dequeue_display()).count();
            assert_eq!(returned, self.flipped);
            [Call::Flip, Call::DisplayOn]
                .into_iter()
                .for_each(|call| self.make(call));
            (0..3).for_each(|_| self.device.wait_for_vsync(PATIENCE).unwrap());
            let shown = std::iter::from_fn(|| self.board().encoder.0.take_frame()).last();
            assert_eq!(
                shown.unwrap().picture(),
                pattern(Size::of(MINI), returned as u32)
            );
        }
        self.world.foreign.append(&mut self.held);
    }
}

pub(super) fn run(language: Language, design: &str, sessions: Vec<Vec<Call>>) {
    let mut board = Board::new(Setup::of(design, MINI).unwrap()).unwrap();
    let mut world = World {
        clock_dead: 0..US,
        ..World::default()
    };
    let played = world.played.clone();
    board.play(Box::new(move || {
        Some(pattern(Size::of(MINI), played.replace(played.get() + 1)))
    }));
    for calls in sessions {
        let mut session = Session::open(language, &mut board, &mut world);
        calls.into_iter().for_each(|call| session.make(call));
        session.finish();
    }
    assert_eq!(board.violations().first().first(), None);
}

#[derive(Clone, Copy, Debug)]
pub enum Call {
    SetFormat(usize),
    On,
    Off,
    Sleep,
    Wake,
    /// A buffer that we hold, or a new one.
    Queue(usize),
    Dequeue,
    Reclaim,
    ReadFrame,
    HasSignal,
    SetInput(Input),
    DisplayOn,
    DisplayOff,
    Flip,
    Pass(Time),
    /// The stream stops, and 200 s of `service` calls go by.
    Idle,
    Suffer(Fault),
}
