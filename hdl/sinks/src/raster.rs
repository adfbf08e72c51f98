//! A progressive raster, by its registers.

use lartvio_primitives::gates::LockPort;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Progress, Scan, PICTURE_DELAY};

const _: () = assert!(PICTURE_DELAY == 8);

/// The last column or row of each stretch, counted from the picture's first.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct AxisMarks {
    pub picture: Bits<12>,
    pub front_porch: Bits<12>,
    pub sync: Bits<12>,
    pub back_porch: Bits<12>,
}

/// What goes with each pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Syncs {
    /// DE: the pixel is the picture's.
    pub enable: Bit,
    pub hsync: Bit,
    pub vsync: Bit,
}

/// Which of the marks a row is at.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct RowIs {
    picture: Bit,
    front_porch: Bit,
    sync: Bit,
    before_fetch: Bit,
    back_porch: Bit,
}

/// Asks for a pixel on every clock of its picture. A row begins with its HSYNC, so VSYNC changes
/// as HSYNC begins. After `reset` it starts with a whole vertical blanking.
#[derive(LogicBlock, Default)]
pub struct ScreenRaster {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub across: Signal<In, AxisMarks>,
    pub down: Signal<In, AxisMarks>,
    /// `fetching` rises after this row.
    pub before_fetch: Signal<In, Bits<12>>,
    pub scan: Signal<Out, Scan>,
    pub progress: Signal<Out, Progress>,
    /// Active high, and in step with the slot's `pixel`.
    pub syncs: Signal<Out, Syncs>,
    /// In every row: `scan.column` is the first past the picture's.
    pub blanking_begins: Signal<Out, Bit>,
    column: Reg<Bits<12>>,
    was_last_pixel: Reg<Bit>,
    row: Reg<Bits<12>>,
    /// A clock late, which a row has time for.
    row_is: Reg<RowIs>,
    /// `column` is the front porch's last.
    ends_row: Reg<Bit>,
    in_rows: Reg<Bit>,
    now: Reg<Syncs>,
    stage: Reg<Progress>,
    /// `now`, one to eight clocks ago.
    enables: Reg<Bits<8>>,
    hsyncs: Reg<Bits<8>>,
    vsyncs: Reg<Bits<8>>,
    blank: Param<Syncs>,
    at_rest: Param<Progress>,
    lock: Slot<LockPort>,
    has_lock: Param<Bit>,
}

impl ScreenRaster {
    /// One whose porches a frame lock lengthens.
    pub fn locked() -> Self {
        Self {
            lock: Slot::with(LockPort::new()),
            has_lock: Param::new(true),
            ..Default::default()
        }
    }
}

impl Logic for ScreenRaster {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module screen_raster");
        self.column.d.next = self.column.q.val() + 1;
        self.ends_row.d.next = self.column.q.val() + 1 == self.across.val().front_porch;
        if self.column.q.val() == self.across.val().back_porch {
            self.column.d.next = 0.into();
            self.now.d.next.enable = self.in_rows.q.val();
        }
        self.was_last_pixel.d.next = self.column.q.val() == self.across.val().picture;
        self.blanking_begins.next = self.was_last_pixel.q.val();
        if self.column.q.val() == self.across.val().picture {
            self.now.d.next.enable = false;
        }
        if self.column.q.val() == self.across.val().sync {
            self.now.d.next.hsync = false;
        }
        self.row_is.d.next.picture = self.row.q.val() == self.down.val().picture;
        self.row_is.d.next.front_porch = self.row.q.val() == self.down.val().front_porch;
        self.row_is.d.next.sync = self.row.q.val() == self.down.val().sync;
        self.row_is.d.next.before_fetch = self.row.q.val() == self.before_fetch.val();
        self.row_is.d.next.back_porch = self.row.q.val() == self.down.val().back_porch;
        if self.ends_row.q.val() {
            self.now.d.next.hsync = true;
            self.row.d.next = self.row.q.val() + 1;
            // The last pixels get a row to come through.
            if self.stage.q.val().in_picture & !self.in_rows.q.val() {
                self.stage.d.next = self.at_rest.val();
            }
            if self.row_is.q.val().picture {
                self.in_rows.d.next = false;
            }
            if self.row_is.q.val().front_porch {
                self.now.d.next.vsync = true;
            }
            if self.row_is.q.val().sync {
                self.now.d.next.vsync = false;
            }
            if self.row_is.q.val().before_fetch {
                self.stage.d.next.fetching = true;
            }
            if self.row_is.q.val().back_porch {
                self.row.d.next = 0.into();
                self.in_rows.d.next = true;
                self.stage.d.next.in_picture = true;
            }
        }
        if self.has_lock.val() {
            self.lock.gates.next.row_ends = self.ends_row.q.val();
            self.lock.gates.next.at_front = self.row_is.q.val().front_porch;
            self.lock.gates.next.at_back = self.row_is.q.val().back_porch;
            if self.ends_row.q.val() & self.lock.steering.val().hold {
                self.row.d.next = self.row.q.val();
                self.now.d.next.vsync = false;
                self.in_rows.d.next = false;
                self.stage.d.next.in_picture = false;
            }
        }
        self.enables.d.next = (self.enables.q.val() << 1) | bits_as::<8>(self.now.q.val().enable);
        self.hsyncs.d.next = (self.hsyncs.q.val() << 1) | bits_as::<8>(self.now.q.val().hsync);
        self.vsyncs.d.next = (self.vsyncs.q.val() << 1) | bits_as::<8>(self.now.q.val().vsync);
        if self.reset.val() {
            self.column.d.next = 0.into();
            self.row.d.next = self.down.val().picture;
            self.ends_row.d.next = false;
            self.in_rows.d.next = false;
            self.now.d.next = self.blank.val();
            self.stage.d.next = self.at_rest.val();
            self.enables.d.next = 0.into();
            self.hsyncs.d.next = 0.into();
            self.vsyncs.d.next = 0.into();
        }

        self.scan.next.in_line = self.now.q.val().enable;
        self.scan.next.ask = self.now.q.val().enable;
        self.scan.next.column = self.column.q.val();
        self.scan.next.row = self.row.q.val();
        self.progress.next = self.stage.q.val();
        self.syncs.next.enable = self.enables.q.val().get_bit(7);
        self.syncs.next.hsync = self.hsyncs.q.val().get_bit(7);
        self.syncs.next.vsync = self.vsyncs.q.val().get_bit(7);
    }
}
