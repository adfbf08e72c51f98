//! GTKWave's save file.

use super::files::{groups, ROOT};
use super::Declaration;
use crate::Time;
use std::path::{Path, PathBuf};

// Trace flags.
const HEX: u32 = 0x22;
const DECIMAL: u32 = 0x24;
const BINARY: u32 = 0x28;
const TRANSLATED: u32 = 0x2000;
const GROUP_BEGIN: u32 = 0x80_0200;
const GROUP_END: u32 = 0x100_0200;

/// The format has no escapes, and takes each line as a command, some of which run programs.
fn on_one_line(path: &Path) -> String {
    path.to_string_lossy()
        .replace(|c: char| c.is_control() || c == '"', "?")
}

/// The files that show `wave` in named groups, with states by name: first the save file, then one
/// list of names for each state machine. The view opens at `start` and shows about `span`.
pub fn gtkwave_save_file(
    wave: &Path,
    signals: &[Declaration],
    start: Time,
    span: Time,
) -> Vec<(PathBuf, String)> {
    let wave = std::path::absolute(wave).unwrap_or_else(|_| wave.to_owned());
    let save = wave.with_extension("gtkw");
    let zoom = -(span.max(1) as f64 / 4.0).log2();
    let mut text = format!(
        "[dumpfile] \"{}\"\n[savefile] \"{}\"\n[timestart] {start}\n[size] 1400 900\n*{zoom:.3} -1\n[signals_width] 260\n[sst_expanded] 0\n",
        on_one_line(&wave),
        on_one_line(&save)
    );
    let mut lists = Vec::new();
    for (group, members) in groups(signals) {
        text += &format!("@{GROUP_BEGIN:x}\n-{group}\n");
        for Declaration {
            name,
            width,
            states,
            ..
        } in members.into_iter().map(|index| &signals[index])
        {
            let flags = match width {
                _ if !states.is_empty() => DECIMAL | TRANSLATED,
                1..=4 => BINARY,
                _ if name.ends_with("level") => DECIMAL,
                _ => HEX,
            };
            text += &format!("@{flags:x}\n");
            if !states.is_empty() {
                let path = wave.with_extension("states").join(format!("{name}.txt"));
                text += &format!("^{} {}\n", lists.len() + 1, on_one_line(&path));
                lists.push((
                    path,
                    states
                        .iter()
                        .enumerate()
                        .map(|(n, state)| format!("{n} {state}\n"))
                        .collect(),
                ));
            }
            let range = if *width > 1 {
                format!("[{}:0]", width - 1)
            } else {
                String::new()
            };
            text += &format!("{ROOT}.{group}.{name}{range}\n");
        }
        text += &format!("@{GROUP_END:x}\n-{group}\n");
    }
    std::iter::once((save, text)).chain(lists).collect()
}
