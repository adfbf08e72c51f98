//! Locks the screen's frames to the source's fields, by the number of blank rows.

use crate::pace::{Expectation, Sixteenths, SourcePace};
use crate::ring::FieldKind;
use lartvio_primitives::gates::{raster_gates, raster_steering, Gates, Steering};
use lartvio_primitives::prelude::*;

/// The screen's part at one field rate. A delay is a field's age as its first row begins.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Target {
    /// In rows: the mode's frame; from the front gate to the picture; and at the front gate before a lock is taken.
    pub rows: Bits<13>,
    pub lead: Bits<13>,
    pub least_front: Bits<2>,
    /// The least delay is a field's span less `budget`, but within these two.
    pub budget: Bits<17>,
    pub floor: Bits<17>,
    pub ceiling: Bits<17>,
    /// How far the source may stray from where it is expected.
    pub margin: Bits<17>,
}

/// The results of comparisons, each of which takes a clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Verdicts {
    /// The span asks for less than the floor, or more than the ceiling.
    is_under: Bit,
    is_over: Bit,
    /// The field is old enough to be shown; is past its aim; and is too old for the ring.
    is_ripe: Bit,
    is_urgent: Bit,
    is_stale: Bit,
    /// If the front gate opened now, the picture would not come early.
    is_due: Bit,
    /// The frame is shorter so far than the source's fields.
    is_short: Bit,
    /// Against the last frame's length: it may end, it must, and it is too late for that.
    may_end: Bit,
    must_end: Bit,
    is_overlong: Bit,
    has_led: Bit,
    is_lead_exact: Bit,
}

/// While it is locked, only the front porch varies: it foresees the next field, and a frame differs from the last by one row at most.
/// Until then the back porch waits for the field. Without a signal it returns to the mode's length, a row at a time.
#[derive(LogicBlock, Default)]
pub struct FrameLock {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Which rate it works at. It changes only in reset.
    pub profile: Signal<In, Bit>,
    pub field_began: Signal<In, Bit>,
    pub line_came: Signal<In, Bit>,
    pub kind_in: Signal<In, FieldKind>,
    /// The newest field's; and a toggle for each.
    pub kind: Signal<Out, FieldKind>,
    pub fields: Signal<Out, Bit>,
    pub is_other_rate: Signal<Out, Bit>,
    /// This frame began in time for a field.
    pub shows: Signal<Out, Bit>,
    pub is_locked: Signal<Out, Bit>,

    gates: Linked<Signal<In, Gates>>,
    steering: Linked<Signal<Out, Steering>>,
    expectations: [Param<Expectation>; 2],
    targets: [Param<Target>; 2],
    /// Its fields then differ by a row as it is.
    is_interlaced: Param<Bit>,
    slew: Param<Bits<13>>,
    target: Signal<Local, Target>,
    pace: SourcePace,
    is_tracking: Signal<Local, Bit>,
    verdicts: Reg<Verdicts>,

    period: Reg<Sixteenths>,
    asked_delay: Reg<Sixteenths>,
    least_delay: Reg<Sixteenths>,
    aim: Reg<Sixteenths>,
    urgent_age: Reg<Sixteenths>,
    stale_age: Reg<Sixteenths>,
    /// From the newest field to the one that the next picture shows.
    interval: Reg<Sixteenths>,
    biased_aim: Reg<Sixteenths>,
    due_age: Reg<Sixteenths>,
    age_at_picture: Reg<Sixteenths>,

    /// Since the front gate opened, with the row under way; the same at its last opening; and at the back gate's.
    row_count: Reg<Bits<13>>,
    length: Reg<Bits<13>>,
    shortest_length: Reg<Bits<13>>,
    longest_length: Reg<Bits<13>>,
    lead: Reg<Bits<13>>,
    front_rows: Reg<Bits<2>>,
    /// A field has come that has not been shown, and still can be.
    is_fresh: Reg<Bit>,
    /// The front gate opened by two good intervals; and as early as it may, so the source is fast.
    was_foreseen: Reg<Bit>,
    was_hurried: Reg<Bit>,
    /// Now, and at the last frame too.
    locked: Reg<Bit>,
    stayed_locked: Reg<Bit>,
    showing: Reg<Bit>,
    opens_front: Signal<Local, Bit>,
    opens_back: Signal<Local, Bit>,
    keeps_lock: Signal<Local, Bit>,
    answer: Reg<Steering>,
    field: Reg<Bit>,
    toggle: Reg<Bit>,
    other_rate: Reg<Bit>,
}

