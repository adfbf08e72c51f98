//! Watches a converter's frame lock: the lengths of its frames, and how late its lines are.

use crate::verilator::{Model, Pin};
use crate::{Displayed, Log, Setup, Time, NS};
use lartvio_hdl::Profile;
use std::collections::VecDeque;

#[derive(Default)]
struct Field {
    /// Of its first pixel.
    start: Time,
    lines: u32,
    /// When its first line and its last were whole.
    line_ends: [Time; 2],
}

pub struct LockWatch {
    profiles: Vec<Profile>,
    /// The framer's state, and its value while a field passes.
    framer: (Pin, u32),
    was_in_field: bool,
    /// From the source's pins to the framer.
    latency: Time,
    /// The frame lock's count of a field's lines.
    line_count: Pin,
    /// The newest first.
    fields: VecDeque<Field>,
    locked: Pin,
    /// When that pin last rose and fell.
    spells: VecDeque<(Time, Option<Time>)>,
    /// The last frame's end and length, if it was locked.
    before: Option<(Time, u32)>,
}

impl LockWatch {
    pub fn new(setup: &Setup, model: &Model) -> Option<Self> {
        let (info, pin) = model
            .pins()
            .find(|(info, _)| info.name == "capture.framer.state")?;
        let in_field = info
            .states
            .iter()
            .position(|name| name.eq_ignore_ascii_case("FirstField"))?;
        Some(Self {
            profiles: setup.converter.clone()?,
            framer: (pin.clone(), in_field as u32),
            was_in_field: false,
            // An analogue source holds its samples back until it has judged their line's sync.
            latency: match model.roles().part("source") {
                Some("composite-colour") => 14_000 * NS,
                Some("composite" | "videc") => 12_000 * NS,
                _ => 500 * NS,
            },
            line_count: model.find("lock.pace.line_count")?,
            fields: VecDeque::new(),
            locked: model.optional("locked"),
            spells: VecDeque::new(),
            before: None,
        })
    }

    #[inline]
    pub fn after_source_edge(&mut self, now: Time) {
        let is_in_field = self.framer.0.get() == self.framer.1;
        if !std::mem::replace(&mut self.was_in_field, is_in_field) && is_in_field {
            self.fields.truncate(31);
            self.fields.push_front(Field {
                start: now - self.latency,
                ..Field::default()
            });
        }
        if let Some(field) = self
            .fields
            .front_mut()
            .filter(|field| self.line_count.get() == field.lines + 1)
        {
            field.lines += 1;
            field.line_ends[usize::from(field.lines > 1)] = now;
        }
    }

    pub fn follow_lock(&mut self, now: Time) {
        match (self.spells.front_mut(), self.locked.high()) {
            (Some((_, end @ None)), false) => *end = Some(now),
            (None | Some((_, Some(_))), true) => self.spells.push_front((now, None)),
            _ => self.spells.truncate(16),
        }
    }

    /// Adds what it knows to a frame, and reports one that wobbles.
    pub fn judge(&mut self, frame: &mut Displayed, log: &mut Log) {
        let (Some(began), Some(rows)) = (frame.began, frame.rows) else {
            return;
        };
        let covers = |(from, to): &(Time, Option<Time>)| {
            *from <= began && to.is_none_or(|to| to > frame.ended)
        };
        frame.is_locked = self.spells.iter().any(covers);
        let before = std::mem::replace(
            &mut self.before,
            frame.is_locked.then_some((frame.ended, rows)),
        );
        let follows =
            |(ended, _): &(Time, u32)| frame.is_locked && began - ended < frame.ended - began;
        if let Some((_, other)) = before
            .filter(follows)
            .filter(|(_, other)| other.abs_diff(rows) > 1)
        {
            log.report(
                "a locked frame's length",
                frame.ended,
                rows,
                format_args!("within a line of {other}"),
            );
        }
        frame.line_delay = self.line_delay(frame, began).filter(|_| frame.is_locked);
    }

    /// A line is due in the row that holds its middle. Lines and rows both come evenly.
    fn line_delay(&self, frame: &Displayed, began: Time) -> Option<[Time; 2]> {
        let mut fields = self.fields.iter().skip_while(|field| field.start > began);
        let field = fields.next()?;
        let [start, before, earlier] =
            [field, fields.next()?, fields.next()?].map(|field| field.start as f64);
        let period = (start - earlier) / 2.0;
        let off = |profile: &&Profile| (1e12 / profile.fields_a_second - period).abs() as u64;
        let Profile {
            place,
            window,
            display,
            ..
        } = self.profiles.iter().min_by_key(off)?;
        let Some(mode) = display.mode else {
            return Some([began - field.start; 2]);
        };
        let lines = f64::from(window.size.height);
        let spacing = field.line_ends[1].checked_sub(field.line_ends[0])? as f64
            / f64::from(field.lines.max(2) - 1);
        let line = spacing * f64::from(display.size.height) / lines;
        // A bottom field follows the longer of the two intervals, and lies half a line lower than a top one.
        let shift = ((start - before - period) / line * 2.0).round() / 4.0;
        let rows = |pixels: u32| f64::from(pixels) / f64::from(mode.across.total());
        let row =
            (frame.ended - began) as f64 / (f64::from(mode.height() - 1) + rows(mode.width() - 1));
        let delay = |number: u32| {
            let middle = (f64::from(number) + 0.5 + shift) * f64::from(place.size.height) / lines;
            let shown = began as f64 + (f64::from(place.y) + middle.floor() + rows(place.x)) * row;
            (shown - start - f64::from(window.y + number) * line) as Time
        };
        let each = || (0..window.size.height).map(delay);
        Some([each().min()?, each().max()?])
    }
}
