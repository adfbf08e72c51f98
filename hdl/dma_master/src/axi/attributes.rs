//! What every burst says of itself.

use lartvio_primitives::prelude::*;

/// The size of a word and of a whole beat, rising addresses, and normal, bufferable, modifiable memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Attributes {
    pub size: Bits<3>,
    pub whole_size: Bits<3>,
    pub burst: Bits<2>,
    pub cache: Bits<4>,
}

/// For a bus of so many bits.
pub fn attributes(width: usize) -> Param<Attributes> {
    Param::new(Attributes {
        size: bits(2),
        whole_size: bits((width / 8).ilog2().into()),
        burst: bits(1),
        cache: bits(3),
    })
}
