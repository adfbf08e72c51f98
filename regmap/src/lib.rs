//! The lartvio register map, stated once.
//!
//! The RTL's register file, the driver's accessors, the C header, the SVD file and the reference
//! page all come from [`with_registers`] and [`with_further_registers`].
#![no_std]
#![warn(missing_docs)]

mod colour;
mod format;
mod further;
mod lcd;
mod map;
mod mode;
mod parts;
mod raster;

pub use colour::{ColourMatrix, FixedMatrices};
pub use format::Format;
pub use lcd::{Edge, LcdChip, WindowWrite, WriteTiming};
pub use mode::{AxisTiming, VideoMode};
pub use parts::{MAX_RASTER, NO_SOURCE, OWN_PART};
pub use raster::{Raster, Standard};

/// What [`field::SIGNATURE`] reads: "LVIO".
pub const SIGNATURE: u32 = 0x4C56_494F;
/// The value of [`field::SLOW_CLOCK_KEY`] that selects two clocks a DRAM word.
pub const SLOW_CLOCK_KEY: u32 = 0x5107;
/// Bus clocks in one step of [`field::TICKS`].
pub const CLOCKS_PER_TICK: u32 = 1024;
/// Bytes in a page of a page table.
pub const PAGE_BYTES: u32 = 4096;
/// Marks a page table entry as valid. Bits 31:12 of the entry are the page's address.
pub const PAGE_VALID: u32 = 1;
/// The fastest LART bus clock, which is the SA-1100's memory clock.
pub const LART_FAST_HZ: u32 = 110_592_000;
/// The fastest LART bus clock at which a DRAM word may take two clocks.
pub const LART_SLOW_HZ: u32 = 55_296_000;
/// The slowest LART bus clock: below it, the longest burst would outlast a refresh interval.
pub const LART_MIN_HZ: u32 = 54_000_000;

/// What the host can do with a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Reads back what was written.
    ReadWrite,
    /// Writes are ignored.
    ReadOnly,
    /// Writing 1 does something once.
    Strobe,
}

/// When a register takes writes, and what resets it. The reset pin clears every bank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bank {
    /// At any time. [`field::RESET`] clears it too.
    General,
    /// Except while [`field::CAPTURE_PENDING`] is set.
    CaptureJob,
    /// Except while [`field::DISPLAY_PENDING`] is set.
    DisplayJob,
    /// Except while [`field::DISPLAY_AWAKE`] is set.
    DisplayAsleep,
}

impl Bank {
    const ALL: [Bank; 4] = [
        Bank::General,
        Bank::CaptureJob,
        Bank::DisplayJob,
        Bank::DisplayAsleep,
    ];
}

/// Some bits of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// Unique in the whole map.
    pub name: &'static str,
    /// Byte offset of its register.
    pub offset: u32,
    /// Lowest bit.
    pub shift: u32,
    /// Bits.
    pub width: u32,
    /// What the host can do with it.
    pub access: Access,
    /// What it means.
    pub about: &'static str,
}

impl Field {
    /// The largest value that fits.
    pub const fn max(&self) -> u32 {
        u32::MAX >> (32 - self.width)
    }

    /// The field's bits within the register.
    pub const fn mask(&self) -> u32 {
        self.max() << self.shift
    }

    /// The field's value in a register's `word`.
    pub const fn get(&self, word: u32) -> u32 {
        (word >> self.shift) & self.max()
    }

    /// `value` in its place within the register.
    pub const fn put(&self, value: u32) -> u32 {
        (value & self.max()) << self.shift
    }

    /// The bits of `value` that do not fit, in their place within this field's `_HIGH` field.
    pub const fn put_high(&self, high: Field, value: u32) -> u32 {
        high.put(value >> self.width)
    }

    /// `value` in this field and its `_HIGH` field, where both lie in one register.
    pub const fn put_wide(&self, high: Field, value: u32) -> u32 {
        self.put(value) | self.put_high(high, value)
    }
}

/// One 32-bit register.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    /// Unique in the whole map.
    pub name: &'static str,
    /// Byte offset.
    pub offset: u32,
    /// When it takes writes.
    pub bank: Bank,
    /// What it is for.
    pub about: &'static str,
    /// Its fields.
    pub fields: &'static [Field],
}

