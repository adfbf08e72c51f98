//! Text for the user. Names and files' contents are in it, and must not act on the terminal.

use super::text::escaped;
pub use super::text::{quoted, shown};
use crate::{Error, Result};
use std::io::Write;

/// Writes to standard output, which `print!` would do with a panic if the pipe were closed.
pub fn print(text: &str) -> Result<()> {
    std::io::stdout()
        .write_all(escaped(text, "\n\t").as_bytes())
        .map_err(Error::writing("standard output".as_ref()))
}

/// Writes a line to standard error, if anyone is listening.
pub fn tell(line: std::fmt::Arguments<'_>) {
    let _ = writeln!(std::io::stderr(), "{}", escaped(&line.to_string(), "\n\t"));
}
