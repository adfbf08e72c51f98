//! The computer before the RGB source: its mode, and its reading of the EDID.

use super::Board;
use crate::video::{StreamSender, Tfp401};
use crate::{SetupError, Time, NS};
use lartvio_host::VideoMode;

/// A quarter of a bit at 100 kHz.
const QUARTER: Time = 2_500 * NS;
/// SCL takes this long to fall, so SDA is seen to move first.
const FALL: Time = 250 * NS;
const ADDRESS: u8 = 0x50;

pins! { Wires: rx_scl, rx_sda_in, rx_sda_oe, rx_hot_plug }

/// An I2C master, at the edge of what standard mode allows.
struct Master<'a> {
    board: &'a mut Board,
    wires: Wires,
}

impl Master<'_> {
    fn hold(&mut self, scl: bool, sda: bool, time: Time) -> bool {
        self.wires.rx_scl.set(scl);
        for _ in 0..time.div_ceil(FALL) {
            self.wires
                .rx_sda_in
                .set(sda && !self.wires.rx_sda_oe.high());
            self.board.run_for(FALL.min(time));
        }
        self.wires.rx_sda_in.high()
    }

    /// From a high SCL to the next, with a spike of 50 ns on the way. Gives SDA.
    fn bit(&mut self, sda: bool) -> bool {
        self.hold(true, sda, FALL);
        self.hold(false, sda, QUARTER);
        self.hold(true, sda, 50 * NS);
        self.hold(false, sda, QUARTER);
        let (early, late) = (
            self.hold(true, sda, FALL),
            self.hold(true, sda, 2 * QUARTER - 2 * FALL),
        );
        if early != late {
            let (log, now) = (&mut self.board.shared.log, self.board.now);
            log.report("DDC SDA", now, "moved while SCL was high", "steady");
        }
        late
    }

    /// A start ends low, and a stop high.
    fn condition(&mut self, sda: bool) {
        self.bit(!sda);
        self.hold(true, sda, 2 * QUARTER);
    }

    /// Gives the byte on the wire, and whether it was acknowledged.
    fn byte(&mut self, byte: u8, acknowledge: bool) -> (u8, bool) {
        let seen = (0..8).fold(0, |seen, bit| {
            seen << 1 | u8::from(self.bit(byte << bit & 0x80 != 0))
        });
        (seen, !self.bit(!acknowledge))
    }

    fn send(&mut self, bytes: &[u8]) -> bool {
        self.condition(false);
        bytes.iter().all(|byte| self.byte(*byte, false).1)
    }
}

impl Board {
    /// Makes the computer change its mode at once. It starts again with the end of a black frame.
    pub fn send_mode(&mut self, mode: VideoMode) -> Result<(), SetupError> {
        if let Some(sender) = self.source.model::<StreamSender>() {
            sender.change_mode(mode);
        }
        if let Some(receiver) = self.source.model::<Tfp401>() {
            receiver.change_mode(mode);
        }
        self.wire_source()
    }

    fn master(&mut self) -> Master<'_> {
        Master {
            wires: Wires::of(&self.model),
            board: self,
        }
    }

    /// Lets the computer read so many bytes of the core's EDID. It reads none while hot plug is low.
    pub fn computer_reads_edid(&mut self, from: u8, count: usize) -> Option<Vec<u8>> {
        let mut master = self.master();
        let answers = master.wires.rx_hot_plug.high()
            && master.send(&[ADDRESS << 1, from])
            && master.send(&[ADDRESS << 1 | 1]);
        let bytes = answers.then(|| {
            (1..=count)
                .map(|number| master.byte(0xFF, number < count).0)
                .collect()
        });
        master.condition(true);
        bytes
    }

    /// Lets it write to an I2C address on those wires, and says whether every byte was acknowledged.
    pub fn computer_writes(&mut self, address: u8, bytes: &[u8]) -> bool {
        let mut master = self.master();
        let taken = master.send(&[&[address << 1], bytes].concat());
        master.condition(true);
        taken
    }
}
