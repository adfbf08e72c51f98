//! The guest's serial ports: the script for its `init`, its answer, and COMMAND's three streams.

use crate::{Error, Result};
use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::Shutdown;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::sync::mpsc::{channel, Receiver, Sender};
use std::thread;

enum News {
    /// A line from `init`.
    Line(String),
    /// So many more bytes of standard output or error have been passed on.
    Passed(usize, u64),
    Failed(Error),
}

pub struct Streams {
    news: Receiver<News>,
    passed: [u64; 2],
    /// COMMAND's status, and the bytes that it wrote.
    end: Option<(u8, [u64; 2])>,
}

/// As one word of a shell script.
pub fn quoted(word: &OsStr) -> Vec<u8> {
    let pieces = Vec::from_iter(word.as_bytes().split(|byte| *byte == b'\''));
    [b"'", &pieces.join(&b"'\\''"[..])[..], b"'"].concat()
}

fn pass_on(mut port: UnixStream, mut to: impl Write, index: usize, news: Sender<News>) {
    let mut piece = vec![0; 64 << 10];
    while let Ok(count @ 1..) = port.read(&mut piece) {
        let written = to.write_all(&piece[..count]).and_then(|()| to.flush());
        let _ = news.send(match written {
            Err(cause) if index == 0 => {
                News::Failed(Error::writing("standard output".as_ref())(cause))
            }
            // A run goes on without its messages.
            _ => News::Passed(index, count as u64),
        });
    }
}

impl Streams {
    pub fn start(ports: [UnixStream; 4], script: Vec<u8>, has_stdin: bool) -> Self {
        let [mut control, mut stdin, stdout, stderr] = ports;
        let (sender, news) = channel();
        let [first, second] = [sender.clone(), sender.clone()];
        thread::spawn(move || pass_on(stdout, io::stdout(), 0, first));
        thread::spawn(move || pass_on(stderr, io::stderr(), 1, second));
        let (keep, kept) = channel();
        thread::spawn(move || {
            if has_stdin {
                let _ = io::copy(&mut io::stdin(), &mut stdin);
            }
            let _ = stdin.shutdown(Shutdown::Write);
            // If it were closed, QEMU would drop what the guest had not read yet.
            let _ = keep.send(stdin);
        });
        thread::spawn(move || {
            let _kept = kept;
            let _ =
                control.write_all(&[format!("{}\n", script.len()).into_bytes(), script].concat());
            for line in BufReader::new(control).lines().map_while(io::Result::ok) {
                let _ = sender.send(News::Line(line));
            }
        });
        Self {
            news,
            passed: [0; 2],
            end: None,
        }
    }

    /// COMMAND's exit status, once it has ended and all its output has been passed on.
    pub fn status(&mut self) -> Result<Option<u8>> {
        for news in self.news.try_iter() {
            match news {
                News::Passed(index, bytes) => self.passed[index] += bytes,
                News::Failed(error) => return Err(error),
                News::Line(line) => {
                    let (kind, rest) = line.split_once(' ').unwrap_or_default();
                    let numbers =
                        Vec::from_iter(rest.split(' ').map_while(|word| word.parse().ok()));
                    self.end = match (kind, &numbers[..]) {
                        ("exit", &[status, out, err]) => Some((status as u8, [out, err])),
                        _ => return Err(Error::Hardware(format!("in the guest, {}", rest.trim()))),
                    };
                }
            }
        }
        let is_whole =
            |(_, sent): &(u8, [u64; 2])| sent[0] <= self.passed[0] && sent[1] <= self.passed[1];
        Ok(self.end.filter(is_whole).map(|(status, _)| status))
    }
}
