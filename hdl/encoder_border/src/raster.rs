//! Where the beam is.

use crate::flywheel::Flywheel;
use lartvio_primitives::prelude::*;
use lartvio_primitives::PICTURE_DELAY;
use lartvio_regmap::Standard;

/// Clocks from a pixel's turn in the raster until its first byte is on the pins.
pub const PIN_DELAY: u32 = PICTURE_DELAY as u32 + 5;

/// Must not change out of reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RasterSettings {
    pub standard: Bits<2>,
    /// We are the timing master, and send BT.656 codes.
    pub embedded: Bit,
    /// Signed clocks, for the data sheet's doubt about when the first Cb is taken.
    pub trim: Bits<4>,
}

/// The raster, running ahead of the pins by the pipeline's length.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Beam {
    /// Pixel n has its turn at 2n.
    pub tick: Bits<11>,
    /// `tick` is within a picture line's pixels.
    pub active: Bit,
    /// Line of the woven frame.
    pub row: Bits<10>,
    pub picture_line: Bit,
    /// High for one clock, five before an SAV's or EAV's first byte is on the pins.
    pub sav: Bit,
    pub eav: Bit,
    /// BT.656's F and V.
    pub field: Bit,
    pub vertical_blanking: Bit,
}

/// One standard, as values to compare the counters with.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Landmarks {
    pub last_tick: Bits<11>,
    pub last_active: Bits<11>,
    pub before_eav: Bits<11>,
    /// What `tick` must be once a falling HSYNC has been seen.
    pub after_hsync: Bits<11>,
    /// Lines are counted from -1 in the second field, so both fields share these.
    pub last_line: Bits<9>,
    pub before_fetch: Bits<9>,
    pub before_v_falls: Bits<9>,
    pub before_picture: Bits<9>,
    pub last_picture: Bits<9>,
    /// V stays low one line past the first field's picture.
    pub extra_line: Bit,
}

impl From<Standard> for Landmarks {
    fn from(standard: Standard) -> Self {
        let raster = standard.raster();
        let lines_525 = standard == Standard::Ntsc;
        let before_picture = raster.lead_lines - 1;
        Self {
            last_tick: (raster.line_clocks - 1).to_bits(),
            last_active: (2 * raster.width - 1).to_bits(),
            before_eav: (2 * raster.width + PIN_DELAY - 6).to_bits(),
            // HSYNC takes two clocks to be seen, and the encoder takes a byte at the end of its clock.
            after_hsync: (raster.line_clocks + PIN_DELAY + 3 - raster.hsync_to_picture).to_bits(),
            last_line: (raster.frame_lines / 2 - 1).to_bits(),
            before_fetch: (before_picture - 2).to_bits(),
            before_v_falls: (before_picture - if lines_525 { 3 } else { 0 }).to_bits(),
            before_picture: before_picture.to_bits(),
            last_picture: (before_picture + raster.height / 2).to_bits(),
            extra_line: lines_525,
        }
    }
}

/// Counts clocks, lines and fields. Unless it is the master, the encoder's HSYNC and VSYNC
/// (ADV7171 mode 2) set the counters, and it shows nothing until the first VSYNC. From then on it
/// passes over pulses that are out of place, as long as those that are due keep coming.
#[derive(LogicBlock, Default)]
pub struct Raster {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, RasterSettings>,
    pub hsync_n: Signal<In, Bit>,
    pub vsync_n: Signal<In, Bit>,
    pub beam: Signal<Out, Beam>,
    /// High from two lines before a field's picture until the HSYNC after it has confirmed its
    /// last line. A register, as are `adrift` and `Beam::field`.
    pub fetching: Signal<Out, Bit>,
    /// A sync pulse has failed to come, so the picture may lie in the wrong place.
    pub adrift: Signal<Out, Bit>,
    standards: [Param<Landmarks>; 3],
    sav_tick: Param<Bits<11>>,
    at: Signal<Local, Landmarks>,
    after_hsync: Signal<Local, Bits<11>>,
    flywheel: Flywheel,
    unconfirmed: Reg<Bit>,
    locked: Reg<Bit>,
    line: Reg<Bits<9>>,
    now: Reg<Beam>,
    fetch: Reg<Bit>,
    fetch_held: Reg<Bit>,
}

impl Raster {
    /// With every standard's table.
    pub fn new() -> Self {
        Self {
            standards: [0, 1, 2].map(|code| Param::new(Standard::ALL[code].into())),
            sav_tick: param(PIN_DELAY - 10),
            ..Default::default()
        }
    }
}