impl FrameLock {
    /// For one rate or two.
    pub fn new(rates: &[(Expectation, Target)], is_interlaced: bool) -> Self {
        let both = [0, 1].map(|n| rates[n % rates.len()]);
        Self {
            gates: raster_gates(),
            steering: raster_steering(),
            expectations: both.map(|(expected, _)| Param::new(expected)),
            targets: both.map(|(_, target)| Param::new(target)),
            is_interlaced: Param::new(is_interlaced),
            slew: param(1 + u32::from(is_interlaced)),
            ..Default::default()
        }
    }
}

impl Logic for FrameLock {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module frame_lock");
        self.pace.expected.next = self.expectations[0].val();
        self.target.next = self.targets[0].val();
        if self.profile.val() {
            self.pace.expected.next = self.expectations[1].val();
            self.target.next = self.targets[1].val();
        }
        self.pace.reset.next = self.reset.val();
        self.pace.field_began.next = self.field_began.val();
        self.pace.line_came.next = self.line_came.val();
        self.pace.kind_in.next = self.kind_in.val();
        self.is_tracking.next = self.pace.fitted.val().get_bit(0);
        self.period.d.next = self.pace.period.val();
        if !self.is_tracking.val() {
            self.period.d.next = bits_as::<17>(
                self.target.val().rows
                    + bits_as::<13>(self.is_interlaced.val() & !self.field.q.val()),
            ) << 4;
        }

        // A slow source needs a longer start, or the screen would overtake it.
        self.asked_delay.d.next = self.pace.span.val() - self.target.val().budget;
        self.verdicts.d.next.is_under = self.asked_delay.q.val().get_bit(16)
            | (self.asked_delay.q.val() < self.target.val().floor);
        self.verdicts.d.next.is_over = self.asked_delay.q.val() > self.target.val().ceiling;
        self.least_delay.d.next = self.asked_delay.q.val();
        if self.verdicts.q.val().is_under {
            self.least_delay.d.next = self.target.val().floor;
        } else if self.verdicts.q.val().is_over {
            self.least_delay.d.next = self.target.val().ceiling;
        }
        self.aim.d.next = self.least_delay.q.val() + self.target.val().margin;
        self.urgent_age.d.next = self.aim.q.val() + 8;
        if self.locked.q.val() {
            self.urgent_age.d.next = self.aim.q.val() + (self.target.val().margin + 8);
        }
        self.stale_age.d.next = self.aim.q.val() + (self.target.val().margin + 26);
        self.verdicts.d.next.is_ripe = self.pace.age.val() >= self.least_delay.q.val();
        self.verdicts.d.next.is_urgent = self.pace.age.val() >= self.urgent_age.q.val();
        self.verdicts.d.next.is_stale = self.pace.age.val() > self.stale_age.q.val();

        // The delay may wander by a row and a quarter before a frame leaves the source's own length.
        self.verdicts.d.next.is_short =
            ((bits_as::<17>(self.row_count.q.val()) << 4) | 8) < self.period.q.val();
        self.biased_aim.d.next = self.aim.q.val()
            + (bits_as::<17>(self.locked.q.val() & self.verdicts.q.val().is_short) << 2);
        self.interval.d.next = self.period.q.val();
        if self.is_fresh.q.val() {
            self.interval.d.next = 0.into();
        }
        self.due_age.d.next = self.biased_aim.q.val() + self.interval.q.val();
        self.age_at_picture.d.next = self.pace.age.val() + (bits_as::<17>(self.lead.q.val()) << 4);
        self.verdicts.d.next.is_due = self.age_at_picture.q.val() >= self.due_age.q.val();
        self.shortest_length.d.next = self.length.q.val() - self.slew.val();
        self.longest_length.d.next = self.length.q.val() + self.slew.val();
        self.verdicts.d.next.may_end = self.row_count.q.val() >= self.shortest_length.q.val();
        self.verdicts.d.next.must_end = self.row_count.q.val() >= self.longest_length.q.val();
        self.verdicts.d.next.is_overlong = self.row_count.q.val() > self.longest_length.q.val();
        self.verdicts.d.next.has_led = self.row_count.q.val() >= self.lead.q.val();
        self.verdicts.d.next.is_lead_exact = self.row_count.q.val() == self.lead.q.val();

