//! The C driver, linked in, on any of the Rust driver's buses.

pub mod fake_core;
pub mod types;

use lartvio_host::{Bus, Lartvio};
use std::ffi::{c_char, c_void, CStr};
use std::time::Duration;
use types::*;

/// Room for `struct lartvio`.
type State = [u64; 384];
type Context = *mut c_void;

/// `struct lartvio_bus`.
#[repr(C)]
struct Hooks {
    context: Context,
    clock_hz: u32,
    host_masks: bool,
    host_drives_decoder: bool,
    read: extern "C" fn(Context, u32) -> u32,
    write: extern "C" fn(Context, u32, u32),
    delay_ns: extern "C" fn(Context, u32),
    wait_for_interrupt: Option<extern "C" fn(Context, u32) -> bool>,
    sleep_us: usize,
    allow_bus_master: extern "C" fn(Context, bool),
    can_make_pixel_clock: extern "C" fn(Context, u32) -> bool,
    set_pixel_clock: extern "C" fn(Context, u32) -> bool,
    i2c: usize,
    max_pixel_hz: u32,
    max_i2c_hz: u32,
    host_drives_source: bool,
}

/// `enum lartvio_error`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Ok,
    NoBoard,
    NotBuilt,
    Invalid,
    Bandwidth,
    Buffer,
    State,
    Chip,
    NoSignal,
    WrongSignal,
    Timeout,
    CoreReset,
    NoMonitor,
    Edid,
}

/// With what `lartvio_why` says.
pub type Outcome = Result<(), (Code, &'static str)>;

pub struct CDriver<B: Bus> {
    state: Box<State>,
    /// It owns the bus and its memory, and is otherwise idle.
    host: *mut Lartvio<B>,
}

/// A closure on the bus, as a C function.
macro_rules! hook {
    (|$bus:ident, $($argument:ident: $type:ty),*| -> $result:ty $body:block) => {{
        extern "C" fn hook<B: Bus>(context: Context, $($argument: $type),*) -> $result {
            // SAFETY: it is the driver's own bus, which nothing else borrows during a call.
            let $bus = unsafe { &mut *context.cast::<Lartvio<B>>() }.bus_mut();
            $body
        }
        hook::<B>
    }};
}

/// A method for each function. Those without a result give an [`Outcome`].
macro_rules! calls {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        impl<B: Bus> CDriver<B> {
            $(pub fn $name(&mut self, $($argument: $type),*) -> calls!(@or $($result,)? Outcome) {
                extern "C" {
                    #[link_name = concat!("lartvio_", stringify!($name))]
                    fn call(state: *mut State, $($argument: $type),*) -> calls!(@or $($result,)? Code);
                }
                // SAFETY: the state has been opened, and what it keeps is borrowed for ever.
                let result = unsafe { call(&mut *self.state, $($argument),*) };
                calls!(@give self result $($result)?)
            })*
        }
    };
    (@or $first:ty $(, $second:ty)?) => { $first };
    (@give $self:ident $value:ident) => { $self.outcome($value) };
    (@give $self:ident $value:ident $type:ty) => { $value };
}

/// A buffer that can be queued. It is never freed, so the driver may keep it for any time.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle(std::ptr::NonNull<Buffer>);

impl Handle {
    pub fn new(buffer: Buffer) -> Self {
        Self(Box::leak(Box::new(buffer)).into())
    }

    pub fn set(self, buffer: Buffer) {
        // SAFETY: as below.
        unsafe { self.0.write(buffer) }
    }

    pub fn get(self) -> Buffer {
        // SAFETY: it is never freed, and no call is under way.
        unsafe { self.0.read() }
    }
}

