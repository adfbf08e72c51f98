//! The bus clock's control: the register file, time and interrupts, and the life of each side's jobs.

mod capture;
mod capture_regs;
mod clock_watch;
mod display;
mod display_regs;
mod faults;
mod general;
mod register_file;
mod results;

pub use capture::{CaptureControl, CaptureStatus, SourceStatus};
pub use capture_regs::{CaptureMode, CaptureSettings};
pub use clock_watch::ClockWatch;
pub use display::{DisplayControl, DisplayStatus, RasterStatus};
pub use display_regs::{DisplayMode, DisplaySettings};
pub use faults::{FaultLog, Faults};
pub use general::General;
pub use register_file::{RegisterFile, Storage};
