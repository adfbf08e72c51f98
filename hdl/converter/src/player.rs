//! Plays a [program](crate::program) in a host's place.

use crate::i2c::I2cMaster;
use lartvio_primitives::prelude::*;
use lartvio_primitives::RegisterAccess;

/// What the frame lock says, on the player's clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Conditions {
    /// It toggles for each field.
    pub fields: Bit,
    pub is_bottom: Bit,
    pub is_progressive: Bit,
    pub is_other_rate: Bit,
}

/// The program's own bits, in the order of [`Switch`](crate::program::Switch).
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Switches {
    /// The way from the ring to the border runs; and the raster does.
    pub job: Bit,
    pub raster: Bit,
    /// It is set up for the second field rate.
    pub profile: Bit,
    /// The source has been set up.
    pub answers: Bit,
    pub test_card: Bit,
}

/// A word takes four clocks, and a transfer on I2C as long as it lasts.
#[derive(LogicBlock, Default)]
pub struct Player {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub conditions: Signal<In, Conditions>,
    pub access: Signal<Out, RegisterAccess>,
    pub switches: Signal<Out, Switches>,

    rom: Rom,
    i2c: Slot<I2cMaster>,
    last_of_microsecond: Param<Bits<8>>,
    program_count: Reg<Bits<12>>,
    /// One bit for each of the four clocks after the first.
    phase: Reg<Bits<3>>,
    word: Reg<Bits<32>>,
    operation: Signal<Local, Bits<3>>,
    flags: Signal<Local, Bits<32>>,
    flag: Reg<Bit>,
    /// Words that are still to go to registers, and the next one's index.
    words_left: Reg<Bits<7>>,
    index: Reg<Bits<10>>,
    bits: Reg<Bits<8>>,
    prescaler: Reg<Bits<8>>,
    microseconds: Reg<Bits<24>>,
    is_time_up: Reg<Bit>,
    fields_seen: Reg<Bit>,
    has_field: Reg<Bit>,
    was_refused: Reg<Bit>,
    is_sending: Reg<Bit>,
    wants_answer: Reg<Bit>,
}

impl Player {
    /// It has I2C pins if it is given half of their clock's period.
    pub fn new(program: Vec<u32>, clock_hz: u32, half_period_ns: Option<u32>) -> Self {
        let master = |ns: u32| -> Box<dyn Block> {
            Box::new(I2cMaster::new(
                (u64::from(ns) * u64::from(clock_hz)).div_ceil(2_000_000_000) as u32,
            ))
        };
        Self {
            rom: Rom::new(program),
            i2c: Slot::new(half_period_ns.map(master)),
            last_of_microsecond: param(clock_hz.div_ceil(1_000_000) - 1),
            ..Default::default()
        }
    }
}

impl Logic for Player {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module script_player");
        self.prescaler.d.next = self.prescaler.q.val() + 1;
        self.is_time_up.d.next = !self.microseconds.q.val().any();
        if self.prescaler.q.val() == self.last_of_microsecond.val() {
            self.prescaler.d.next = 0.into();
            self.microseconds.d.next =
                self.microseconds.q.val() - bits_as::<24>(self.microseconds.q.val().any());
        }
        self.fields_seen.d.next = self.conditions.val().fields;

        self.rom.address.next = self.program_count.q.val();
        self.word.d.next = self.rom.data.val();
        self.operation.next = self.word.q.val().get_bits::<3>(29);
        self.flags.next = bits_as::<32>(self.bits.q.val())
            | (bits_as::<32>(self.i2c.heard.val() >> 1) << 8)
            | (bits_as::<32>(self.is_time_up.q.val()) << 16)
            | (bits_as::<32>(self.was_refused.q.val()) << 17)
            | (bits_as::<32>(self.has_field.q.val()) << 18)
            | (bits_as::<32>(self.conditions.val().is_bottom) << 19)
            | (bits_as::<32>(self.conditions.val().is_progressive) << 20)
            | (bits_as::<32>(self.conditions.val().is_other_rate) << 21);
        self.flag.d.next = self
            .flags
            .val()
            .get_bit(self.word.q.val().get_bits::<5>(16).index());

        self.i2c.reset.next = self.reset.val();
        self.i2c.send.next = false;
        self.i2c.transfer.next.bits = self.word.q.val().get_bits::<9>(0)
            ^ (bits_as::<9>((self.word.q.val().get_bits::<8>(16) & self.bits.q.val()).any()) << 2);
        self.i2c.transfer.next.starts = self.word.q.val().get_bit(9);
        self.i2c.transfer.next.stops = self.word.q.val().get_bit(10);
        self.phase.d.next = (self.phase.q.val() << 1)
            | bits_as::<3>(!self.phase.q.val().any() & !self.is_sending.q.val());
        if self.is_sending.q.val() & !self.i2c.is_busy.val() {
            self.is_sending.d.next = false;
            self.was_refused.d.next = self.was_refused.q.val()
                | (self.wants_answer.q.val() & self.i2c.heard.val().get_bit(0));
        }
        if self.phase.q.val().get_bit(2) {
            self.program_count.d.next = self.program_count.q.val() + 1;
            if self.words_left.q.val().any() {
                self.words_left.d.next = self.words_left.q.val() - 1;
                self.index.d.next = self.index.q.val() + 1;
            } else if self.operation.val() == 0 {
                if self.flag.q.val() == self.word.q.val().get_bit(21) {
                    self.program_count.d.next = self.word.q.val().get_bits::<12>(0);
                }
            } else if self.operation.val() == 1 {
                self.index.d.next = self.word.q.val().get_bits::<10>(0);
                self.words_left.d.next = self.word.q.val().get_bits::<7>(16);
            } else if self.operation.val() == 2 {
                self.microseconds.d.next = self.word.q.val().get_bits::<24>(0);
            } else if self.operation.val() == 3 {
                self.bits.d.next = (self.bits.q.val() & self.word.q.val().get_bits::<8>(0))
                    ^ self.word.q.val().get_bits::<8>(8);
                self.was_refused.d.next = self.was_refused.q.val() & !self.word.q.val().get_bit(17);
                self.has_field.d.next = self.has_field.q.val() & !self.word.q.val().get_bit(18);
            } else {
                self.i2c.send.next = true;
                self.is_sending.d.next = true;
                self.wants_answer.d.next = self.word.q.val().get_bit(11);
            }
        }
        if self.fields_seen.q.val() != self.conditions.val().fields {
            self.has_field.d.next = true;
        }
        if self.reset.val() {
            self.program_count.d.next = 0.into();
            self.phase.d.next = 0.into();
            self.words_left.d.next = 0.into();
            self.bits.d.next = 0.into();
            self.is_sending.d.next = false;
        }

        self.access.next.active = self.words_left.q.val().any();
        self.access.next.index = self.index.q.val();
        self.access.next.write = self.words_left.q.val().any() & self.phase.q.val().get_bit(1);
        self.access.next.data = self.word.q.val();
        self.switches.next.job = self.bits.q.val().get_bit(0);
        self.switches.next.raster = self.bits.q.val().get_bit(1);
        self.switches.next.profile = self.bits.q.val().get_bit(2);
        self.switches.next.answers = self.bits.q.val().get_bit(3);
        self.switches.next.test_card = self.bits.q.val().get_bit(4);
    }
}
