//! The encoder's raster in a design without memory.

use crate::raster::{Beam, Landmarks, RasterSettings, PIN_DELAY};
use lartvio_primitives::gates::LockPort;
use lartvio_primitives::prelude::*;
use lartvio_regmap::Standard;

/// A master with the ports of [`Raster`](crate::raster::Raster), whose fields a frame lock begins.
///
/// The front gate lies one line more before the picture than a top field's F does. A bottom field's F changes there.
#[derive(LogicBlock, Default)]
pub struct LockedRaster {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    settings: Signal<In, RasterSettings>,
    hsync_n: Signal<In, Bit>,
    vsync_n: Signal<In, Bit>,
    beam: Signal<Out, Beam>,
    fetching: Signal<Out, Bit>,
    adrift: Signal<Out, Bit>,
    standards: [Param<Landmarks>; 3],
    sav_tick: Param<Bits<11>>,
    at: Reg<Landmarks>,
    lock: LockPort,
    now: Reg<Beam>,
    /// As [`Landmarks`] count them. It stands still at a gate.
    line: Reg<Bits<9>>,
    /// From the front gate to the picture.
    is_leading: Reg<Bit>,
    is_past_picture: Signal<Local, Bit>,
    at_front: Reg<Bit>,
    at_back: Reg<Bit>,
    coming_field: Reg<Bit>,
}

impl LockedRaster {
    pub fn new() -> Self {
        Self {
            standards: [0, 1, 2].map(|code| Param::new(Standard::ALL[code].into())),
            sav_tick: param(PIN_DELAY - 10),
            lock: LockPort::new(),
            ..Default::default()
        }
    }
}

impl Logic for LockedRaster {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module locked_raster");
        match self.settings.val().standard.index() {
            1 => self.at.d.next = self.standards[1].val(),
            2 => self.at.d.next = self.standards[2].val(),
            _ => self.at.d.next = self.standards[0].val(),
        }
        self.now.d.next.tick = self.now.q.val().tick + 1;
        if self.now.q.val().tick == self.at.q.val().last_tick {
            self.now.d.next.tick = 0.into();
            self.now.d.next.active = self.now.q.val().picture_line;
        }
        if self.now.q.val().tick == self.at.q.val().last_active {
            self.now.d.next.active = false;
        }
        self.now.d.next.sav = self.now.q.val().tick == self.sav_tick.val();
        self.now.d.next.eav = self.now.q.val().tick == self.at.q.val().before_eav;

        self.is_past_picture.next = self.line.q.val() == self.at.q.val().last_picture;
        // Line 263 of 525 has V low too.
        self.at_front.d.next = self.is_past_picture.val()
            & !(self.now.q.val().picture_line
                & self.at.q.val().extra_line
                & !self.now.q.val().field);
        self.at_back.d.next = self.is_leading.q.val() & (self.line.q.val() != 511);
        self.lock.gates.next.row_ends = self.now.q.val().eav;
        self.lock.gates.next.at_front = self.at_front.q.val();
        self.lock.gates.next.at_back = self.at_back.q.val();
        if self.now.q.val().eav {
            self.now.d.next.row = self.now.q.val().row + 2;
            if self.at_front.q.val() {
                self.now.d.next.picture_line = false;
                self.now.d.next.vertical_blanking = true;
                if !self.lock.steering.val().hold {
                    self.line.d.next = 511.into();
                    self.is_leading.d.next = true;
                    self.coming_field.d.next = self.lock.steering.val().field;
                    self.now.d.next.field = self.now.q.val().field | self.lock.steering.val().field;
                }
            } else if self.at_back.q.val() & !self.lock.steering.val().hold {
                self.line.d.next = self.at.q.val().before_picture + 1;
                self.is_leading.d.next = false;
                self.now.d.next.picture_line = true;
                self.now.d.next.vertical_blanking = false;
                self.now.d.next.row = bits_as::<10>(self.now.q.val().field);
            } else if self.is_leading.q.val() {
                self.now.d.next.field = self.coming_field.q.val();
                if self.line.q.val() != self.at.q.val().before_v_falls {
                    self.line.d.next = self.line.q.val() + 1;
                } else if self.at.q.val().extra_line {
                    self.now.d.next.vertical_blanking = false;
                }
            } else if self.is_past_picture.val() {
                self.now.d.next.picture_line = false;
            } else {
                self.line.d.next = self.line.q.val() + 1;
            }
        }
        if self.reset.val() {
            self.line.d.next = self.at.q.val().last_picture;
            self.is_leading.d.next = false;
            self.now.d.next.tick = 0.into();
            self.now.d.next.active = false;
            self.now.d.next.picture_line = false;
            self.now.d.next.vertical_blanking = true;
            self.now.d.next.field = true;
        }
        self.beam.next = self.now.q.val();
        self.fetching.next = self.now.q.val().picture_line;
        self.adrift.next = false;
    }
}
