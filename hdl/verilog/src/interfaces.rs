//! A design's ports, grouped as the vendors' block editors want them.

use crate::{Domain, Peer, Purpose, Role, Roles, PAD_SUFFIXES};

/// What a group of ports is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    /// A clock input.
    Clock,
    /// A reset input, active low.
    Reset,
    /// An interrupt, active high.
    Interrupt,
    /// An AXI4 master.
    AxiMaster,
    /// An AXI4-Lite slave.
    AxiLiteSlave,
    /// AXI4-Stream, coming in.
    StreamIn,
    /// AXI4-Stream, going out.
    StreamOut,
    /// SCL and SDA, both split.
    I2c,
    /// Any other pins.
    Pins,
}

/// A group of ports.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interface {
    /// Its ports' prefix, or a lone port's name.
    pub name: String,
    /// What it is.
    pub protocol: Protocol,
    /// Its first port's clock.
    pub domain: Domain,
    /// Each port, and its name within the protocol.
    pub ports: Vec<(String, String)>,
}

impl Protocol {
    /// Whether it has handshakes, and so a clock and a reset.
    pub fn is_bus(self) -> bool {
        use Protocol::*;
        matches!(self, AxiMaster | AxiLiteSlave | StreamIn | StreamOut)
    }
}

impl Roles {
    /// The prefix of a split I2C bus, and the port's name after it.
    fn on_i2c<'a>(&self, port: &'a str) -> Option<(&'a str, &'a str)> {
        let signals = ["scl", "sda"].map(|wire| PAD_SUFFIXES.map(|end| format!("{wire}{end}")));
        let mut all = signals.iter().flatten();
        let prefix = all.clone().find_map(|signal| port.strip_suffix(signal))?;
        all.all(|signal| self.of(&format!("{prefix}{signal}")).is_some())
            .then(|| port.split_at(prefix.len()))
    }

    fn place<'a>(&self, role: &'a Role) -> (String, Protocol, &'a str) {
        let port = role.port.as_str();
        let (prefix, signal) = port.rsplit_once('_').unwrap_or((port, port));
        match (role.purpose, role.peer, self.on_i2c(port)) {
            (Purpose::Clock, ..) => (port.into(), Protocol::Clock, "clk"),
            (Purpose::Reset, ..) => (port.into(), Protocol::Reset, "rst"),
            (_, Peer::Host, _) => (port.into(), Protocol::Interrupt, "interrupt"),
            (Purpose::Net, Peer::Memory, _) => (prefix.into(), Protocol::AxiMaster, signal),
            (Purpose::Net, Peer::Registers, _) => (prefix.into(), Protocol::AxiLiteSlave, signal),
            (Purpose::Net, Peer::Source, _) => (prefix.into(), Protocol::StreamIn, signal),
            (Purpose::Net, Peer::Sink, _) => (prefix.into(), Protocol::StreamOut, signal),
            (.., Some((prefix, signal))) => (format!("{prefix}i2c"), Protocol::I2c, signal),
            (_, peer, None) => (format!("{}_pins", peer.name()), Protocol::Pins, port),
        }
    }

    /// Every port, each in one group.
    pub fn interfaces(&self) -> Vec<Interface> {
        let mut all: Vec<Interface> = Vec::new();
        for role in self.ports() {
            let (name, protocol, signal) = self.place(role);
            let port = (role.port.clone(), signal.to_owned());
            match all.iter_mut().find(|known| known.name == name) {
                Some(known) => known.ports.push(port),
                None => all.push(Interface {
                    name,
                    protocol,
                    domain: role.domain,
                    ports: vec![port],
                }),
            }
        }
        all
    }

    /// The name of a domain's reset port.
    pub fn reset(&self, domain: Domain) -> Option<&str> {
        let found = self.with(Purpose::Reset).find(|role| role.domain == domain);
        found.map(|role| role.port.as_str())
    }
}
