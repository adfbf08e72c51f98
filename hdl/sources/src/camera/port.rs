//! The 8-bit camera port (Zikmund 2009).

use super::studio_range::StudioRange;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{SourceEvents, SourceSlot};

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// The camera's own. The others are sampled as it rises.
    cam_pclk: Signal<In, Clock>,
    cam_data: Signal<In, Bits<8>>,
    cam_href: Signal<In, Bit>,
    cam_vsync: Signal<In, Bit>,
}

register_fields! { Regs: reads SOURCE_RAW, SOURCE_RGB565, HREF_LOW, VSYNC_LOW; shows; }

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Settings {
    raw: Bit,
    rgb565: Bit,
    href_low: Bit,
    vsync_low: Bit,
}

/// A source for progressive frames of two bytes a pixel: Y U Y V, RGB565 with
/// its high byte first, or raw bytes, of which each two pass as one pixel.
///
/// The camera's YUV has the full range, and leaves in the studio range.
///
/// HREF must last exactly a line's bytes. A frame is judged at the next VSYNC.
#[derive(LogicBlock, Default)]
pub struct CameraSource {
    pub pins: Pins,
    regs: Regs,
    slot: SourceSlot,

    clock: Signal<Local, Clock>,
    settings: ConfigLatch<Settings>,
    /// The pins, and the same up to three clocks later. A pixel is made from the oldest byte on.
    bytes: Reg<Bits<32>>,
    href_pin: Reg<Bit>,
    vsync_pin: Reg<Bit>,
    /// VSYNC is believed only when two samples agree, so that a glitch begins no frame.
    vsync_before: Reg<Bit>,
    /// Active high. `href[2]` goes with the oldest byte.
    href: Reg<Bits<4>>,
    vsync: Reg<Bits<2>>,
    index: Reg<Bits<11>>,
    ends_line: Signal<Local, Bit>,
    /// The line has had all its pixels.
    line_full: Reg<Bit>,
    in_frame: Reg<Bit>,
    first_pixel: Reg<Bit>,
    /// Beats of 32 clocks, and those since either pulse; the top bit is the alarm.
    beat: Reg<Bits<6>>,
    silence: Reg<Bits<16>>,
    first: Signal<Local, Bits<8>>,
    second: Signal<Local, Bits<8>>,
    range: StudioRange,
    out: Reg<Pixel>,
    out_marks: Reg<Marks>,
    out_events: Reg<SourceEvents>,
}

