//! The EEPROM that a computer reads its monitor's EDID from.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{register_access, RegisterAccess};
use lartvio_regmap::offset;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Transfer {
    /// SDA is left alone until the next start.
    Idle,
    Address,
    Offset,
    Sending,
}

register_fields! { Regs: reads; shows EDID_BYTES; }

/// 256 bytes at I2C address 0x50, which I2C cannot write. It needs a clock of 10 MHz or more.
///
/// Spikes of under eight clocks are ignored. A start or a stop counts only if SCL stays high for
/// 32 clocks after it, so SDA may move while SCL is still slowly falling.
#[derive(LogicBlock, Default)]
pub struct EdidServer {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// While it is low, nothing is acknowledged.
    pub serve: Signal<In, Bit>,
    /// The wires, synchronised.
    pub scl: Signal<In, Bit>,
    pub sda: Signal<In, Bit>,
    pub pull_sda: Signal<Out, Bit>,

    access: Linked<Signal<In, RegisterAccess>>,
    window_page: Param<Bits<4>>,
    /// The host is at the window, and has the RAM's read port; and was a clock ago.
    hosting: Signal<Local, Bit>,
    was_hosting: Reg<Bit>,
    scl_samples: Reg<Bits<8>>,
    sda_samples: Reg<Bits<8>>,
    /// Without spikes: now, and a clock ago.
    scl_level: Reg<Bits<2>>,
    sda_level: Reg<Bits<2>>,
    /// Clocks since SDA moved under a high SCL, or 0.
    since_move: Reg<Bits<6>>,
    state: Reg<Transfer>,
    /// SCL pulses of this byte so far. The ninth is the acknowledge, and sets it back to 0.
    pulses: Reg<Bits<4>>,
    received: Reg<Bits<8>>,
    is_ours: Reg<Bit>,
    offset: Reg<Bits<8>>,
    sending: Reg<Bits<8>>,
    pulling: Reg<Bit>,
    bytes: Ram,
}

impl EdidServer {
    /// With its RAM, which powers up as zeros.
    pub fn new() -> Self {
        Self {
            access: register_access(),
            window_page: param(offset::EDID >> 8),
            bytes: Ram::new(6),
            ..Default::default()
        }
    }
}

impl Logic for EdidServer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edid_server");
        self.hosting.next = self.access.val().active
            & (self.access.val().index.get_bits::<4>(6) == self.window_page.val());
        self.was_hosting.d.next = self.hosting.val();
        self.bytes.w_clock.next = self.clock.val();
        self.bytes.w_enable.next = self.was_hosting.q.val() & self.access.val().write;
        self.bytes.w_address.next = bits_as::<12>(self.access.val().index);
        self.bytes.w_data.next = self.access.val().data;
        self.bytes.r_clock.next = self.clock.val();
        self.bytes.r_address.next = bits_as::<12>(self.offset.q.val() >> 2);
        if self.hosting.val() {
            self.bytes.r_address.next = bits_as::<12>(self.access.val().index);
        }
        self.regs.EDID_BYTES.next = self.bytes.r_data.val();
        if !self.was_hosting.q.val() {
            self.sending.d.next = self
                .bytes
                .r_data
                .val()
                .get_bits::<8>((bits_as::<5>(self.offset.q.val()) << 3).index());
        }

        self.scl_samples.d.next = (self.scl_samples.q.val() << 1) | bits_as::<8>(self.scl.val());
        self.sda_samples.d.next = (self.sda_samples.q.val() << 1) | bits_as::<8>(self.sda.val());
        self.scl_level.d.next = (self.scl_level.q.val() << 1)
            | bits_as::<2>(
                self.scl_samples.q.val().all()
                    | (self.scl_level.q.val().get_bit(0) & self.scl_samples.q.val().any()),
            );
        self.sda_level.d.next = (self.sda_level.q.val() << 1)
            | bits_as::<2>(
                self.sda_samples.q.val().all()
                    | (self.sda_level.q.val().get_bit(0) & self.sda_samples.q.val().any()),
            );
        self.is_ours.d.next = self.received.q.val().get_bits::<7>(1) == 0x50;

        if self.scl_level.q.val() == 0b01 {
            self.received.d.next =
                (self.received.q.val() << 1) | bits_as::<8>(self.sda_level.q.val().get_bit(0));
            self.pulses.d.next = self.pulses.q.val() + 1;
            if self.pulses.q.val().get_bit(3) {
                self.pulses.d.next = 0.into();
                if self.sda_level.q.val().get_bit(0) {
                    self.state.d.next = Transfer::Idle;
                }
            }
        }
        if self.scl_level.q.val() == 0b10 {
            self.pulling.d.next = (self.state.q.val() == Transfer::Sending)
                & !self.pulses.q.val().get_bit(3)
                & !self
                    .sending
                    .q
                    .val()
                    .get_bit((!self.pulses.q.val().get_bits::<3>(0)).index());
            if self.pulses.q.val().get_bit(3) {
                match self.state.q.val() {
                    Transfer::Idle => {}
                    Transfer::Address => {
                        self.pulling.d.next = self.is_ours.q.val();
                        self.state.d.next = Transfer::Offset;
                        if !self.is_ours.q.val() {
                            self.state.d.next = Transfer::Idle;
                        } else if self.received.q.val().get_bit(0) {
                            self.state.d.next = Transfer::Sending;
                        }
                    }
                    Transfer::Offset => {
                        self.pulling.d.next = true;
                        self.offset.d.next = self.received.q.val();
                        self.state.d.next = Transfer::Idle;
                    }
                    Transfer::Sending => self.offset.d.next = self.offset.q.val() + 1,
                }
            }
        }

        if self.since_move.q.val().any() {
            self.since_move.d.next = self.since_move.q.val() + 1;
        }
        if self.sda_level.q.val().xor() {
            self.since_move.d.next = 1.into();
        }
        if !self.scl_level.q.val().all() | self.since_move.q.val().get_bit(5) {
            self.since_move.d.next = 0.into();
        }
        if self.since_move.q.val().get_bit(5) {
            self.pulses.d.next = 0.into();
            self.state.d.next = Transfer::Address;
            if self.sda_level.q.val().get_bit(0) {
                self.state.d.next = Transfer::Idle;
            }
        }
        if !self.serve.val() {
            self.state.d.next = Transfer::Idle;
            self.pulling.d.next = false;
        }
        self.pull_sda.next = self.pulling.q.val();
    }
}
