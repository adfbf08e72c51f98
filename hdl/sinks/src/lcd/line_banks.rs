//! Two lines on their way from the shadow, through the comparer and the sender, and back.

use super::runs::Run;
use lartvio_primitives::prelude::*;

/// To a bank's words, each of two pixels. What is read comes on the next clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Access {
    pub read_at: Bits<9>,
    pub write: Bit,
    pub write_at: Bits<9>,
    pub pair: Bits<32>,
}

/// What a worker sees of the bank that it will have next.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct View {
    pub granted: Bit,
    pub line: Bits<9>,
    /// How many runs it has to send, and that the shadow still lacks them.
    pub runs: Bits<7>,
    pub dirty: Bit,
    pub pair: Bits<32>,
}

/// One line. It is the shadow DMA's unless it is the comparer's or the sender's.
#[derive(LogicBlock, Default)]
struct Bank {
    clock: Signal<In, Clock>,
    comparing: Reg<Bit>,
    sending: Reg<Bit>,
    line: Reg<Bits<9>>,
    runs: Reg<Bits<7>>,
    dirty: Reg<Bit>,
    clear: Signal<In, Bit>,
    /// It is the next that the shadow DMA, the comparer and the sender will have.
    turns: Signal<In, Bits<3>>,
    shadow: Signal<In, Access>,
    loaded: Signal<In, Bit>,
    loaded_line: Signal<In, Bits<9>>,
    stored: Signal<In, Bit>,
    comparer: Signal<In, Access>,
    found: Signal<In, Bit>,
    compared: Signal<In, Bit>,
    sender_at: Signal<In, Bits<9>>,
    sent: Signal<In, Bit>,
    /// Which of the three has it.
    holder: Signal<Out, Bits<3>>,
    view: Signal<Out, View>,
    ram: Ram,
}

impl Logic for Bank {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module line_bank");
        if self.turns.val().get_bit(0) & self.stored.val() {
            self.dirty.d.next = false;
        }
        if self.turns.val().get_bit(1) & self.found.val() {
            self.runs.d.next = self.runs.q.val() + 1;
            self.dirty.d.next = true;
        }
        if self.turns.val().get_bit(0) & self.loaded.val() {
            self.line.d.next = self.loaded_line.val();
            self.runs.d.next = 0.into();
            self.comparing.d.next = true;
        }
        if self.turns.val().get_bit(1) & self.compared.val() {
            self.comparing.d.next = false;
            self.sending.d.next = true;
        }
        if self.turns.val().get_bit(2) & self.sent.val() {
            self.sending.d.next = false;
        }
        if self.clear.val() {
            self.comparing.d.next = false;
            self.sending.d.next = false;
            self.dirty.d.next = false;
        }

        self.ram.w_clock.next = self.clock.val();
        self.ram.r_clock.next = self.clock.val();
        self.ram.w_enable.next = self.turns.val().get_bit(0) & self.shadow.val().write;
        self.ram.w_address.next = bits_as::<12>(self.shadow.val().write_at);
        self.ram.w_data.next = self.shadow.val().pair;
        self.ram.r_address.next = bits_as::<12>(self.shadow.val().read_at);
        if self.comparing.q.val() {
            self.ram.w_enable.next = self.turns.val().get_bit(1) & self.comparer.val().write;
            self.ram.w_address.next = bits_as::<12>(self.comparer.val().write_at);
            self.ram.w_data.next = self.comparer.val().pair;
            self.ram.r_address.next = bits_as::<12>(self.comparer.val().read_at);
        } else if self.sending.q.val() {
            self.ram.r_address.next = bits_as::<12>(self.sender_at.val());
        }
        self.holder.next = bits_as::<3>(!self.comparing.q.val() & !self.sending.q.val())
            | (bits_as::<3>(self.comparing.q.val()) << 1)
            | (bits_as::<3>(self.sending.q.val()) << 2);
        self.view.next.granted = false;
        self.view.next.line = self.line.q.val();
        self.view.next.runs = self.runs.q.val();
        self.view.next.dirty = self.dirty.q.val();
        self.view.next.pair = self.ram.r_data.val();
    }
}

