//! The BT.656 decoder.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{PinTiming, RepairKind, SourceEvents, SourcePart, SourceSlot, Video};

const TIMINGS: &[PinTiming] = &[PinTiming::guessed(&["dec_data", "dec_lock"])];

/// It needs no register but the raster's.
pub fn part(name: &'static str) -> SourcePart {
    SourcePart {
        standard_rasters: true,
        television: true,
        lines: RepairKind::BufferedPairs,
        timings: TIMINGS,
        ..SourcePart::new(name, || Box::<Bt656Source>::default(), Video::STANDARD)
    }
}

/// For a decoder whose lock only I2C tells.
pub fn without_lock_pin(name: &'static str) -> SourcePart {
    const TIMINGS: &[PinTiming] = &[PinTiming::guessed(&["dec_data"])];
    let logic = || -> Box<dyn Block> {
        let mut source = Box::<Bt656Source>::default();
        source.pins.dec_lock.tie_high();
        source
    };
    SourcePart {
        timings: TIMINGS,
        logic,
        ..part(name)
    }
}

/// Finds `FF 00 00 XY` and corrects one wrong bit in XY. `code` comes a clock after XY.
#[derive(LogicBlock, Default)]
struct CodeReader {
    clock: Signal<In, Clock>,
    data: Signal<In, Bits<8>>,
    /// `data` is 00 or FF, which picture data never is.
    reserved: Signal<Out, Bit>,
    code: Signal<Out, Code>,
    /// How much of the preamble has been seen, one bit a byte.
    preamble: Reg<Bits<3>>,
    /// Protection bits against those of the received F, V and H.
    syndrome: Signal<Local, Bits<4>>,
    decoded: Reg<Code>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Code {
    good: Bit,
    corrupt: Bit,
    f: Bit,
    v: Bit,
    h: Bit,
}

impl Logic for CodeReader {
    #[hdl_gen]
    fn update(&mut self) {
        self.reserved.next = self.data.val().all() | !self.data.val().any();
        self.preamble.d.next = bits_as::<3>(self.data.val().all());
        if !self.data.val().any() {
            self.preamble.d.next = self.preamble.q.val() << 1;
        }

        self.syndrome.next = bits_as::<4>((self.data.val() & 0b0111_0001).xor())
            | (bits_as::<4>((self.data.val() & 0b0110_0010).xor()) << 1)
            | (bits_as::<4>((self.data.val() & 0b0101_0100).xor()) << 2)
            | (bits_as::<4>((self.data.val() & 0b0011_1000).xor()) << 3);
        self.decoded.d.next.good = false;
        self.decoded.d.next.corrupt = false;
        if self.preamble.q.val().get_bit(2) {
            self.decoded.d.next.f = self.data.val().get_bit(6) ^ (self.syndrome.val() == 0b0111);
            self.decoded.d.next.v = self.data.val().get_bit(5) ^ (self.syndrome.val() == 0b1011);
            self.decoded.d.next.h = self.data.val().get_bit(4) ^ (self.syndrome.val() == 0b1101);
            // One wrong bit leaves an odd syndrome other than 1110. A low bit 7 is one already.
            if !self.syndrome.val().any()
                | (self.data.val().get_bit(7)
                    & self.syndrome.val().xor()
                    & (self.syndrome.val() != 0b1110))
            {
                self.decoded.d.next.good = true;
            } else {
                self.decoded.d.next.corrupt = true;
            }
        }
        self.code.next = self.decoded.q.val();
    }
}

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// LLC, 27 MHz.
    dec_clock: Signal<In, Clock>,
    /// BT.656.
    dec_data: Signal<In, Bits<8>>,
    /// The decoder's lock output. Without it, the raster that a decoder makes up would pass.
    dec_lock: OptionalInput,
}

/// Turns BT.656 bytes into pixels, each with its pair's chroma.
///
/// A picture line must be SAV, exactly the expected bytes with no 00 or FF among them, and EAV.
/// A field's picture begins when V is low. With `lines_525` it also waits for line 23 or 286,
/// counted from F's change or V's rise, whichever came later. Each line of vertical blanking
/// comes as a black one, for the framer to pad a field with.
#[derive(LogicBlock, Default)]
pub struct Bt656Source {
    pub pins: Pins,
    slot: SourceSlot,

    clock: Signal<Local, Clock>,

    lock: Synchronizer<Bit>,
    codes: CodeReader,
    /// The pins, then the same one and two clocks later.
    delayed: Reg<Bits<24>>,
    /// The byte now at `delayed[15:8]` was 00 or FF.
    was_reserved: Reg<Bit>,
    /// Follows the end of a line's bytes, to where its EAV must be.
    eav_due: Reg<Bits<4>>,
    in_line: Reg<Bit>,
    /// Index of the byte at `delayed[15:8]`.
    index: Reg<Bits<11>>,
    blanking: Reg<Bit>,
    /// Blanking has been seen, so the next picture line is a field's first.
    expecting: Reg<Bit>,
    in_picture: Reg<Bit>,
    lines_to_wait: Reg<Bits<5>>,
    first_line: Reg<Bit>,
    out: Reg<Pixel>,
    out_marks: Reg<Marks>,
    out_events: Reg<SourceEvents>,
    /// V was still high on the line before the picture, as it is where it spans just 480 lines.
    tight: Reg<Bit>,
}

