//! Files of frames back to back.

use crate::{tell, Error, Result};
use lartvio_host::{Format, Layout, Size};
use std::io::Read;
use std::path::PathBuf;

/// A stream of bytes, with its length if it is a plain file.
pub struct Headerless {
    pub path: PathBuf,
    pub reader: Box<dyn Read>,
    pub length: Option<u64>,
}

impl Headerless {
    /// Its whole frames. `options` names what the user could change if the size is wrong.
    pub fn frames(
        mut self,
        size: Size,
        format: Format,
        options: &'static str,
    ) -> Result<impl Iterator<Item = Result<Vec<u8>>>> {
        let bytes = u64::from(Layout::new(size, format).frame_bytes());
        let path = self.path.clone();
        let truncated = move |over: u64| {
            let cause = format!("truncated, or of another size: the last frame has {over} of the {bytes} bytes of {size} {format}; check {options}");
            Error::file(&path, cause)
        };
        let warn = |error: Error| tell(format_args!("lartvio: warning: {error}"));
        match self.length.map(|length| (length / bytes, length % bytes)) {
            Some((0, over)) => return Err(truncated(over)),
            // At once, since the size may be what is wrong.
            Some((_, over @ 1..)) => warn(truncated(over)),
            _ => {}
        }
        let mut is_first = true;
        Ok(std::iter::from_fn(move || {
            let mut frame = Vec::new();
            match self.reader.by_ref().take(bytes).read_to_end(&mut frame) {
                Err(cause) => Some(Err(Error::reading(&self.path)(cause))),
                Ok(count) if count as u64 == bytes => {
                    is_first = false;
                    Some(Ok(frame))
                }
                Ok(count @ 1..) if is_first => Some(Err(truncated(count as u64))),
                Ok(count @ 1..) if self.length.is_none() => {
                    warn(truncated(count as u64));
                    None
                }
                Ok(_) => None,
            }
        }))
    }
}