impl Logic for Raster {
    #[hdl_gen]
    fn update(&mut self) {
        match self.settings.val().standard.index() {
            1 => self.at.next = self.standards[1].val(),
            2 => self.at.next = self.standards[2].val(),
            _ => self.at.next = self.standards[0].val(),
        }
        self.after_hsync.next =
            self.at.val().after_hsync - 8 + bits_as::<11>(self.settings.val().trim ^ 8);
        self.flywheel.reset.next = self.reset.val();
        self.flywheel.hsync_n.next = self.hsync_n.val();
        self.flywheel.vsync_n.next = self.vsync_n.val();
        self.flywheel.hsync_due.next = self.now.q.val().tick + 1 == self.after_hsync.val();
        self.flywheel.vsync_due.next =
            self.line.q.val() == bits::<9>(0) - bits_as::<9>(self.now.q.val().field);
        self.flywheel.field.next = self.now.q.val().field;
        self.flywheel.line_over.next = self.now.q.val().eav;
        self.unconfirmed.d.next = self.flywheel.adrift.val() & !self.settings.val().embedded;
        self.fetch_held.d.next =
            self.fetch.q.val() | (self.fetch_held.q.val() & !self.now.q.val().sav);

        self.now.d.next.tick = self.now.q.val().tick + 1;
        if self.now.q.val().tick == self.at.val().last_tick {
            self.now.d.next.tick = 0.into();
            self.now.d.next.active = self.now.q.val().picture_line;
        }
        if self.now.q.val().tick == self.at.val().last_active {
            self.now.d.next.active = false;
        }
        self.now.d.next.sav = self.now.q.val().tick == self.sav_tick.val();
        self.now.d.next.eav = self.now.q.val().tick == self.at.val().before_eav;

        if self.now.q.val().eav {
            self.line.d.next = self.line.q.val() + 1;
            self.now.d.next.row = self.now.q.val().row + 2;
            if self.line.q.val() == self.at.val().before_fetch {
                self.fetch.d.next = self.locked.q.val();
            }
            if self.line.q.val() == self.at.val().before_v_falls {
                self.now.d.next.vertical_blanking = false;
            } else if !self.now.q.val().picture_line
                & !self.fetch.q.val()
                & (self.line.q.val() != self.at.val().before_fetch)
            {
                self.now.d.next.vertical_blanking = true;
            }
            if self.line.q.val() == self.at.val().before_picture {
                self.now.d.next.picture_line = self.locked.q.val();
                self.now.d.next.row = bits_as::<10>(self.now.q.val().field);
            }
            if self.line.q.val() == self.at.val().last_picture {
                self.now.d.next.picture_line = false;
                self.now.d.next.vertical_blanking =
                    self.now.q.val().field | !self.at.val().extra_line;
                self.fetch.d.next = false;
            }
            if self.line.q.val() == self.at.val().last_line {
                self.now.d.next.field = !self.now.q.val().field;
                self.line.d.next = 0.into();
                if !self.now.q.val().field {
                    self.line.d.next = 511.into();
                }
            }
        }

        if self.settings.val().embedded {
            self.locked.d.next = true;
        } else {
            if self.flywheel.take_hsync.val() {
                self.now.d.next.tick = self.after_hsync.val();
                self.now.d.next.active = false;
                // The old line must not end after the jump, and count in a field that begins with it.
                self.now.d.next.eav = false;
            }
            if self.flywheel.take_vsync.val() {
                self.locked.d.next = true;
                self.now.d.next.field = self.flywheel.new_field.val();
                self.now.d.next.picture_line = false;
                self.fetch.d.next = false;
                self.line.d.next = 0.into();
                if self.flywheel.new_field.val() {
                    self.line.d.next = 511.into();
                }
            }
        }
        if self.reset.val() {
            self.now.d.next.tick = 0.into();
            self.now.d.next.active = false;
            self.now.d.next.picture_line = false;
            self.now.d.next.field = false;
            self.now.d.next.vertical_blanking = true;
            self.line.d.next = 0.into();
            self.locked.d.next = false;
            self.fetch.d.next = false;
            self.fetch_held.d.next = false;
        }
        self.beam.next = self.now.q.val();
        self.fetching.next = self.fetch_held.q.val();
        self.adrift.next = self.unconfirmed.q.val();
    }
}