        self.opens_front.next = self.verdicts.q.val().must_end
            | (self.verdicts.q.val().may_end & !self.verdicts.q.val().is_short);
        self.opens_back.next = self.verdicts.q.val().has_led;
        if self.locked.q.val() {
            self.opens_front.next = self.verdicts.q.val().must_end
                | (self.verdicts.q.val().may_end & self.verdicts.q.val().is_due);
        } else if self.is_tracking.val() {
            self.opens_front.next = self.verdicts.q.val().is_due
                & (self.front_rows.q.val() >= self.target.val().least_front);
            self.opens_back.next = false;
        }
        if self.is_fresh.q.val() & self.is_tracking.val() {
            self.opens_back.next = self.verdicts.q.val().is_urgent
                | (self.verdicts.q.val().has_led & self.verdicts.q.val().is_ripe);
        }
        self.answer.d.next.hold = (self.gates.val().at_front & !self.opens_front.val())
            | (self.gates.val().at_back & !self.opens_back.val());
        self.answer.d.next.field = !self.field.q.val();
        if self.is_tracking.val() {
            self.answer.d.next.field = !self.pace.kind.val().is_progressive
                & (self.pace.kind.val().is_bottom == self.is_fresh.q.val());
        }

        if self.verdicts.q.val().is_stale {
            self.is_fresh.d.next = false;
        }
        self.keeps_lock.next = self.is_fresh.q.val()
            & self.verdicts.q.val().is_ripe
            & self.was_foreseen.q.val()
            & (self.verdicts.q.val().is_lead_exact
                | (self.was_hurried.q.val() & !self.verdicts.q.val().has_led));
        if self.gates.val().row_ends {
            self.row_count.d.next = self.row_count.q.val() + 1;
            if !self.gates.val().at_front {
                self.front_rows.d.next = 1.into();
            } else if self.answer.q.val().hold {
                self.front_rows.d.next = self.front_rows.q.val() + !self.front_rows.q.val().all();
                self.was_hurried.d.next = self.was_hurried.q.val() & self.verdicts.q.val().is_due;
            } else {
                self.row_count.d.next = 1.into();
                self.length.d.next = self.row_count.q.val();
                if self.verdicts.q.val().is_overlong
                    | (self.is_tracking.val() & !self.locked.q.val())
                {
                    self.length.d.next = self.period.q.val().get_bits::<13>(4);
                }
                self.was_foreseen.d.next = self.pace.fitted.val().all();
                self.field.d.next = self.answer.q.val().field;
            }
            if self.gates.val().at_back & !self.answer.q.val().hold {
                self.showing.d.next = self.is_fresh.q.val() & self.verdicts.q.val().is_ripe;
                self.was_hurried.d.next =
                    self.is_fresh.q.val() & !self.keeps_lock.val() & !self.locked.q.val();
                self.is_fresh.d.next = false;
                self.locked.d.next = self.keeps_lock.val();
                self.stayed_locked.d.next = self.locked.q.val() & self.keeps_lock.val();
                self.lead.d.next = self.row_count.q.val();
            }
        } else if !self.locked.q.val() {
            self.lead.d.next = self.target.val().lead;
        }
        if self.field_began.val() {
            self.is_fresh.d.next = false;
        }
        if self.pace.arrived.val() {
            self.is_fresh.d.next = true;
            self.toggle.d.next = !self.toggle.q.val();
        }
        if !self.is_tracking.val() {
            self.locked.d.next = false;
            self.stayed_locked.d.next = false;
        }
        if self.reset.val() {
            // The raster starts at its front gate.
            self.row_count.d.next = self.target.val().rows;
            self.length.d.next = self.target.val().rows;
            self.field.d.next = true;
            self.is_fresh.d.next = false;
            self.showing.d.next = false;
        }
        self.other_rate.d.next = self.pace.is_other_rate.val();
        self.steering.next = self.answer.q.val();
        self.kind.next = self.pace.kind.val();
        self.fields.next = self.toggle.q.val();
        self.is_other_rate.next = self.other_rate.q.val();
        self.shows.next = self.showing.q.val();
        self.is_locked.next = self.stayed_locked.q.val();
    }
}
