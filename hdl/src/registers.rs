//! The register file, made from the register map.
#![allow(non_snake_case)]

use crate::{Design, Memory};
use lartvio_dma_master::RegisterAccess;
use lartvio_primitives::prelude::*;
use lartvio_regmap::{field, with_registers, Access, Bank, Field, REGISTERS};

/// The bits of a field that `design` has a use for. The rest read as zero and cost nothing.
fn bits_built(design: &Design, bank: Bank, f: &Field) -> u32 {
    let lart = design.memory == Memory::Lart;
    let highest_format = design.formats.iter().map(|f| f.code()).max().unwrap_or(0);
    match *f {
        _ if !design.display && matches!(bank, Bank::DisplayJob | Bank::DisplayAsleep) => 0,
        _ if !design.display
            && (f.name.starts_with("DISPLAY") || f.name.starts_with("ENCODER")) =>
        {
            0
        }
        _ if f.name.contains("TABLE") || f.name.ends_with("PAGED") => 0,
        field::SLOW_CLOCK_KEY if !lart => 0,
        field::CROP_LEFT | field::CROP_TOP | field::SCALE_WIDTH | field::SCALE_REMAINDER
            if !design.any_size =>
        {
            0
        }
        field::SCALE_WHOLE if !design.any_size => f.put(1),
        field::CAPTURE_FORMAT | field::DISPLAY_FORMAT => {
            f.put((highest_format + 1).next_power_of_two() - 1)
        }
        _ if f.width == 30 => f.mask() & (u32::MAX >> (32 - design.address_bits())),
        _ => f.mask(),
    }
}

macro_rules! register_file {
    ($($register:ident $index:tt $bank:tt $about:tt {
        $(rw $rw:ident $rw_shift:tt $rw_width:tt $rw_about:tt)*
        $(ro $ro:ident $ro_shift:tt $ro_width:tt $ro_about:tt)*
        $(strobe $st:ident $st_shift:tt $st_width:tt $st_about:tt)*
    })*) => {
        /// One port a field. A strobe is high on the clock after its write.
        #[derive(LogicBlock, Default)]
        pub struct RegisterFile {
            pub clock: Signal<In, Clock>,
            /// Clears the general bank.
            pub reset: Signal<In, Bit>,
            /// One bit a [`Bank`]: ignore writes to it.
            pub locked: Signal<In, Bits<4>>,
            pub access: Signal<In, RegisterAccess>,
            pub read_data: Signal<Out, Bits<32>>,
            $(
                $(pub $rw: Signal<Out, Bits<$rw_width>>,)*
                $(pub $ro: Signal<In, Bits<$ro_width>>,)*
                $(pub $st: Signal<Out, Bits<$st_width>>,)*
                $register: Reg<Bits<32>>,
            )*
            /// By word index: the bits that are stored, and those with the strobes.
            stored: Vec<Param<Bits<32>>>,
            written: Vec<Param<Bits<32>>>,
            selected: Reg<Bits<64>>,
            /// `access.write`, by bank, unless locked.
            writing: Reg<Bits<4>>,
            /// The read multiplexer is two clocks deep: within each bank, then across them.
            gathered: [Signal<Local, Bits<32>>; 4],
            banks: [Reg<Bits<32>>; 4],
            answer: Reg<Bits<32>>,
        }

        impl Logic for RegisterFile {
            #[hdl_gen]
            fn update(&mut self) {
                dff_setup!(self, clock, selected, writing, answer $(, $register)*);
                self.writing.d.next = 0.into();
                if self.access.val().write {
                    self.writing.d.next = !self.locked.val();
                }
                for bank in 0..4 {
                    self.banks[bank].clock.next = self.clock.val();
                    self.gathered[bank].next = 0.into();
                }
                $(
                    $(self.$rw.next = self.$register.q.val().get_bits::<$rw_width>($rw_shift);)*
                    $(self.$st.next = self.$register.q.val().get_bits::<$st_width>($st_shift);)*
                    if self.stored[$index].val() != self.written[$index].val() {
                        self.$register.d.next = 0.into();
                    }
                    if self.selected.q.val().get_bit($index) {
                        self.gathered[$bank].next = self.gathered[$bank].val()
                            | (self.$register.q.val() & self.stored[$index].val())
                            $(| (bits_as::<32>(self.$ro.val()) << $ro_shift))*;
                    }
                )*
                if self.writing.q.val().any() {
                    $(if self.writing.q.val().get_bit($bank) & self.selected.q.val().get_bit($index) {
                        self.$register.d.next = self.access.val().data & self.written[$index].val();
                    })*
                }
                if self.reset.val() {
                    $(if bits::<2>($bank) == 0 {
                        self.$register.d.next = 0.into();
                    })*
                }
                if self.access.val().active {
                    self.selected.d.next = bits::<64>(1) << self.access.val().index;
                    for bank in 0..4 {
                        self.banks[bank].d.next = self.gathered[bank].val();
                    }
                    self.answer.d.next = self.banks[0].q.val() | self.banks[1].q.val() | self.banks[2].q.val() | self.banks[3].q.val();
                }
                self.read_data.next = self.answer.q.val();
            }
        }
    };
}

with_registers!(register_file);

impl RegisterFile {
    pub fn new(design: &Design) -> Self {
        let mut file = Self {
            stored: vec![Param::default(); 64],
            written: vec![Param::default(); 64],
            ..Default::default()
        };
        for register in REGISTERS {
            let built = register
                .fields
                .iter()
                .map(|f| bits_built(design, register.bank, f));
            let built = built.fold(0, |all, bits| all | bits);
            let stored = built & register.mask(Access::ReadWrite);
            let index = register.offset as usize / 4;
            file.stored[index] = param(stored);
            file.written[index] = param(stored | built & register.mask(Access::Strobe));
        }
        file
    }
}
