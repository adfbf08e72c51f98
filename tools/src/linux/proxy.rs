//! A PCI device behind QEMU's `x-pci-proxy-dev`: the protocol, and the configuration space.

use rustix::event::{poll, PollFd, PollFlags, Timespec};
use rustix::net::{recvmsg, RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags};
use std::fs::File;
use std::io::{self, IoSliceMut, Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;

const MEMORY_MAP: u32 = 0;
const REPLY: u64 = 1;
const CONFIG_WRITE: u32 = 2;
const CONFIG_READ: u32 = 3;
const BAR_WRITE: u32 = 4;
const BAR_READ: u32 = 5;
const RESET: u32 = 7;
const LARGEST_PAYLOAD: usize = 256;

const BAR_BYTES: u32 = 0x2000;
/// Each word's offset, its value at first, and the bits that can be written: the IDs, the command,
/// the class, the one BAR, and interrupt pin A.
const CONFIG: [(usize, u32, u32); 5] = [
    (0x00, 0x10F0_1AF4, 0),
    (0x04, 0, 0x0000_0406),
    (0x08, 0xFF00_0000, 0),
    (0x10, 0, !(BAR_BYTES - 1)),
    (0x3C, 0x0000_0100, 0xFF),
];

/// What the guest wants of the device.
pub enum Request {
    /// Its RAM, in which an address is the offset.
    Memory(File),
    /// A word at an offset in the BAR. It waits for [`Proxy::answer`].
    Access(u32, Option<u32>),
}

pub struct Proxy {
    socket: UnixStream,
    /// Each byte, and its bits that can be written.
    config: [(u8, u8); 64],
}

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes([0, 1, 2, 3].map(|n| bytes[at + n]))
}

/// It gives up in time for the guest's other news to be seen.
pub fn is_readable_soon(file: &impl AsFd) -> io::Result<bool> {
    let patience = Timespec {
        tv_sec: 0,
        tv_nsec: 50_000_000,
    };
    match poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&patience)) {
        Err(rustix::io::Errno::INTR) => Ok(false),
        other => Ok(other? > 0),
    }
}

impl Proxy {
    pub fn new(socket: UnixStream) -> Self {
        let mut config = [(0, 0); 64];
        for (offset, value, writable) in CONFIG {
            for n in 0..4 {
                config[offset + n] = (value.to_le_bytes()[n], writable.to_le_bytes()[n]);
            }
        }
        Self { socket, config }
    }

    pub fn answer(&mut self, value: u32) -> io::Result<()> {
        let words = [REPLY, 8, value.into()].map(u64::to_le_bytes);
        self.socket.write_all(words.as_flattened())
    }

    /// A command, its payload, and the first file that came with it.
    fn receive(&mut self) -> io::Result<(u32, [u8; LARGEST_PAYLOAD], Option<OwnedFd>)> {
        let (mut header, mut payload) = ([0; 16], [0; LARGEST_PAYLOAD]);
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(8))];
        let mut files = RecvAncillaryBuffer::new(&mut space);
        let slices = &mut [IoSliceMut::new(&mut header)];
        let got = recvmsg(&self.socket, slices, &mut files, RecvFlags::CMSG_CLOEXEC)?.bytes;
        self.socket.read_exact(&mut header[got..])?;
        let file = files.drain().find_map(|message| match message {
            RecvAncillaryMessage::ScmRights(all) => Vec::from_iter(all).into_iter().next(),
            _ => None,
        });
        let room = payload.get_mut(..word(&header, 8) as usize);
        self.socket
            .read_exact(room.ok_or(io::ErrorKind::InvalidData)?)?;
        Ok((word(&header, 0), payload, file))
    }

    fn configure(&mut self, is_write: bool, payload: &[u8]) -> u32 {
        let (offset, length) = (word(payload, 0) as usize, word(payload, 8) as usize);
        let mut read = [0; 4];
        let bytes = self.config.iter_mut().skip(offset).take(length.min(4));
        for (n, (byte, writable)) in bytes.enumerate() {
            if is_write {
                *byte = *byte & !*writable | payload[4 + n] & *writable;
            }
            read[n] = *byte;
        }
        u32::from_le_bytes(read)
    }

    /// Serves one message, unless none comes soon. Fails once QEMU has ended.
    pub fn next(&mut self) -> io::Result<Option<Request>> {
        if !is_readable_soon(&self.socket)? {
            return Ok(None);
        }
        let (command, payload, file) = self.receive()?;
        let offset = word(&payload, 0) % BAR_BYTES;
        match command {
            MEMORY_MAP => return Ok(file.map(|file| Request::Memory(file.into()))),
            BAR_WRITE => return Ok(Some(Request::Access(offset, Some(word(&payload, 8))))),
            BAR_READ => return Ok(Some(Request::Access(offset, None))),
            CONFIG_WRITE | CONFIG_READ => {
                let value = self.configure(command == CONFIG_WRITE, &payload);
                self.answer(value)?;
            }
            RESET => self.answer(0)?,
            _ => {}
        }
        Ok(None)
    }
}
