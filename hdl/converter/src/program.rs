//! The [player's](crate::Player) instructions, and their assembly. The operation is in a word's top three bits.

use lartvio_regmap::Step;
use std::time::Duration;

/// One of the program's own bits.
#[derive(Clone, Copy)]
pub enum Switch {
    Job,
    Raster,
    Profile,
    Answers,
    TestCard,
    /// The chip is being tried at the second of its addresses.
    SourceStrap,
    SinkStrap,
}

/// What a jump can depend on.
#[derive(Clone, Copy)]
pub enum Flag {
    Switch(Switch),
    /// A bit of the last byte on I2C.
    Heard(u32),
    TimeIsUp,
    /// Since it was last forgotten: a byte has gone unanswered; and a field has begun.
    Refused,
    Field,
    Bottom,
    Progressive,
    OtherRate,
    Never,
}

impl Flag {
    fn index(self) -> u32 {
        match self {
            Flag::Switch(switch) => switch as u32,
            Flag::Heard(bit) => 8 + bit,
            Flag::TimeIsUp => 16,
            Flag::Refused => 17,
            Flag::Field => 18,
            Flag::Bottom => 19,
            Flag::Progressive => 20,
            Flag::OtherRate => 21,
            Flag::Never => 31,
        }
    }
}

const JUMP: u32 = 0;
const WRITE: u32 = 1 << 29;
const TIMER: u32 = 2 << 29;
const SWITCH: u32 = 3 << 29;
const I2C: u32 = 4 << 29;
const STARTS: u32 = 1 << 9;
const STOPS: u32 = 1 << 10;
const WANTS_ANSWER: u32 = 1 << 11;

#[derive(Clone, Copy)]
pub struct Label(usize);

/// A chip's usual address, and the switch that inverts its last bit.
#[derive(Clone, Copy)]
pub struct Address(pub u8, pub Switch);

#[derive(Default)]
pub struct Program {
    words: Vec<u32>,
    places: Vec<usize>,
    jumps: Vec<(usize, Label)>,
}

impl Program {
    /// One that is yet to be placed.
    pub fn label(&mut self) -> Label {
        self.places.push(0);
        Label(self.places.len() - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.places[label.0] = self.words.len();
    }

    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    pub fn jump_if(&mut self, flag: Flag, level: bool, to: Label) {
        self.jumps.push((self.words.len(), to));
        self.words
            .push(JUMP | flag.index() << 16 | u32::from(level) << 21);
    }

    pub fn jump(&mut self, to: Label) {
        self.jump_if(Flag::Never, false, to);
    }

    /// Each is an offset and a value.
    pub fn write(&mut self, registers: &[(u32, u32)]) {
        for run in registers
            .chunk_by(|one, next| one.0 + 4 == next.0)
            .flat_map(|run| run.chunks(127))
        {
            self.words
                .push(WRITE | (run[0].0 / 4) | (run.len() as u32) << 16);
            self.words.extend(run.iter().map(|(_, value)| value));
        }
    }

    /// For up to 16 s. The first microsecond is only partly left.
    pub fn start_timer(&mut self, time: Duration) {
        self.words
            .push(TIMER | (time.as_micros() + 1).min(0xFF_FFFF) as u32);
    }

    pub fn wait(&mut self, time: Duration) {
        self.start_timer(time);
        let waiting = self.here();
        self.jump_if(Flag::TimeIsUp, false, waiting);
    }

    pub fn set(&mut self, switches: &[Switch], on: bool) {
        let mask = switches
            .iter()
            .fold(0, |mask, switch| mask | 1 << *switch as u32);
        self.words
            .push(SWITCH | (0xFF ^ mask) | (mask * u32::from(on)) << 8);
    }

    pub fn invert(&mut self, switch: Switch) {
        self.words.push(SWITCH | 0xFF | 0x100 << switch as u32);
    }

    /// For `Refused` and `Field`.
    pub fn forget(&mut self, flag: Flag) {
        self.words.push(SWITCH | 0xFF | 1 << flag.index());
    }

    /// Nine clocks and a stop, for a chip that a reset has left in mid-byte.
    pub fn free_bus(&mut self) {
        self.words.push(I2C | 0x1FF | STOPS);
    }

    fn address(&mut self, Address(chip, strap): Address, reads: bool) {
        let byte = u32::from(chip) << 1 | u32::from(reads);
        self.words
            .push(I2C | byte << 1 | 1 | STARTS | WANTS_ANSWER | 0x1_0000 << strap as u32);
    }

    pub fn send(&mut self, to: Address, bytes: &[u8]) {
        self.address(to, false);
        for (left, byte) in (0..bytes.len()).rev().zip(bytes) {
            self.words.push(
                I2C | u32::from(*byte) << 1 | 1 | WANTS_ANSWER | (STOPS * u32::from(left == 0)),
            );
        }
    }

    /// SCCB has no repeated start, so the index is a transfer of its own.
    pub fn read(&mut self, from: Address, index: u8) {
        self.send(from, &[index]);
        self.address(from, true);
        self.words.push(I2C | 0x1FF | STOPS);
    }

    /// Of the byte that was read.
    pub fn jump_unless_bits(&mut self, mask: u8, value: u8, to: Label) {
        for bit in (0..8).filter(|bit| mask >> bit & 1 == 1) {
            self.jump_if(Flag::Heard(bit), value >> bit & 1 == 0, to);
        }
    }

    /// Plays a chip's script, and goes to `failed` if that is not the chip, or misses a byte.
    pub fn play(&mut self, chip: Address, script: impl IntoIterator<Item = Step>, failed: Label) {
        for step in script {
            match step {
                Step::Set(index, value) => self.send(chip, &[index, value]),
                Step::Write(bytes) => self.send(chip, bytes),
                Step::Wait(ms) => self.wait(Duration::from_millis(ms.into())),
                Step::ExpectBits(index, mask, value) => {
                    self.read(chip, index);
                    self.jump_unless_bits(mask, value, failed);
                }
                Step::Expect(first, values) => {
                    let each = (first..)
                        .zip(values)
                        .map(|(index, value)| Step::ExpectBits(index, 0xFF, *value));
                    self.play(chip, Vec::from_iter(each), failed);
                }
            }
        }
        self.jump_if(Flag::Refused, true, failed);
    }

    pub fn assemble(mut self) -> Vec<u32> {
        for (at, Label(to)) in self.jumps {
            self.words[at] |= self.places[to] as u32;
        }
        self.words
    }
}