/// Hands each bank from the shadow DMA to the comparer, to the sender, and back. Each of them takes the
/// two in turn, so one line is sent while the next is fetched and compared.
#[derive(LogicBlock, Default)]
pub struct LineBanks {
    pub clock: Signal<In, Clock>,
    /// Gives both to the shadow DMA, with nothing to store.
    pub clear: Signal<In, Bit>,
    /// They are so now.
    pub at_rest: Signal<Out, Bit>,
    pub for_shadow: Signal<Out, View>,
    pub shadow: Signal<In, Access>,
    /// The bank is for `loaded_line`; it is in the shadow; the shadow DMA goes on to the other.
    pub loaded: Signal<In, Bit>,
    pub loaded_line: Signal<In, Bits<9>>,
    pub stored: Signal<In, Bit>,
    pub kept: Signal<In, Bit>,
    pub for_comparer: Signal<Out, View>,
    pub comparer: Signal<In, Access>,
    /// Adds `found_run` to the line's.
    pub found: Signal<In, Bit>,
    pub found_run: Signal<In, Run>,
    pub compared: Signal<In, Bit>,
    pub for_sender: Signal<Out, View>,
    pub sender_at: Signal<In, Bits<9>>,
    /// The line's run of this number comes on the next clock.
    pub run_number: Signal<In, Bits<7>>,
    pub run: Signal<Out, Run>,
    pub sent: Signal<In, Bit>,
    /// For the shadow DMA, the comparer and the sender: the bank that is next.
    turns: Reg<Bits<3>>,
    granted: Signal<Local, Bits<3>>,
    banks: [Bank; 2],
    runs: Ram,
}

impl LineBanks {
    pub fn new() -> Self {
        let bank = || Bank {
            ram: Ram::new(9),
            ..Default::default()
        };
        Self {
            banks: [bank(), bank()],
            runs: Ram::new(8),
            ..Default::default()
        }
    }
}

impl Logic for LineBanks {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module line_banks");
        self.turns.d.next = self.turns.q.val()
            ^ (bits_as::<3>(self.kept.val())
                | (bits_as::<3>(self.compared.val()) << 1)
                | (bits_as::<3>(self.sent.val()) << 2));
        if self.clear.val() {
            self.turns.d.next = 0.into();
        }
        self.banks[0].turns.next = !self.turns.q.val();
        self.banks[1].turns.next = self.turns.q.val();
        for n in 0..2 {
            self.banks[n].clear.next = self.clear.val();
            self.banks[n].shadow.next = self.shadow.val();
            self.banks[n].loaded.next = self.loaded.val();
            self.banks[n].loaded_line.next = self.loaded_line.val();
            self.banks[n].stored.next = self.stored.val();
            self.banks[n].comparer.next = self.comparer.val();
            self.banks[n].found.next = self.found.val();
            self.banks[n].compared.next = self.compared.val();
            self.banks[n].sender_at.next = self.sender_at.val();
            self.banks[n].sent.next = self.sent.val();
        }
        self.at_rest.next = (self.banks[0].holder.val() & self.banks[1].holder.val()).get_bit(0)
            & !self.banks[0].view.val().dirty
            & !self.banks[1].view.val().dirty;

        self.for_shadow.next = self.banks[0].view.val();
        self.for_comparer.next = self.banks[0].view.val();
        self.for_sender.next = self.banks[0].view.val();
        if self.turns.q.val().get_bit(0) {
            self.for_shadow.next = self.banks[1].view.val();
        }
        if self.turns.q.val().get_bit(1) {
            self.for_comparer.next = self.banks[1].view.val();
        }
        if self.turns.q.val().get_bit(2) {
            self.for_sender.next = self.banks[1].view.val();
        }
        self.granted.next = (self.banks[0].holder.val() & !self.turns.q.val())
            | (self.banks[1].holder.val() & self.turns.q.val());
        self.for_shadow.next.granted = self.granted.val().get_bit(0);
        self.for_comparer.next.granted = self.granted.val().get_bit(1);
        self.for_sender.next.granted = self.granted.val().get_bit(2);

        self.runs.w_clock.next = self.clock.val();
        self.runs.w_enable.next = self.found.val();
        self.runs.w_address.next = (bits_as::<12>(self.turns.q.val().get_bit(1)) << 7)
            | bits_as::<12>(self.for_comparer.val().runs);
        self.runs.w_data.next = (bits_as::<32>(self.found_run.val().last) << 10)
            | bits_as::<32>(self.found_run.val().first);
        self.runs.r_clock.next = self.clock.val();
        self.runs.r_address.next = (bits_as::<12>(self.turns.q.val().get_bit(2)) << 7)
            | bits_as::<12>(self.run_number.val());
        self.run.next.first = self.runs.r_data.val().get_bits::<10>(0);
        self.run.next.last = self.runs.r_data.val().get_bits::<10>(10);
    }
}
