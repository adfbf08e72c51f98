//! The register file, made from the register map.
#![allow(non_snake_case)]

use crate::job_bits::JobBits;
use crate::{storage, Design};
use lartvio_dma_master::RegisterAccess;
use lartvio_primitives::documented::*;
use lartvio_regmap::{with_registers, Access, Bank, Field, REGISTERS};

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
            /// Clears the others.
            pub reset_pin: Signal<In, Bit>,
            /// One bit a [`Bank`]: ignore writes to it.
            pub locked: Signal<In, Bits<4>>,
            pub access: Signal<In, RegisterAccess>,
            pub read_data: Signal<Out, Bits<32>>,
            $(
                $(#[doc = $rw_about] pub $rw: Signal<Out, Bits<$rw_width>>,)*
                $(#[doc = $ro_about] pub $ro: Signal<In, Bits<$ro_width>>,)*
                $(#[doc = $st_about] pub $st: Signal<Out, Bits<$st_width>>,)*
                #[doc = $about]
                $register: Reg<Bits<32>>,
            )*
            /// By word index: the bits that are stored, and those with the strobes.
            stored: Vec<Param<Bits<32>>>,
            written: Vec<Param<Bits<32>>>,
            inverted: Vec<Param<Bits<32>>>,
            /// The read-only bits that some block shows.
            shown: Vec<Param<Bits<32>>>,
            /// What the design says of itself.
            constant: Vec<Param<Bits<32>>>,
            lean: Param<Bit>,
            selected: Reg<Bits<64>>,
            /// The same by the index's high and low three bits. The job registers share these, and need no bit each.
            octet: Reg<Bits<8>>,
            in_octet: Reg<Bits<8>>,
            /// `access.write`, by bank, unless locked.
            writing: Reg<Bits<4>>,
            /// Jobs are read back from a copy in RAM, which saves a multiplexer of 400 inputs.
            copy: Ram,
            /// By word index: written since the reset pin, which cannot clear a RAM.
            in_copy: Vec<Reg<Bit>>,
            is_job: Param<Bits<4>>,
            job_bits: JobBits,
            /// The selected job register's stored bits, and whether the copy has it. Apart, they are a LUT shallower.
            copied_bits: Reg<Bits<32>>,
            is_in_copy: Reg<Bit>,
            any_in_copy: Signal<Local, Bit>,
            /// What the other registers read as.
            gathered: Reg<Bits<32>>,
            /// One register's share of that: nothing, unless it is selected.
            share: Signal<Local, Bits<32>>,
            any_gathered: Signal<Local, Bits<32>>,
            copying: Reg<Bit>,
        }

        impl Logic for RegisterFile {
            #[hdl_gen]
            fn update(&mut self) {
                dff_setup!(self, clock, selected, octet, in_octet, writing, copied_bits, is_in_copy, gathered, copying $(, $register)*);
                for n in 0..64 {
                    self.in_copy[n].clock.next = self.clock.val();
                }
                self.writing.d.next = 0.into();
                if self.access.val().write {
                    self.writing.d.next = !self.locked.val();
                }
                self.job_bits.index.next = self.access.val().index;
                self.any_in_copy.next = false;
                self.any_gathered.next = 0.into();
                $(
                    $(self.$rw.next = (self.$register.q.val() ^ self.inverted[$index].val()).get_bits::<$rw_width>($rw_shift);)*
                    $(self.$st.next = self.$register.q.val().get_bits::<$st_width>($st_shift);)*
                    if self.stored[$index].val() != self.written[$index].val() {
                        self.$register.d.next = 0.into();
                    }
                    // The ORs stand outside the tests: synthesis balances a row of ORs, but not one of multiplexers.
                    self.share.next = 0.into();
                    if self.is_job.val().get_bit($bank) {
                        if self.stored[$index].val() != 0 {
                            self.any_in_copy.next = self.any_in_copy.val()
                                | (self.octet.q.val().get_bit($index >> 3) & self.in_octet.q.val().get_bit($index & 7) & self.in_copy[$index].q.val());
                        }
                    } else {
                        if self.selected.q.val().get_bit($index) {
                            self.share.next = (self.$register.q.val() & self.stored[$index].val()) | self.constant[$index].val()
                                $(| ((bits_as::<32>(self.$ro.val()) << $ro_shift) & self.shown[$index].val()))*;
                        }
                        self.any_gathered.next = self.any_gathered.val() | self.share.val();
                    }
                )*
                if self.writing.q.val().any() {
                    $(if self.is_job.val().get_bit($bank) {
                        if self.writing.q.val().get_bit($bank) & self.octet.q.val().get_bit($index >> 3) & self.in_octet.q.val().get_bit($index & 7) {
                            self.$register.d.next = (self.access.val().data ^ self.inverted[$index].val()) & self.written[$index].val();
                            self.in_copy[$index].d.next = true;
                        }
                    } else if self.writing.q.val().get_bit($bank) & self.selected.q.val().get_bit($index) {
                        self.$register.d.next = self.access.val().data & self.written[$index].val();
                    })*
                }
                if self.reset.val() {
                    $(if bits::<2>($bank) == 0 {
                        self.$register.d.next = 0.into();
                    })*
                }
                if self.reset_pin.val() {
                    $(if bits::<2>($bank) != 0 {
                        self.$register.d.next = 0.into();
                    })*
                    $(if self.is_job.val().get_bit($bank) {
                        self.in_copy[$index].d.next = false;
                    })*
                }
                if self.access.val().active {
                    self.octet.d.next = bits::<8>(1) << self.access.val().index.get_bits::<3>(3);
                    self.in_octet.d.next = bits::<8>(1) << self.access.val().index.get_bits::<3>(0);
                    self.selected.d.next = bits::<64>(1) << self.access.val().index;
                    self.copied_bits.d.next = self.job_bits.stored.val();
                    self.is_in_copy.d.next = self.any_in_copy.val();
                    self.gathered.d.next = self.any_gathered.val();
                }

                // Capture's job lies below index 32, and the display's from there up.
                self.copying.d.next = self.access.val().write & !self.locked.val().get_bit(1);
                if self.access.val().index.get_bit(5) {
                    self.copying.d.next = self.access.val().write & !self.locked.val().get_bit(2);
                }
                self.copy.w_clock.next = self.clock.val();
                self.copy.w_enable.next = self.copying.q.val();
                self.copy.w_address.next = bits_as::<12>(self.access.val().index);
                self.copy.w_data.next = self.access.val().data;
                self.copy.r_clock.next = self.clock.val();
                self.copy.r_address.next = bits_as::<12>(self.access.val().index);
                self.read_data.next = self.gathered.q.val();
                if self.is_in_copy.q.val() {
                    self.read_data.next = self.gathered.q.val() | (self.copy.r_data.val() & self.copied_bits.q.val());
                }
                if self.lean.val() {
                    // The static bank samples this once, into a register of its own.
                    self.read_data.next = self.any_gathered.val();
                }
            }
        }
    };
}

