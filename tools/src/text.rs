//! Users' text: read as they save it, and made safe to print.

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

/// A file as text, if it is. Windows saves UTF-16, and any other text has no zero byte.
pub fn text_of(contents: &[u8]) -> Option<String> {
    let wide = |unit: fn([u8; 2]) -> u16| {
        let units = contents[2..]
            .chunks_exact(2)
            .map(|pair| unit([pair[0], pair[1]]));
        Some(String::from_utf16_lossy(&Vec::from_iter(units)))
    };
    match contents {
        [0xFF, 0xFE, ..] => wide(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => wide(u16::from_be_bytes),
        _ if contents.contains(&0) => None,
        _ => Some(String::from_utf8_lossy(contents).into_owned()),
    }
}
