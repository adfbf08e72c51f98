//! A block's own registers.

use crate::language::*;
use crate::link::Linked;
use lartvio_regmap::{registers, Access, Channel, Field};
use lartvio_verilog::Link;

/// Declares the ports by which a block reads and shows fields of the register map.
///
/// A block at any depth that holds them is joined to the register file, and only the bits that some
/// block reads are built. They are on the bus clock. A port that is given a narrower type has its
/// field's low bits. A part of your own may declare any [`Field`] within its
/// [page](lartvio_regmap::page).
///
/// ```
/// use lartvio_primitives::prelude::*;
/// use lartvio_primitives::regmap::{page, Access, Field};
///
/// const LOCKED: Field = Field::new("LOCKED", page::SINK + 0x40, 0, 1, Access::ReadOnly);
/// register_fields! { Regs: reads OWN_SINK_SETTINGS: Bits<8>; shows LOCKED; }
/// ```
#[macro_export]
macro_rules! register_fields {
    (
        $visibility:vis $name:ident $(<$($width:ident),+>)?:
        reads $($read:ident $(: $read_type:ty)?),*;
        shows $($shown:ident $(: $shown_type:ty)?),*;
    ) => {
        #[allow(unused_imports)]
        use $crate::regmap::field::*;

        #[derive(Default)]
        #[allow(non_snake_case)]
        $visibility struct $name $(<$(const $width: usize),+>)? {
            $(pub $read: Signal<In, $crate::field_type!($read $($read_type)?)>,)*
            $(pub $shown: Signal<Out, $crate::field_type!($shown $($shown_type)?)>,)*
            /// Whose page a channel's fields are on.
            pub _channel: $crate::regmap::Channel,
        }

        impl $(<$(const $width: usize),+>)? Logic for $name $(<$($width),+>)? {
            fn update(&mut self) {}
        }

        impl $(<$(const $width: usize),+>)? Block for $name $(<$($width),+>)? {
            $crate::without_behaviour!();

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                probe.visit_start_namespace(name, self);
                $($crate::visit_field(&self.$read, stringify!($read), $read, self._channel, probe);)*
                $($crate::visit_field(&self.$shown, stringify!($shown), $shown.as_shown(), self._channel, probe);)*
                probe.visit_end_namespace(name, self);
            }
        }
    };
}

/// A field's port has the type that is given, or else the field's width.
#[doc(hidden)]
#[macro_export]
macro_rules! field_type {
    ($field:ident) => {
        <[(); $field.width as usize] as $crate::Width>::Type
    };
    ($field:ident $type:ty) => {
        $type
    };
}

#[doc(hidden)]
pub trait Width {
    type Type: Synth;
}

impl Width for [(); 1] {
    type Type = Bit;
}

macro_rules! widths {
    ($($width:literal)*) => { $(impl Width for [(); $width] { type Type = Bits<$width>; })* };
}

widths!(2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);

/// The host's access to the register file.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RegisterAccess {
    /// `index` is valid. Read data follows two clocks later.
    pub active: Bit,
    /// The offset, in words.
    pub index: Bits<10>,
    /// High for one clock, at least one after `active` rose.
    pub write: Bit,
    pub data: Bits<32>,
}

/// The register file drives this, and a block with a window on its RAM reads it. That block shows a word a clock after its index.
pub fn register_access<D: Direction>() -> Linked<Signal<D, RegisterAccess>> {
    Linked::to("register_access")
}

/// The name in the Verilog of the register at this offset.
pub fn register_name(offset: u32) -> String {
    let channel = Channel::at(offset);
    let in_map = offset - channel.map_or(0, |channel| channel.offset(0));
    match (
        registers().find(|register| register.offset == in_map),
        channel,
    ) {
        (Some(register), Some(channel)) => register.name.replace("CHANNEL", channel.name()),
        (Some(register), None) => register.name.to_owned(),
        (None, _) => format!("WORD_{offset:03X}"),
    }
}

/// The net of what the host has written to a register, or of what blocks show in it.
pub fn register_net(offset: u32, is_shown: bool) -> String {
    register_name(offset) + if is_shown { "_shown" } else { "_value" }
}

/// Its link's tag is the register's offset, with the field's [`Access`] in the two low bits.
#[doc(hidden)]
pub fn visit_field(
    port: &dyn Block,
    member: &str,
    field: Field,
    channel: Channel,
    probe: &mut dyn Probe,
) {
    let (name, offset) = match Channel::at(field.offset) {
        Some(_) => (
            format!("{}_{member}", channel.name()),
            channel.offset(field.offset),
        ),
        None => (member.to_owned(), field.offset),
    };
    let link = Link {
        name,
        net: register_net(offset, field.access == Access::ReadOnly),
        shift: field.shift as usize,
        tag: offset | field.access as u32,
    };
    port.accept(member, probe);
    link.tell(member, port, probe);
}

/// The offset and the access of the field that a link names, if it names one.
pub fn linked_field(link: &Link) -> Option<(u32, Access)> {
    let all = [Access::ReadWrite, Access::ReadOnly, Access::Strobe];
    let access = all
        .into_iter()
        .find(|access| *access as u32 == link.tag & 3);
    Some((link.tag & !3, access.filter(|_| link.name != link.net)?))
}
