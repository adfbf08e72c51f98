//! What each port of a design is for, and which parts the design holds.
//!
//! They stand as a table of comments at the head of the Verilog, so they go wherever that goes.

use std::fmt;

/// Declares an enum whose variants each have a word in the table.
macro_rules! words {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $($(#[$doc])* $variant,)* }

        impl $name {
            /// Its word in the table.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }

        }
    };
}

words! {
    /// The clock that a port is, or belongs to.
    Domain {
        /// The memory port's.
        Bus = "bus",
        /// The source's.
        Capture = "capture",
        /// The sink's.
        Display = "display",
    }
}

words! {
    /// What is at a port's other end.
    Peer {
        /// Memory, or a bus that leads to both memory and registers.
        Memory = "memory",
        /// The master that reaches the registers.
        Registers = "registers",
        /// The source's chips.
        Source = "source",
        /// The sink's chips.
        Sink = "sink",
        /// The I2C bus.
        I2c = "i2c",
        /// The host's interrupt controller.
        Host = "host",
    }
}

words! {
    /// What a port carries.
    Purpose {
        /// Its domain's clock.
        Clock = "clock",
        /// The system's reset, active low.
        Reset = "reset",
        /// A level that seldom changes, and that no clock samples as it comes.
        Control = "control",
        /// Data or a strobe, on a pin.
        Data = "data",
        /// The same, on a net that stays within the chip.
        Net = "net",
    }
}

/// One port's role.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Role {
    /// Its name.
    pub port: String,
    /// What it carries.
    pub purpose: Purpose,
    /// What is at its other end.
    pub peer: Peer,
    /// Its clock.
    pub domain: Domain,
}

/// The roles of a design's ports, and its parts. A lone block has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Roles {
    parts: Vec<[String; 2]>,
    ports: Vec<Role>,
}

const PART: &str = "// part";
const PORT: &str = "// port";

impl Roles {
    /// Notes what a slot holds. Neither word may have a space in it.
    pub fn add_part(&mut self, slot: &str, part: impl fmt::Display) {
        self.parts.push([slot.to_owned(), part.to_string()]);
    }

    /// Notes a port's role.
    pub fn add_port(&mut self, port: &str, purpose: Purpose, peer: Peer, domain: Domain) {
        self.ports.push(Role {
            port: port.to_owned(),
            purpose,
            peer,
            domain,
        });
    }

    /// What a slot holds: `source`, `sink`, `memory` or `fifo_words`.
    pub fn part(&self, slot: &str) -> Option<&str> {
        let found = self.parts.iter().find(|[own, _]| own == slot);
        found.map(|[_, part]| part.as_str())
    }

    /// Every port's role, in the ports' order.
    pub fn ports(&self) -> &[Role] {
        &self.ports
    }

    /// One port's.
    pub fn of(&self, port: &str) -> Option<&Role> {
        self.ports.iter().find(|role| role.port == port)
    }

    /// Those with this purpose.
    pub fn with(&self, purpose: Purpose) -> impl Iterator<Item = &Role> {
        self.ports
            .iter()
            .filter(move |role| role.purpose == purpose)
    }

    /// The name of a domain's clock port.
    pub fn clock(&self, domain: Domain) -> Option<&str> {
        let found = self.with(Purpose::Clock).find(|role| role.domain == domain);
        found.map(|role| role.port.as_str())
    }
}

impl fmt::Display for Roles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for [slot, part] in &self.parts {
            writeln!(f, "{PART} {slot:<18} {part}")?;
        }
        for role in &self.ports {
            let (port, purpose, peer) = (&role.port, role.purpose.name(), role.peer.name());
            let domain = role.domain.name();
            writeln!(f, "{PORT} {port:<18} {purpose:<8} {peer:<10} {domain}")?;
        }
        Ok(())
    }
}
