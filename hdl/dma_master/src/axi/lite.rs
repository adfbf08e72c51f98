//! The registers behind AXI4-Lite.

use lartvio_primitives::prelude::*;
use lartvio_primitives::RegisterAccess;

/// The registers: 4 KiB, whole words only.
#[derive(LogicInterface, Default)]
pub struct Pins {
    s_axil_awaddr: Signal<In, Bits<12>>,
    s_axil_awprot: Signal<In, Bits<3>>,
    s_axil_awvalid: Signal<In, Bit>,
    s_axil_awready: Signal<Out, Bit>,
    s_axil_wdata: Signal<In, Bits<32>>,
    s_axil_wstrb: Signal<In, Bits<4>>,
    s_axil_wvalid: Signal<In, Bit>,
    s_axil_wready: Signal<Out, Bit>,
    s_axil_bresp: Signal<Out, Bits<2>>,
    s_axil_bvalid: Signal<Out, Bit>,
    s_axil_bready: Signal<In, Bit>,
    s_axil_araddr: Signal<In, Bits<12>>,
    s_axil_arprot: Signal<In, Bits<3>>,
    s_axil_arvalid: Signal<In, Bit>,
    s_axil_arready: Signal<Out, Bit>,
    s_axil_rdata: Signal<Out, Bits<32>>,
    s_axil_rresp: Signal<Out, Bits<2>>,
    s_axil_rvalid: Signal<Out, Bit>,
    s_axil_rready: Signal<In, Bit>,
}

/// One access at a time, with reads and writes taking turns. A write is answered once it has
/// acted; one without all four byte strobes does nothing and gets SLVERR.
#[derive(LogicBlock, Default)]
pub struct AxiLite {
    pub pins: Pins,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The register file is still being cleared.
    pub hold_off: Signal<In, Bit>,
    pub access: Signal<Out, RegisterAccess>,
    pub register_data: Signal<In, Bits<32>>,
    /// Whose turn it is, and then what is under way.
    writing: Reg<Bit>,
    /// A one that moves up a bit a clock through an access.
    step: Reg<Bits<7>>,
    partial: Reg<Bit>,
    now: Reg<RegisterAccess>,
    answer: Reg<Bits<32>>,
    write_ready: Reg<Bit>,
    read_ready: Reg<Bit>,
    write_answered: Reg<Bit>,
    read_answered: Reg<Bit>,
}

impl Logic for AxiLite {
    #[hdl_gen]
    fn update(&mut self) {
        self.step.d.next = self.step.q.val() << 1;
        self.write_ready.d.next = false;
        self.read_ready.d.next = false;
        if !self.now.q.val().active {
            self.now.d.next.data = self.pins.s_axil_wdata.val();
            self.partial.d.next = !self.pins.s_axil_wstrb.val().all();
            self.now.d.next.index = self.pins.s_axil_araddr.val().get_bits::<10>(2);
            if self.writing.q.val() {
                self.now.d.next.index = self.pins.s_axil_awaddr.val().get_bits::<10>(2);
            }
            if !self.hold_off.val()
                & ((self.writing.q.val()
                    & self.pins.s_axil_awvalid.val()
                    & self.pins.s_axil_wvalid.val())
                    | (!self.writing.q.val() & self.pins.s_axil_arvalid.val()))
            {
                self.now.d.next.active = true;
                self.step.d.next = 1.into();
                self.write_ready.d.next = self.writing.q.val();
                self.read_ready.d.next = !self.writing.q.val();
            } else {
                self.writing.d.next = !self.writing.q.val();
            }
        }
        self.now.d.next.write =
            self.step.q.val().get_bit(0) & self.writing.q.val() & !self.partial.q.val();
        if self.step.q.val().get_bit(6) {
            self.answer.d.next = self.register_data.val();
            self.write_answered.d.next = self.writing.q.val();
            self.read_answered.d.next = !self.writing.q.val();
        }
        if (self.write_answered.q.val() & self.pins.s_axil_bready.val())
            | (self.read_answered.q.val() & self.pins.s_axil_rready.val())
        {
            self.writing.d.next = !self.writing.q.val();
            self.now.d.next.active = false;
            self.write_answered.d.next = false;
            self.read_answered.d.next = false;
        }
        if self.reset.val() {
            self.step.d.next = 0.into();
            self.now.d.next.active = false;
            self.write_ready.d.next = false;
            self.read_ready.d.next = false;
            self.write_answered.d.next = false;
            self.read_answered.d.next = false;
        }

        self.access.next = self.now.q.val();
        self.pins.s_axil_awready.next = self.write_ready.q.val();
        self.pins.s_axil_wready.next = self.write_ready.q.val();
        self.pins.s_axil_bvalid.next = self.write_answered.q.val();
        self.pins.s_axil_bresp.next = bits_as::<2>(self.partial.q.val()) << 1;
        self.pins.s_axil_arready.next = self.read_ready.q.val();
        self.pins.s_axil_rvalid.next = self.read_answered.q.val();
        self.pins.s_axil_rdata.next = self.answer.q.val();
        self.pins.s_axil_rresp.next = 0.into();
    }
}
