//! EDID files: binary, or the hex dumps that people paste.

use crate::text::text_of;
use crate::{tell, Error, Result};
use lartvio_host::edid::{Edid, HEADER};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Far more than `xrandr --verbose` prints.
const MOST_BYTES: u64 = 4 << 20;
/// The longest EDID.
const LONGEST: usize = 256 * 128;

/// A file, or `-` for standard input, that holds a sound EDID.
pub struct EdidFile(Vec<u8>);

impl EdidFile {
    pub fn open(path: &Path) -> Result<Self> {
        let (name, reader): (&Path, Box<dyn Read>) = match path == Path::new("-") {
            true => ("standard input".as_ref(), Box::new(io::stdin())),
            false => (
                path,
                Box::new(File::open(path).map_err(Error::reading(path))?),
            ),
        };
        let mut contents = Vec::new();
        reader
            .take(MOST_BYTES)
            .read_to_end(&mut contents)
            .map_err(Error::reading(name))?;
        let (file, count) = Self::decode(&contents).map_err(|cause| Error::file(name, cause))?;
        for flaw in file.edid().flaws() {
            tell(format_args!(
                "lartvio: warning: {}: {flaw}; the rest of the EDID is used",
                name.display()
            ));
        }
        if count > 1 {
            tell(format_args!(
                "lartvio: {} holds {count} EDIDs; using the first",
                name.display()
            ));
        }
        Ok(file)
    }

    /// The first EDID in a file's contents, and how many there are.
    pub fn decode(contents: &[u8]) -> std::result::Result<(Self, usize), String> {
        let mut all = match text_of(contents) {
            _ if contents.is_empty() => {
                return Err("it is empty, as a connector's is without a monitor; plug one in, and copy it again".into())
            }
            Some(text) => dumps(&text),
            None => vec![contents.to_vec()],
        };
        let count = all.len();
        all.truncate(1);
        let bytes = all.pop().ok_or(
            "it holds no EDID: no hex dump in it begins with the header 00 FF FF FF FF FF FF 00; give the whole dump",
        )?;
        Edid::parse(&bytes)
            .map_err(|cause| format!("bad EDID: {cause}; copy it again, or give --mode"))?;
        Ok((Self(bytes), count))
    }

    pub fn edid(&self) -> Edid<'_> {
        Edid::parse(&self.0).expect("`decode` has parsed it")
    }
}

/// A line's offset if it begins with one, and its bytes. It is not hex if it gives none.
fn hex_line(line: &str) -> (Option<usize>, Vec<u8>) {
    // A label ends at one of these: a log's, Xorg.log's, ioreg's, a .reg file's, or an array's declaration.
    let code = line.split("//").next().unwrap_or_default();
    let code = ["EDID:", "):", "= <", "=hex:"]
        .into_iter()
        .find_map(|end| code.rsplit_once(end))
        .or(code
            .split_once('{')
            .filter(|(label, _)| label.contains('=')))
        .map_or(code, |(_, rest)| rest);
    let separates = |c: char| c.is_whitespace() || ",;{}>\\\"\u{feff}".contains(c);
    let words: Vec<&str> = code
        .split(separates)
        .filter(|word| !word.is_empty())
        .collect();
    let digits = |word: &'_ str| {
        word.trim_start_matches("0x")
            .trim_start_matches("0X")
            .to_owned()
    };
    let is_offset = match words[..] {
        [first, ..] if first.ends_with(':') => true,
        [first, second, ..] => {
            second == "|" || (digits(first).len() > digits(second).len() && second.len() == 2)
        }
        _ => false,
    };
    let offset = words
        .first()
        .filter(|_| is_offset)
        .map(|word| usize::from_str_radix(digits(word).trim_end_matches(':'), 16));
    let Ok(offset) = offset.transpose() else {
        return (None, Vec::new());
    };
    let mut bytes = Vec::new();
    for word in words
        .iter()
        .skip(usize::from(is_offset))
        .filter(|word| **word != "|")
    {
        let word = digits(word).replace([':', '-'], "");
        let pairs = (0..word.len()).step_by(2).map(|at| {
            word.get(at..at + 2)
                .and_then(|pair| u8::from_str_radix(pair, 16).ok())
        });
        match pairs.collect::<Option<Vec<u8>>>() {
            // After an offset come 16 bytes, and then the same as text.
            Some(more) if !is_offset || bytes.len() < 16 => bytes.extend(more),
            _ if is_offset => break,
            _ => return (None, Vec::new()),
        }
    }
    (offset, bytes)
}

/// Each run of hex lines that holds the header, from there on.
fn dumps(text: &str) -> Vec<Vec<u8>> {
    let mut runs = vec![Vec::new()];
    let mut repeats = false;
    for line in text
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
    {
        let (offset, bytes) = hex_line(line);
        let Some(run) = runs.last_mut() else { break };
        // `hexdump` and `od` print a star in place of lines like the last.
        while repeats && offset.is_some_and(|offset| (16..offset.min(LONGEST)).contains(&run.len()))
        {
            run.extend_from_within(run.len() - 16..);
        }
        repeats = line == "*";
        if (bytes.is_empty() && !repeats) || bytes.starts_with(&HEADER) {
            runs.push(Vec::new());
        }
        runs.last_mut()
            .into_iter()
            .for_each(|run| run.extend(&bytes));
    }
    let from_header = |run: Vec<u8>| {
        let at = run
            .windows(HEADER.len())
            .position(|bytes| bytes == HEADER)?;
        Some(run[at..].to_vec())
    };
    runs.into_iter().filter_map(from_header).collect()
}
