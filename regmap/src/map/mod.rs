//! The register map: 4 KiB, with a page for each block.

/// A register is `offset NAME bank "about" { fields }`, and a window is `NAME[words]`. A field is
/// `rw|ro|strobe NAME lowest-bit width "about"`.
macro_rules! registers {
    ($($offset:literal $register:ident $([$words:literal])? $bank:ident $about:literal {
        $($access:ident $field:ident $shift:literal $width:literal $field_about:literal)*
    })*) => {
        pub mod field {
            $($(
                #[doc = $field_about]
                pub const $field: crate::Field = crate::Field {
                    about: $field_about,
                    ..crate::Field::new(stringify!($field), $offset, $shift, $width, access!($access))
                };
            )*)*
        }

        pub mod offset {
            $(#[doc = $about] pub const $register: u32 = $offset;)*
        }

        pub const PAGE: &[crate::Register] = &[$(crate::Register {
            name: stringify!($register),
            offset: $offset,
            words: [$($words,)? 1][0],
            bank: crate::Bank::$bank,
            about: $about,
            fields: &[$(field::$field),*],
        }),*];
    };
}

macro_rules! access {
    (rw) => {
        crate::Access::ReadWrite
    };
    (ro) => {
        crate::Access::ReadOnly
    };
    (strobe) => {
        crate::Access::Strobe
    };
}

mod capture;
mod channel;
mod display;
mod general;
mod processing;
mod sink;
mod source;
mod windows;

/// Every field, by name. A channel's are those of channel 0.
pub mod field {
    pub use super::{capture::field::*, channel::field::*, display::field::*, general::field::*};
    pub use super::{processing::field::*, sink::field::*, source::field::*, windows::field::*};
}

/// Every register's byte offset, by name. A channel's are those of channel 0.
pub mod offset {
    pub use super::{
        capture::offset::*, channel::offset::*, display::offset::*, general::offset::*,
    };
    pub use super::{
        processing::offset::*, sink::offset::*, source::offset::*, windows::offset::*,
    };
}

/// Each page's title, and its registers by rising offset.
pub const PAGES: &[(&str, &[crate::Register])] = &[
    ("General", general::PAGE),
    ("Capture", capture::PAGE),
    ("Display", display::PAGE),
    ("Source", source::PAGE),
    ("Sink", sink::PAGE),
    ("Processing", processing::PAGE),
    ("Channels", channel::PAGE),
    ("Windows", windows::PAGE),
];

/// Every register, by rising offset. Of the channels, only the first has its own here.
pub fn registers() -> impl Iterator<Item = &'static crate::Register> + Clone {
    PAGES.iter().flat_map(|(_, page)| *page)
}
