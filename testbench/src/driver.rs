//! Either driver behind the Rust one's calls, so that one test holds both to the manual.

use crate::c_driver::{types, CDriver, Code, Handle, Outcome};
use lartvio_host::chips::{ColourStandard, Input};
use lartvio_host::*;
use std::ops::{Deref, DerefMut, Range};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
}

impl Language {
    pub const BOTH: [Self; 2] = [Self::Rust, Self::C];
}

pub enum Driver<B: Bus> {
    Rust(Box<Lartvio<B>>),
    /// With the buffers that it has been lent.
    C(CDriver<B>, Vec<(Handle, Buffer)>),
}

/// The Rust driver's error for the same cause, without its numbers.
fn error_of((code, why): (Code, &'static str)) -> Error {
    let (has, needed, chip, cause) = (0, 0, why, I2cError::NoData);
    match (code, why) {
        (Code::State, "set a format first") => Error::NoFormat,
        (Code::State, "stop the stream first" | "turn the display off first") => Error::Streaming,
        (Code::State, "no buffer is queued") => Error::NothingQueued,
        (Code::State, "the queue is full") => Error::QueueFull,
        (Code::State, _) if why.starts_with("the stream is off") => Error::NotStreaming,
        (Code::Buffer, _) if why.contains("too small") => Error::BufferTooSmall { has, needed },
        (Code::Bandwidth, _) => Error::Bandwidth {
            percent: 0,
            limit: 0,
            hz: 0,
        },
        (Code::Chip, _) => Error::Chip { chip, cause },
        (Code::Timeout, "the pixel clock has stopped") => Error::NoPixelClock,
        (Code::Timeout, _) => Error::Timeout(why.trim_start_matches("timed out waiting for ")),
        (Code::NoSignal, _) => Error::NoSignal,
        (Code::CoreReset, _) => Error::CoreReset,
        _ => Error::NotBuilt(why),
    }
}

fn micros(time: Duration) -> u32 {
    time.as_micros().try_into().unwrap_or(u32::MAX)
}

/// Each call with what the C driver does for it, or without that if only memory is concerned.
macro_rules! calls {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty $(= |$c:ident, $lent:pat_param| $in_c:expr)?;)*) => {
        impl<B: Bus> Driver<B> {
            $(pub fn $name(&mut self, $($argument: $type),*) -> $result {
                match self {
                    $(Self::C($c, $lent) => $in_c,)?
                    _ => self.memory().$name($($argument),*),
                }
            })*
        }
    };
}

