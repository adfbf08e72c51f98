//! An AXI system: memory that stalls at random and checks the protocol, and a register master.

mod memory;

pub use memory::{Address, AxiMemory, Beat, MasterPins, SlavePins, Words, BASE, BYTES};

use crate::shared::Shared;
use crate::verilator::{Model, Pin};
use crate::wave::Trigger;
use crate::{Setup, Time};

/// The pins of an address channel.
struct AddressPins([Pin; 7]);

impl AddressPins {
    fn of(model: &Model, channel: &str) -> Self {
        Self(
            ["valid", "ready", "id", "addr", "len", "size", "burst"]
                .map(|name| model.optional(&format!("m_axi_{channel}{name}"))),
        )
    }

    #[inline]
    fn get(&self) -> Option<Address> {
        let [valid, _, id, address, length, size, burst] = &self.0;
        valid.high().then(|| Address {
            id: id.get(),
            address: address.get(),
            beats: length.get() + 1,
            size: size.get(),
            burst: burst.get(),
        })
    }
}

pins! {
    Pins:
    aresetn, m_axi_wvalid, m_axi_wready, m_axi_wstrb, m_axi_wlast, m_axi_bvalid, m_axi_bready, m_axi_bresp,
    m_axi_rvalid, m_axi_rready, m_axi_rresp, m_axi_rlast, m_axi_rid,
}

/// The FPGA's place in the system.
pub(crate) struct AxiBus {
    pub memory: AxiMemory,
    write_address: AddressPins,
    read_address: AddressPins,
    write_data: Vec<Pin>,
    read_data: Vec<Pin>,
    pins: Pins,
    driven: SlavePins,
    period: Time,
}

impl AxiBus {
    pub fn new(setup: &Setup, model: &Model, period: Time) -> Self {
        Self {
            memory: AxiMemory::new(setup),
            write_address: AddressPins::of(model, "aw"),
            read_address: AddressPins::of(model, "ar"),
            write_data: model.words("m_axi_wdata"),
            read_data: model.words("m_axi_rdata"),
            pins: Pins::of(model),
            driven: SlavePins::default(),
            period,
        }
    }

    /// The memory samples the master's pins at the edge.
    #[inline]
    pub fn before_edge(&mut self, now: Time, shared: &mut Shared) {
        let p = &self.pins;
        if !p.aresetn.high() {
            self.driven = SlavePins::default();
            return self.memory.reset();
        }
        let master = MasterPins {
            write_address: self.write_address.get(),
            write_data: p.m_axi_wvalid.high().then(|| Beat {
                data: std::array::from_fn(|n| self.write_data.get(n).map_or(0, Pin::get)),
                strobes: p.m_axi_wstrb.get(),
                last: p.m_axi_wlast.high(),
            }),
            read_address: self.read_address.get(),
            response_ready: p.m_axi_bready.high(),
            read_ready: p.m_axi_rready.high(),
        };
        if shared.waves.listening()
            && (master.write_address.is_some() || master.read_address.is_some())
        {
            shared.waves.trigger(Trigger::FirstBurst, now);
        }
        self.driven = self.memory.clock(now, self.period, master, &mut shared.log);
        for address in self.memory.strobed.drain(..) {
            shared.check_write(now, address);
        }
    }

    /// Its own outputs follow the edge.
    #[inline]
    pub fn after_edge(&mut self) {
        let (p, slave) = (&self.pins, &self.driven);
        self.write_address.0[1].set(slave.write_address_ready);
        self.read_address.0[1].set(slave.read_address_ready);
        p.m_axi_wready.set(slave.write_data_ready);
        p.m_axi_bvalid.set(slave.response.is_some());
        p.m_axi_bresp.set(slave.response.unwrap_or(3));
        // Outside a transfer the other pins carry rubbish.
        let (id, data, response, last) = slave.read_data.unwrap_or((0, [0xBAD0_BAD0; 4], 3, true));
        p.m_axi_rvalid.set(slave.read_data.is_some());
        p.m_axi_rid.set(id);
        self.read_data
            .iter()
            .zip(data)
            .for_each(|(pin, word)| pin.set(word));
        p.m_axi_rresp.set(response);
        p.m_axi_rlast.set(last);
    }
}