calls! {
    close();
    service() -> u32;
    now_ns() -> u64;
    capture_counters() -> Counters;
    display_counters() -> Counters;
    set_capture_format(format: &CaptureFormat, layout: &mut Layout);
    queue_capture(buffer: Handle);
    capture_on();
    capture_off();
    take_capture() -> Option<Handle>;
    dequeue_capture(timeout_us: u32, buffer: &mut Option<Handle>);
    reclaim_capture() -> Option<Handle>;
    follow_source() -> ();
    wake_capture();
    sleep_capture();
    has_signal() -> bool;
    set_edges(edges: &Edges);
    keyed_overlay_on(buffer: Handle, x: u32, y: u32, key: u32);
    reclaim_overlay() -> Option<Handle>;
    set_automatic(loops: &Automatic);
    set_adjustment(adjustment: &Adjustment);
    set_input(input: u32);
    set_colour_standard(colour: u32);
    set_controls(controls: &Controls);
    detect_signal(standard: &mut u32);
    set_sensor_controls(controls: &SensorControls);
    set_sensor_table(pairs: &'static u8, count: usize);
    serve_edid(edid: &'static u8, bytes: usize);
    measure_mode(timeout_us: u32, mode: &mut Mode);
    set_display_format(format: &DisplayFormat, layout: &mut Layout);
    queue_display(buffer: Handle, repeat: u32);
    show_live(buffer: Handle);
    replace_display(format: &DisplayFormat, buffer: Option<Handle>);
    display_is_settled() -> bool;
    display_on();
    display_off();
    take_display() -> Option<Handle>;
    wait_for_vsync(timeout_us: u32);
    pan(x: u32, y: u32);
    blank(blank: bool) -> ();
    set_border(rgb: u32) -> ();
    wake_display();
    sleep_display();
    set_backlight(level: u8);
    shadow_bytes() -> u32;
    set_shadow(address: u32);
    refresh_panel();
    panel_command(command: u16, data: &u16, count: usize);
    flip_rows(buffer: Handle, rows: Rows);
    replace_rows(format: &DisplayFormat, buffer: Handle, rows: Rows);
    update_rows(rows: Rows) -> ();
    read_edid(edid: &mut [u8; 512], bytes: &mut usize);
    choose_mode(edid: &u8, bytes: usize, format: &mut DisplayFormat);
}

extern "C" {
    fn lartvio_open(state: *mut State, bus: &Hooks) -> Code;
    fn lartvio_why(state: *const State) -> *const c_char;
}

impl<B: Bus> CDriver<B> {
    /// Without `has_interrupt` the driver polls.
    pub fn open(host: Lartvio<B>, has_interrupt: bool) -> Result<Self, (Code, &'static str)> {
        let clock_hz = host.bus().clock_hz();
        let mut driver = Self {
            // It must need no zeros.
            state: Box::new([u64::MAX; 384]),
            host: Box::into_raw(Box::new(host)),
        };
        let wait = hook!(|bus, us: u32| -> bool {
            bus.wait_for_interrupt(Duration::from_micros(us.into()))
        });
        let hooks = Hooks {
            context: driver.host.cast(),
            clock_hz,
            host_masks: false,
            host_drives_decoder: false,
            max_i2c_hz: 0,
            host_drives_source: false,
            read: hook!(|bus, offset: u32| -> u32 { bus.read(offset) }),
            write: hook!(|bus, offset: u32, value: u32| -> () { bus.write(offset, value) }),
            delay_ns: hook!(|bus, ns: u32| -> () { bus.delay_ns(ns) }),
            wait_for_interrupt: has_interrupt.then_some(wait),
            sleep_us: 0,
            allow_bus_master: hook!(|bus, allowed: bool| -> () { bus.allow_bus_master(allowed) }),
            can_make_pixel_clock: hook!(|bus, hz: u32| -> bool { bus.can_make_pixel_clock(hz) }),
            set_pixel_clock: hook!(|bus, hz: u32| -> bool {
                bus.set_pixel_clock(hz);
                true
            }),
            i2c: 0,
            max_pixel_hz: driver.host().bus().max_pixel_hz(),
        };
        // SAFETY: the state is large enough, and the driver copies the hooks.
        let code = unsafe { lartvio_open(&mut *driver.state, &hooks) };
        driver.outcome(code).map(|()| driver)
    }

    pub fn host(&self) -> &Lartvio<B> {
        // SAFETY: it lives as long as we do, and no call is under way.
        unsafe { &*self.host }
    }

    pub fn host_mut(&mut self) -> &mut Lartvio<B> {
        // SAFETY: likewise.
        unsafe { &mut *self.host }
    }

    pub fn bus(&mut self) -> &mut B {
        self.host_mut().bus_mut()
    }

    fn outcome(&self, code: Code) -> Outcome {
        // SAFETY: an opened driver always has a literal to give.
        let why = || {
            unsafe { CStr::from_ptr(lartvio_why(&*self.state)) }
                .to_str()
                .unwrap()
        };
        match code {
            Code::Ok => Ok(()),
            _ => Err((code, why())),
        }
    }
}

impl<B: Bus> Drop for CDriver<B> {
    fn drop(&mut self) {
        // SAFETY: it came from a box, and no call can follow.
        drop(unsafe { Box::from_raw(self.host) });
    }
}