calls! {
    bus_mut() -> &mut B;
    request_buffer(bytes: u32) -> Result<Buffer, Error>;
    request_scattered(bytes: u32, pick: impl FnMut(usize) -> usize) -> Result<Buffer, Error>;
    release_buffer(buffer: Buffer) -> ();
    locate(buffer: &Buffer, offset: u32) -> Segment;
    read_buffer(buffer: &Buffer, offset: u32, out: &mut [u8]) -> Result<(), Error>;
    write_buffer(buffer: &mut Buffer, offset: u32, bytes: &[u8]) -> Result<(), Error>;
    statistics(frame: &Frame) -> Result<Option<Statistics>, Error>;

    service() -> Events = |c, _| serve(c);
    wait(timeout: Duration) -> Events = |c, _| { c.bus().wait_for_interrupt(timeout); serve(c) };
    now() -> Duration = |c, _| Duration::from_nanos(c.now_ns());

    set_capture_format(format: CaptureFormat) -> Result<Layout, Error> = |c, _| {
        c.set_capture_format(&format.into(), &mut Default::default()).map_err(error_of)?;
        // Only a design with edges takes them.
        let _ = c.set_edges(&format.edges.into());
        c.host_mut().set_capture_format(format)
    };
    queue_capture(buffer: Buffer) -> Result<(), Refused> = |c, lent| lend(c, lent, buffer, CDriver::queue_capture);
    try_dequeue_capture() -> Option<Frame> = |c, lent| c.take_capture().map(|taken| frame(c, lent, taken));
    dequeue_capture(timeout: Duration) -> Result<Frame, Error> = |c, lent| {
        let mut taken = None;
        c.dequeue_capture(micros(timeout), &mut taken).map_err(error_of)?;
        Ok(frame(c, lent, taken.unwrap()))
    };
    reclaim_capture() -> Option<Buffer> = |c, lent| c.reclaim_capture().map(|taken| take_back(lent, taken));
    capture_on() -> Result<(), Error> = |c, _| c.capture_on().map_err(error_of);
    capture_off() -> Result<(), Error> = |c, _| c.capture_off().map_err(error_of);
    wake_capture() -> Result<(), Error> = |c, _| c.wake_capture().map_err(error_of);
    sleep_capture() -> Result<(), Error> = |c, _| c.sleep_capture().map_err(error_of);
    follow_source() -> () = |c, _| c.follow_source();
    detect_signal() -> Result<Option<Standard>, Error> = |c, _| {
        let mut code = 0;
        match c.detect_signal(&mut code) {
            Err((Code::NoSignal, _)) => Ok(None),
            found => found.map(|()| Some(Standard::ALL[code as usize])).map_err(error_of),
        }
    };
    measure_mode(timeout: Duration) -> Result<VideoMode, Error> = |c, _| {
        let mut found = types::Mode::default();
        c.measure_mode(micros(timeout), &mut found).map_err(error_of)?;
        let axis = |own: types::Axis| AxisTiming::new([own.active, own.front, own.sync, own.back], own.sync_high);
        let mut mode = VideoMode::new(found.pixel_hz, axis(found.across), axis(found.down));
        mode.interlaced = found.interlaced;
        Ok(mode)
    };
    has_signal() -> bool = |c, _| c.has_signal();
    set_input(input: Input) -> Result<(), Error> = |c, _| c.set_input(input as u32).map_err(error_of);
    set_colour_standard(colour: ColourStandard) -> Result<(), Error> = |c, _| c.set_colour_standard(colour as u32).map_err(error_of);
    set_automatic(loops: Automatic) -> Result<(), Error> = |c, _| c.set_automatic(&loops.into()).map_err(error_of);
    capture_counters() -> CaptureCounters = |c, _| {
        let (own, mut all) = (c.capture_counters(), CaptureCounters::default());
        (all.processed, all.damaged, all.lost) = (own.processed, own.damaged, own.lost);
        (all.irregular, all.without_signal, all.frame_times) = (own.irregular, own.without_signal, own.frame_times);
        all
    };
    keyed_overlay_on(x: u32, y: u32, key: [u8; 3]) -> Result<(), Error> = |c, lent| {
        if let Some(old) = c.reclaim_overlay() {
            c.host_mut().release_buffer(take_back(lent, old));
        }
        let (video, key) = (c.host_mut().request_buffer(1 << 16)?, u32::from_be_bytes([0, key[0], key[1], key[2]]));
        Ok(lend(c, lent, video, |c, video| c.keyed_overlay_on(video, x, y, key))?)
    };

    set_display_format(format: DisplayFormat) -> Result<Layout, Error> = |c, _| {
        c.set_display_format(&format.into(), &mut Default::default()).map_err(error_of)?;
        c.host().try_display_format(format)
    };
    queue_display(buffer: Buffer, repeat: u32) -> Result<(), Refused> = |c, lent| lend(c, lent, buffer, |c, own| c.queue_display(own, repeat));
    flip(buffer: Buffer) -> Result<(), Refused> = |c, lent| lend(c, lent, buffer, |c, own| c.queue_display(own, 1));
    flip_rows(buffer: Buffer, rows: Range<u32>) -> Result<(), Refused> = |c, lent| {
        lend(c, lent, buffer, |c, own| c.flip_rows(own, types::Rows { first: rows.start, end: rows.end }))
    };
    show_live(frame: Frame) -> Result<(), Refused> = |c, lent| lend(c, lent, frame.buffer, |c, own| {
        own.set(as_captured(own.get(), frame.info));
        c.show_live(own)
    });
    try_dequeue_display() -> Option<Buffer> = |c, lent| c.take_display().map(|taken| take_back(lent, taken));
    display_on() -> Result<(), Error> = |c, _| c.display_on().map_err(error_of);
    display_off() -> Result<(), Error> = |c, _| c.display_off().map_err(error_of);
    wake_display() -> Result<(), Error> = |c, _| c.wake_display().map_err(error_of);
    sleep_display() -> Result<(), Error> = |c, _| c.sleep_display().map_err(error_of);
    wait_for_vsync(timeout: Duration) -> Result<(), Error> = |c, _| c.wait_for_vsync(micros(timeout)).map_err(error_of);
    pan(x: u32, y: u32) -> Result<(), Error> = |c, _| c.pan(x, y).map_err(error_of);
    blank(blank: bool) -> () = |c, _| c.blank(blank);
    set_adjustment(adjustment: Adjustment) -> Result<(), Error> = |c, _| c.set_adjustment(&adjustment.into()).map_err(error_of);
    display_counters() -> DisplayCounters = |c, _| {
        let (own, mut all) = (c.display_counters(), DisplayCounters::default());
        (all.frames, all.processed, all.damaged) = (own.frames, own.processed, own.damaged);
        (all.dropped, all.last_damage) = (own.lost, Damage::of(own.last_faults));
        all
    };
}