impl Logic for Bt656Source {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module bt656_source");
        self.clock.next = self.pins.dec_clock.val();
        self.slot.clock.next = self.clock.val();
        dff_setup!(
            self,
            clock,
            delayed,
            was_reserved,
            eav_due,
            in_line,
            index,
            blanking,
            expecting
        );
        dff_setup!(
            self,
            clock,
            in_picture,
            lines_to_wait,
            first_line,
            tight,
            out,
            out_marks,
            out_events
        );
        clock!(self, clock, lock, codes);
        self.lock.d.next = self.pins.dec_lock.val();
        self.delayed.d.next = (self.delayed.q.val() << 8) | bits_as::<24>(self.pins.dec_data.val());
        self.codes.data.next = self.delayed.q.val().get_bits::<8>(0);
        self.was_reserved.d.next = self.codes.reserved.val();

        self.out_events.d.next.field_begin = false;
        self.out_events.d.next.field_end = false;
        self.out_events.d.next.line = false;
        self.out_events.d.next.no_signal = !self.lock.q.val();
        self.out_events.d.next.bad_code = self.codes.code.val().corrupt;
        self.out_events.d.next.bad_line = self.in_picture.q.val()
            & ((self.in_line.q.val() & self.was_reserved.q.val())
                | (self.eav_due.q.val().get_bit(3)
                    & !self.codes.code.val().corrupt
                    & !(self.codes.code.val().good & self.codes.code.val().h)));

        // Bytes run Cb Y Cr Y. Each pixel leaves on the clock of its Y.
        self.eav_due.d.next = self.eav_due.q.val() << 1;
        self.out_marks.d.next.valid = self.in_line.q.val() & self.index.q.val().get_bit(0);
        self.index.d.next = 0.into();
        if self.in_line.q.val() {
            self.index.d.next = self.index.q.val() + 1;
            if self.index.q.val().get_bit(0) {
                self.out.d.next.y_r = self.delayed.q.val().get_bits::<8>(8);
                if !self.index.q.val().get_bit(1) {
                    self.out.d.next.cb_g = self.delayed.q.val().get_bits::<8>(16);
                    self.out.d.next.cr_b = self.delayed.q.val().get_bits::<8>(0);
                }
                if !self.in_picture.q.val() {
                    self.out.d.next.y_r = 16.into();
                    self.out.d.next.cb_g = 128.into();
                    self.out.d.next.cr_b = 128.into();
                }
                self.out_marks.d.next.line_start = self.index.q.val() == 1;
                self.out_marks.d.next.frame_start =
                    self.first_line.q.val() & self.in_picture.q.val();
                self.first_line.d.next = false;
                self.out_marks.d.next.line_end = false;
                if self.index.q.val().get_bits::<10>(1)
                    == bits_as::<10>(self.slot.expected.val().last_pixel)
                {
                    self.out_marks.d.next.line_end = true;
                    self.in_line.d.next = false;
                    self.eav_due.d.next = 1.into();
                }
            }
        }

        if self.codes.code.val().good {
            self.in_line.d.next =
                !self.codes.code.val().h & (self.in_picture.q.val() | self.expecting.q.val());
            self.index.d.next = 0.into();
        }
        if self.codes.code.val().good & self.codes.code.val().h {
            self.out_events.d.next.line = true;
            self.out_marks.d.next.field = self.codes.code.val().f;
            self.blanking.d.next = self.codes.code.val().v;
            if self.lines_to_wait.q.val().any() {
                self.lines_to_wait.d.next = self.lines_to_wait.q.val() - 1;
            }
            if self.codes.code.val().v {
                self.out_events.d.next.field_end = self.in_picture.q.val();
                self.in_picture.d.next = false;
                self.expecting.d.next = true;
                if (self.codes.code.val().f != self.out_marks.q.val().field)
                    | (!self.expecting.q.val() & !self.in_picture.q.val())
                {
                    // Lines 4 and 266 are 19 and 20 before the picture.
                    self.lines_to_wait.d.next = bits_as::<5>(self.codes.code.val().f) | 18;
                } else if !self.blanking.q.val() {
                    // Lines 1 and 264 are 22 before it.
                    self.lines_to_wait.d.next = 21.into();
                }
            } else if self.expecting.q.val()
                & !(self.slot.expected.val().lines_525 & self.lines_to_wait.q.val().any())
            {
                self.expecting.d.next = false;
                self.in_picture.d.next = true;
                self.first_line.d.next = true;
                self.tight.d.next = self.blanking.q.val();
                self.out_events.d.next.field_begin = true;
            } else if self.in_picture.q.val()
                & (self.codes.code.val().f != self.out_marks.q.val().field)
            {
                self.out_events.d.next.bad_code = true;
                // A false code may have begun this field, and no frame is there yet to be marked.
                self.first_line.d.next = false;
            }
        }
        if self.slot.reset.val() | !self.lock.q.val() {
            self.in_line.d.next = false;
            self.in_picture.d.next = false;
            self.expecting.d.next = false;
        }
        self.slot.pixel.next = self.out.q.val();
        self.slot.marks.next = self.out_marks.q.val();
        self.slot.events.next = self.out_events.q.val();
        self.slot.events.next.ends_at_262 = self.tight.q.val();
    }
}
