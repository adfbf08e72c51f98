//! Text for the user. Names and files' contents are in it, and must not act on the terminal.

use crate::{Error, Result};
use std::io::Write;
use std::path::Path;

/// With each control character but those `kept` written as JSON would have it.
fn escaped(text: &str, kept: &str) -> String {
    let shown = |c: char| match c.is_control() && !kept.contains(c) {
        true => format!("\\u{:04x}", u32::from(c)),
        false => c.to_string(),
    };
    String::from_iter(text.chars().map(shown))
}

/// A name, on one line.
pub fn shown(path: &Path) -> String {
    escaped(&path.to_string_lossy(), "")
}

/// A name, as one word for a shell.
pub fn quoted(path: &Path) -> String {
    format!("'{}'", shown(path).replace('\'', r"'\''"))
}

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
