//! Registers and their fields.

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
    /// At any time. `RESET` clears it too.
    General,
    /// Except while `CAPTURE_PENDING` is set.
    CaptureJob,
    /// Except while `DISPLAY_PENDING` is set.
    DisplayJob,
    /// Except while `DISPLAY_AWAKE` is set, or an 8080 panel's shadow is still being written.
    DisplayAsleep,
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
    /// For a part of the user's own, which may declare any fields within its page.
    pub const fn new(
        name: &'static str,
        offset: u32,
        shift: u32,
        width: u32,
        access: Access,
    ) -> Self {
        Self {
            name,
            offset,
            shift,
            width,
            access,
            about: "",
        }
    }

    /// As the block sees it that gives its value.
    pub const fn as_shown(self) -> Self {
        Self {
            access: Access::ReadOnly,
            ..self
        }
    }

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
}

/// One 32-bit register, or a row of them.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    /// Unique in the whole map.
    pub name: &'static str,
    /// Byte offset.
    pub offset: u32,
    /// More than one for a window on RAM.
    pub words: u32,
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