impl Logic for CameraSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module camera_source");
        self.clock.next = self.pins.cam_pclk.val();
        self.slot.clock.next = self.clock.val();
        dff_setup!(
            self,
            clock,
            bytes,
            href_pin,
            vsync_pin,
            href,
            vsync,
            index,
            line_full,
            in_frame,
            first_pixel,
            beat,
            silence
        );
        dff_setup!(self, clock, vsync_before, out, out_marks, out_events);
        clock!(self, clock, settings);
        self.settings.load.next = self.slot.load.val();
        self.settings.d.next.raw = self.regs.SOURCE_RAW.val();
        self.settings.d.next.rgb565 = self.regs.SOURCE_RGB565.val();
        self.settings.d.next.href_low = self.regs.HREF_LOW.val();
        self.settings.d.next.vsync_low = self.regs.VSYNC_LOW.val();

        self.bytes.d.next = (self.bytes.q.val() << 8) | bits_as::<32>(self.pins.cam_data.val());
        self.href_pin.d.next = self.pins.cam_href.val();
        self.vsync_pin.d.next = self.pins.cam_vsync.val();
        self.href.d.next = (self.href.q.val() << 1)
            | bits_as::<4>(self.href_pin.q.val() ^ self.settings.q.val().href_low);
        self.vsync_before.d.next = self.vsync_pin.q.val();
        self.vsync.d.next = (self.vsync.q.val() << 1) | (self.vsync.q.val() & 1);
        if self.vsync_pin.q.val() == self.vsync_before.q.val() {
            self.vsync.d.next = (self.vsync.q.val() << 1)
                | bits_as::<2>(self.vsync_pin.q.val() ^ self.settings.q.val().vsync_low);
        }

        self.first.next = self.bytes.q.val().get_bits::<8>(24);
        self.second.next = self.bytes.q.val().get_bits::<8>(16);
        self.range.full.next.y_r = self.first.val();
        self.range.full.next.cb_g = self.second.val();
        self.range.full.next.cr_b = self.bytes.q.val().get_bits::<8>(0);
        self.ends_line.next = self.index.q.val().get_bits::<10>(1)
            == bits_as::<10>(self.slot.expected.val().last_pixel);
        self.out_marks.d.next.valid = false;
        self.out_events.d.next.bad_line = false;
        if !self.href.q.val().get_bit(2) {
            self.index.d.next = 0.into();
            self.line_full.d.next = false;
            self.out_events.d.next.bad_line =
                self.href.q.val().get_bit(3) & !self.line_full.q.val();
        } else if self.line_full.q.val() {
            self.out_events.d.next.bad_line = true;
        } else {
            self.index.d.next = self.index.q.val() + 1;
            self.line_full.d.next = self.ends_line.val() & self.index.q.val().get_bit(0);
            if !self.index.q.val().get_bit(0) {
                self.first_pixel.d.next = false;
                self.out_marks.d.next.valid = self.in_frame.q.val();
                self.out_marks.d.next.frame_start = self.first_pixel.q.val();
                self.out_marks.d.next.line_start = !self.index.q.val().any();
                self.out_marks.d.next.line_end = self.ends_line.val();
                if self.settings.q.val().raw {
                    self.out.d.next.y_r = self.second.val();
                    self.out.d.next.cb_g = self.first.val();
                } else if self.settings.q.val().rgb565 {
                    self.out.d.next.y_r = (self.first.val() & 0xF8) | (self.first.val() >> 5);
                    self.out.d.next.cb_g = (self.first.val() << 5)
                        | ((self.second.val() >> 3) & 0x1C)
                        | ((self.first.val() >> 1) & 3);
                    self.out.d.next.cr_b =
                        (self.second.val() << 3) | ((self.second.val() >> 2) & 7);
                } else {
                    self.out.d.next.y_r = self.range.studio.val().y_r;
                    if !self.index.q.val().get_bit(1) {
                        self.out.d.next.cb_g = self.range.studio.val().cb_g;
                        self.out.d.next.cr_b = self.range.studio.val().cr_b;
                    }
                }
            }
        }

        // The frame ends as VSYNC begins, and the next begins as VSYNC ends.
        self.out_events.d.next.field_end = (self.vsync.q.val() == 0b01) & self.in_frame.q.val();
        self.out_events.d.next.field_begin = self.vsync.q.val() == 0b10;
        if self.vsync.q.val() == 0b10 {
            self.in_frame.d.next = true;
            self.first_pixel.d.next = true;
        }
        if self.slot.reset.val() | self.vsync.q.val().get_bit(0) {
            self.in_frame.d.next = false;
        }

        // Small frames leave up to 540 idle lines, so the watchdog is fed by the clock, and we
        // keep a longer watch of our own.
        self.silence.d.next = self.silence.q.val()
            + (self.out_events.q.val().line & !self.silence.q.val().get_bit(15));
        if self.href.q.val().get_bit(0) | (self.vsync.q.val() == 0b10) {
            self.silence.d.next = 0.into();
        }
        if self.slot.reset.val() {
            self.silence.d.next = 0x8000.into();
        }
        self.beat.d.next = (self.beat.q.val() & 0x1F) + 1;
        self.out_events.d.next.line = self.beat.q.val().get_bit(5);
        self.out_events.d.next.no_signal = self.silence.q.val().get_bit(15);
        self.slot.pixel.next = self.out.q.val();
        self.slot.marks.next = self.out_marks.q.val();
        self.slot.events.next = self.out_events.q.val();
        self.slot.events.next.black_is_zero =
            self.settings.q.val().raw | self.settings.q.val().rgb565;
    }
}