with_registers!(register_file);

impl RegisterFile {
    /// It builds only the fields that some block reads or shows.
    pub fn new(design: &Design, is_used: impl Fn(&Field) -> bool) -> Self {
        let mut file = Self {
            stored: vec![Param::default(); 64],
            written: vec![Param::default(); 64],
            inverted: vec![Param::default(); 64],
            shown: vec![Param::default(); 64],
            constant: vec![Param::default(); 64],
            lean: Param::new(design.lean),
            in_copy: (0..64).map(|_| Reg::default()).collect(),
            copy: Ram::new(6),
            is_job: param(1_u8 << Bank::CaptureJob as u8 | 1 << Bank::DisplayJob as u8),
            ..Default::default()
        };
        let mut job_bits = [None; 64];
        for register in REGISTERS {
            // A read-only field may share its bits with a strobe.
            let (mut built, mut inverted) = ([0; 2], 0);
            for f in register.fields.iter().filter(|f| is_used(f)) {
                built[usize::from(f.access == Access::ReadOnly)] |= storage::bits_built(design, f);
                inverted |= storage::bits_inverted(design, f);
            }
            let [built, shown] = built;
            let stored = built & register.mask(Access::ReadWrite);
            let index = register.offset as usize / 4;
            file.constant[index] = param(design.constant_register(register.offset));
            file.stored[index] = param(stored);
            let is_job = matches!(register.bank, Bank::CaptureJob | Bank::DisplayJob);
            job_bits[index] = is_job.then_some(stored);
            file.shown[index] = param(shown);
            file.inverted[index] = param(inverted);
            file.written[index] = param(stored | built & register.mask(Access::Strobe));
        }
        file.job_bits = JobBits::new(job_bits);
        file
    }
}
