//! The file of the further registers.
#![allow(non_snake_case)]

use crate::{storage, Design};
use lartvio_dma_master::RegisterAccess;
use lartvio_primitives::documented::*;
use lartvio_regmap::{offset, with_further_registers, Field, FURTHER_REGISTERS};

/// The ports by which the root knows it. An empty slot must not ask for its fields.
#[derive(LogicBlock, Default)]
pub struct AnyFurtherFile {
    pub clock: Signal<In, Clock>,
    pub reset_pin: Signal<In, Bit>,
    pub locked: Signal<In, Bits<4>>,
    pub access: Signal<In, RegisterAccess>,
}

impl Logic for AnyFurtherFile {
    fn update(&mut self) {}
}

register_fields! { Fields: reads FURTHER_INDEX; shows; }

macro_rules! further_file {
    ($($register:ident $index:tt $bank:tt $about:tt {
        $(rw $rw:ident $shift:tt $width:tt $rw_about:tt)*
    })*) => {
        /// One port a field. A write to `FURTHER` goes to the register that `FURTHER_INDEX` chooses.
        #[derive(LogicBlock, Default)]
        pub struct FurtherFile {
            fields: Fields,
            clock: Signal<In, Clock>,
            reset_pin: Signal<In, Bit>,
            /// One bit a bank: ignore writes to it.
            locked: Signal<In, Bits<4>>,
            access: Signal<In, RegisterAccess>,
            $(
                $(#[doc = $rw_about] $rw: Signal<Out, Bits<$width>>,)*
                #[doc = $about]
                $register: Reg<Bits<32>>,
            )*
            /// By word index: the bits that are stored.
            stored: Vec<Param<Bits<32>>>,
            own_index: Param<Bits<6>>,
            selected: Reg<Bits<64>>,
            /// By bank, unless locked.
            writing: Reg<Bits<4>>,
        }

        impl Logic for FurtherFile {
            #[hdl_gen]
            fn update(&mut self) {
                dff_setup!(self, clock, selected, writing $(, $register)*);
                self.selected.d.next = bits::<64>(1) << self.fields.FURTHER_INDEX.val();
                self.writing.d.next = 0.into();
                if self.access.val().write & (self.access.val().index == self.own_index.val()) {
                    self.writing.d.next = !self.locked.val();
                }
                $(
                    $(self.$rw.next = self.$register.q.val().get_bits::<$width>($shift);)*
                    if self.writing.q.val().get_bit($bank) & self.selected.q.val().get_bit($index & 63) {
                        self.$register.d.next = self.access.val().data & self.stored[$index].val();
                    }
                    if self.reset_pin.val() {
                        self.$register.d.next = 0.into();
                    }
                )*
            }
        }
    };
}

with_further_registers!(further_file);

/// With only the fields that some block reads; and none at all, if none does.
pub fn file(design: &Design, is_used: impl Fn(&Field) -> bool) -> Slot<AnyFurtherFile> {
    let mut file = FurtherFile {
        stored: vec![Param::default(); 128],
        own_index: param(offset::FURTHER / 4),
        ..Default::default()
    };
    let mut is_wanted = false;
    for register in FURTHER_REGISTERS {
        let used = register.fields.iter().filter(|f| is_used(f));
        let bits: u32 = used.map(|f| storage::bits_built(design, f)).sum();
        file.stored[register.offset as usize / 4] = param(bits);
        is_wanted |= bits != 0;
    }
    Slot::optional(is_wanted, file)
}
