//! What every burst says of itself.

use lartvio_primitives::prelude::*;

/// Four bytes a beat, rising addresses, and normal, bufferable, modifiable memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Attributes {
    pub size: Bits<3>,
    pub burst: Bits<2>,
    pub cache: Bits<4>,
}

pub fn attributes() -> Param<Attributes> {
    Param::new(Attributes {
        size: bits(2),
        burst: bits(1),
        cache: bits(3),
    })
}
