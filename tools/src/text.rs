//! Users' text, made safe to print.

use std::path::Path;

/// With each control character but those `kept` written as JSON would have it.
pub fn escaped(text: &str, kept: &str) -> String {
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