impl Register {
    /// The bits of all fields with this access.
    pub fn mask(&self, access: Access) -> u32 {
        let fields = self.fields.iter().filter(|field| field.access == access);
        fields.fold(0, |mask, field| mask | field.mask())
    }
}

macro_rules! field {
    ($access:ident $index:tt $name:ident $shift:tt $width:tt $about:tt) => {
        #[doc = $about]
        pub const $name: Field = Field {
            name: stringify!($name),
            offset: 4 * $index,
            shift: $shift,
            width: $width,
            access: Access::$access,
            about: $about,
        };
    };
}

macro_rules! tables {
    ($($register:ident $index:tt $bank:tt $about:tt {
        $(rw $rw:ident $rw_shift:tt $rw_width:tt $rw_about:tt)*
        $(ro $ro:ident $ro_shift:tt $ro_width:tt $ro_about:tt)*
        $(strobe $st:ident $st_shift:tt $st_width:tt $st_about:tt)*
    })*) => {
        pub mod field {
            use crate::{Access, Field};
            $(
                $(field!(ReadWrite $index $rw $rw_shift $rw_width $rw_about);)*
                $(field!(ReadOnly $index $ro $ro_shift $ro_width $ro_about);)*
                $(field!(Strobe $index $st $st_shift $st_width $st_about);)*
            )*
        }

        pub mod offset {
            $(#[doc = $about] pub const $register: u32 = 4 * $index;)*
        }

        pub const ALL: &[crate::Register] = &[$(crate::Register {
            name: stringify!($register),
            offset: 4 * $index,
            bank: crate::Bank::ALL[$bank],
            about: $about,
            fields: &[$(field::$rw,)* $(field::$ro,)* $(field::$st,)*],
        }),*];
    };
}

mod direct_tables {
    crate::with_registers!(tables);
}

mod further_tables {
    crate::with_further_registers!(tables);
}

/// Every field, by name.
pub mod field {
    pub use crate::{direct_tables::field::*, further_tables::field::*};
}

/// Every register's byte offset, by name.
pub mod offset {
    pub use crate::{direct_tables::offset::*, further_tables::offset::*};
}

/// Every register that the bus reaches, by rising offset.
pub const REGISTERS: &[Register] = direct_tables::ALL;
/// Those from [`FURTHER_BASE`] on. Write one's offset to `CHOICE`, less that, and then its value to `FURTHER`.
pub const FURTHER_REGISTERS: &[Register] = further_tables::ALL;
/// The first offset that the bus does not reach.
pub const FURTHER_BASE: u32 = 0x100;

/// The bits of the `FAULTS` fields, from bit 0 up, each with what it says.
pub const FAULTS: [(&str, &str); 11] = [
    ("CODE", "a timing code was corrupt"),
    ("LINE", "a line was too short or too long"),
    ("FIELD", "a field had too few or too many lines"),
    ("ORDER", "a field was missing or repeated"),
    ("SIGNAL", "the signal or its clock was lost"),
    ("FIFO", "memory was too slow for the FIFO"),
    ("STOPPED", "the host stopped the frame"),
    ("LIMIT", "the frame reached the end of its buffer"),
    ("MEMORY", "memory answered with an error"),
    ("PAGE", "a page table entry was invalid"),
    ("SETTINGS", "the settings contradict each other"),
];

/// The bits of the `ODDITIES` fields, from bit 0 up, each with what it says.
pub const ODDITIES: &[(&str, &str)] = &[
    ("NOT_INTERLACED", "the signal had one kind of field only"),
    ("FIELD_LENGTH", "a field was a few lines long or short"),
    ("LINE_TIMING", "a line came early or late"),
    ("DROPOUT", "sync pulses were missing"),
];

/// The bits of the `WRONG_ENDS` fields, likewise. The drivers give them as faults, after [`FAULTS`].
pub const WRONG_ENDS: &[(&str, &str)] = &[
    ("EARLY_LINE_END", "TLAST came early"),
    ("LATE_LINE_END", "TLAST came late"),
    ("EARLY_FRAME_END", "the next TUSER came early"),
    ("LATE_FRAME_END", "the next TUSER came late"),
];
