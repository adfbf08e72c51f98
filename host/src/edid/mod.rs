//! EDID: what a monitor says of itself.
//!
//! ```
//! use lartvio_host::{edid, VideoMode};
//!
//! let mode = VideoMode::named("720p60").unwrap();
//! let bytes = edid::write(mode)?;
//! assert_eq!(edid::Edid::parse(&bytes)?.preferred(), Some(mode));
//! # Ok::<(), lartvio_host::Error>(())
//! ```

mod choice;
mod descriptor;
mod read;
mod write;

pub use crate::error::EdidError;
pub(crate) use read::{announced_blocks, check_block};
pub use read::{Edid, BLOCK_BYTES, HEADER};
pub use write::{as_written, write};