fn serve(c: &mut CDriver<impl Bus>) -> Events {
    let (raised, mut all) = (c.service(), Events::default());
    [
        all.capture_start,
        all.capture_end,
        all.display_start,
        all.display_end,
    ] = [1, 2, 4, 8].map(|bit| raised & bit != 0);
    all
}

fn lend<B: Bus>(
    c: &mut CDriver<B>,
    lent: &mut Vec<(Handle, Buffer)>,
    buffer: Buffer,
    call: impl FnOnce(&mut CDriver<B>, Handle) -> Outcome,
) -> Result<(), Refused> {
    let (table, has_sums) = (buffer.page_table(), c.host().features().statistics);
    let sums = has_sums.then(|| Box::into_raw(Box::<types::Statistics>::default()));
    let handle = Handle::new(types::Buffer {
        address: table.unwrap_or(c.host_mut().locate(&buffer, 0).address),
        bytes: buffer.bytes(),
        paged: table.is_some(),
        statistics: sums.map_or(0, |sums| sums as usize),
        ..Default::default()
    });
    if let Err(error) = call(c, handle).map_err(error_of) {
        return Err(Refused { error, buffer });
    }
    lent.push((handle, buffer));
    Ok(())
}

fn as_captured(buffer: types::Buffer, info: FrameInfo) -> types::Buffer {
    let is_progressive = info
        .oddities
        .is_some_and(|odd| odd.intersects(Oddities::NOT_INTERLACED));
    types::Buffer {
        sequence: info.sequence,
        position: info.position,
        faults: info.damage.is_some().into(),
        order: info.order as u32,
        oddities: is_progressive.into(),
        wide: info.wide,
        rows: info.rows.unwrap_or(0),
        ..buffer
    }
}

fn take_back(lent: &mut Vec<(Handle, Buffer)>, taken: Handle) -> Buffer {
    let place = lent.iter().position(|(handle, _)| *handle == taken);
    lent.swap_remove(place.expect("a buffer that was lent")).1
}

/// Its sums go where the Rust driver keeps them, at the buffer's end.
fn frame(c: &mut CDriver<impl Bus>, lent: &mut Vec<(Handle, Buffer)>, taken: Handle) -> Frame {
    use FieldOrder::*;
    let (own, mut buffer, mut info) = (taken.get(), take_back(lent, taken), FrameInfo::default());
    // SAFETY: they are never freed, and no call is under way.
    if let Some(all) = unsafe { (own.statistics as *const types::Statistics).as_ref() } {
        let sums = all.sums[..all.grid.blocks.height as usize].as_flattened();
        let words = sums
            .iter()
            .flat_map(|one| [one.red, one.green, one.blue, one.focus]);
        let bytes = Vec::from_iter(words.flat_map(u16::to_le_bytes));
        let at = buffer.bytes() - bytes.len() as u32;
        c.host_mut().write_buffer(&mut buffer, at, &bytes).unwrap();
    }
    (info.sequence, info.position, info.damage) =
        (own.sequence, own.position, Damage::of(own.faults));
    (info.wide, info.rows) = (own.wide, Some(own.rows).filter(|rows| *rows > 0));
    info.oddities = Oddities::of(own.oddities);
    info.order = [TopFirst, Top, Bottom, Progressive][own.order as usize];
    info.timestamp = Duration::from_nanos(own.time_ns);
    Frame { buffer, info }
}

impl<B: Bus> Driver<B> {
    pub fn open(language: Language, bus: B) -> Self {
        let rust = Lartvio::open(bus).expect("the core");
        if language == Language::Rust {
            return Self::Rust(Box::new(rust));
        }
        let (shadow, mut c) = (rust.panel_shadow(), CDriver::open(rust, true).unwrap());
        shadow.inspect(|shadow| c.set_shadow(shadow.address).unwrap());
        Self::C(c, Vec::new())
    }

    fn memory(&mut self) -> &mut Lartvio<B> {
        match self {
            Self::Rust(rust) => rust,
            Self::C(c, _) => c.host_mut(),
        }
    }
}

/// For what touches no register.
impl<B: Bus> Deref for Driver<B> {
    type Target = Lartvio<B>;
    fn deref(&self) -> &Lartvio<B> {
        match self {
            Self::Rust(rust) => rust,
            Self::C(c, _) => c.host(),
        }
    }
}

impl<B: Bus> DerefMut for Driver<B> {
    #[track_caller]
    fn deref_mut(&mut self) -> &mut Lartvio<B> {
        assert!(
            matches!(self, Self::Rust(_)),
            "this call is only for the Rust driver"
        );
        self.memory()
    }
}

impl<B: Bus> Drop for Driver<B> {
    fn drop(&mut self) {
        if let Self::C(c, _) = self {
            // As when the Rust driver is dropped, memory may be holding a burst up.
            let _ = c.close();
        }
    }
}
