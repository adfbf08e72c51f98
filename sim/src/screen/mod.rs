//! Monitors and panels, from their pins inwards.

mod ddc;
mod link;
mod lock;
mod parallel;
mod power;
mod sii9022;
pub(crate) mod tmds;

pub use ddc::Ddc;
pub(crate) use link::{widen, Link};
pub(crate) use lock::Sample;
pub(crate) use parallel::Port;
pub use power::PanelSupply;
pub(crate) use sii9022::Sii9022;

use crate::i2c::{Registers, Slave};
use crate::verilator::Pin;
use crate::video::Picture;
use crate::{Displayed, Fault, Log, Setup, SinkModel, Time};
use lartvio_host::VideoMode;
use lock::Lock;
use std::any::Any;
use std::collections::VecDeque;

/// Frames kept for the taking. Older ones are dropped.
const KEPT: usize = 8;

/// A screen's other pins.
pub(crate) enum Socket {
    Panel(PanelSupply),
    Monitor(Box<Ddc>),
    /// A monitor's go to a chip of the link, and a panel's are left open.
    Bridged,
}

/// A monitor or a panel. It is told nothing of the raster, but finds it, and reports a frame in
/// which any clock is out of place. A clock that stumbles costs it the frame.
pub struct Screen {
    /// The only mode that it takes. With `None` it takes any that stays the same.
    pub demands: Option<VideoMode>,
    /// How far the clock may be off, as a part of it. At first it is 200, for DVI's and VESA's 0.5%.
    pub clock_tolerance: u32,
    /// A converter's modes, which it takes in place of that, with any vertical porches.
    locks_to: Vec<VideoMode>,
    /// What was wrong with a converter's last frame, which is no fault if another mode follows.
    doubt: Option<String>,
    names: &'static [&'static str],
    link: Box<dyn Link>,
    socket: Socket,
    /// The first of the link's pins.
    link_at: usize,
    lock: Lock,
    found: Option<VideoMode>,
    last_edge: Time,
    period: Time,
    shown: VecDeque<Displayed>,
}

impl Screen {
    pub(crate) fn fitted(
        setup: &Setup,
        names: &'static [&'static str],
        socket: Socket,
        link: impl Link + 'static,
    ) -> Option<Box<dyn SinkModel>> {
        Some(Box::new(Self {
            demands: setup.screen_mode,
            clock_tolerance: 200,
            locks_to: setup
                .converter
                .iter()
                .flatten()
                .filter_map(|one| one.display.mode)
                .collect(),
            doubt: None,
            names,
            link: Box::new(link),
            link_at: 1 + match socket {
                Socket::Panel(_) | Socket::Bridged => PanelSupply::PINS,
                Socket::Monitor(_) => Ddc::PINS,
            },
            socket,
            lock: Lock::default(),
            found: None,
            last_edge: 0,
            period: 0,
            shown: VecDeque::new(),
        }))
    }

    /// The raster and the clock of the last frame, while it is locked.
    pub fn mode(&self) -> Option<VideoMode> {
        self.found
    }

    /// A monitor's EDID and plug.
    pub fn ddc(&mut self) -> Option<&mut Ddc> {
        match &mut self.socket {
            Socket::Monitor(ddc) => Some(ddc),
            _ => None,
        }
    }

    pub(crate) fn link<T: Link>(&mut self) -> Option<&mut T> {
        (&mut *self.link as &mut dyn Any).downcast_mut()
    }

    /// A panel's supply and backlight.
    pub fn supply(&mut self) -> Option<&mut PanelSupply> {
        match &mut self.socket {
            Socket::Panel(supply) => Some(supply),
            _ => None,
        }
    }

    #[cold]
    fn lose_lock(&mut self) {
        (self.lock, self.found, self.doubt) = (Lock::default(), None, None);
        self.link.forget();
    }

    /// Time in which the core's clocks stood still too, so that it could not have seen this one stop.
    pub(crate) fn skip(&mut self, time: Time) {
        self.last_edge += time;
        if time > self.period / 2 {
            self.lose_lock();
        }
    }

    #[cold]
    fn judge(&mut self, frame: lock::Frame, now: Time, log: &mut Log) {
        let (mode, mut rgb) = match frame.read() {
            Ok(read) => read,
            Err(fault) if !self.locks_to.is_empty() && self.doubt.is_none() => {
                return self.doubt = Some(fault)
            }
            Err(fault) => return log.report("screen raster", now, fault, "every line alike"),
        };
        if let Some(fault) = self
            .doubt
            .take()
            .filter(|_| self.found.is_none_or(|before| before.across == mode.across))
        {
            log.report("screen raster", now, fault, "every line alike");
        }
        let (measured, mut mode) = (mode, mode);
        let own = self.locks_to.iter().find(|own| own.across == mode.across);
        if let Some(own) = own {
            (mode.down.front, mode.down.back) = (own.down.front, own.down.back);
        }
        let tolerance = self.clock_tolerance;
        let is_like = |other: &VideoMode| {
            (other.across, other.down) == (mode.across, mode.down)
                && other.pixel_hz.abs_diff(mode.pixel_hz) <= other.pixel_hz / tolerance
        };
        let before = self.found.replace(mode);
        if let Some(other) = own
            .copied()
            .or(self.demands)
            .or(before)
            .filter(|other| !is_like(other))
        {
            return log.report(
                "screen mode",
                now,
                format_args!("{mode:?}"),
                format_args!("{other:?}"),
            );
        }
        self.link.show(now, mode, &mut rgb, log);
        let picture = Picture::from_rgb(mode.width() as usize, mode.height() as usize, &rgb);
        self.shown
            .drain(..self.shown.len().saturating_sub(KEPT - 1));
        self.shown.push_back(Displayed {
            began: Some(frame.picture_times[0]),
            recording: frame.recording,
            rows: Some(measured.down.total()),
            mode: Some(measured),
            ..Displayed::new(frame.picture_times[1], picture)
        });
    }
}

impl SinkModel for Screen {
    fn pins(&self) -> &'static [&'static str] {
        self.names
    }

    fn hz(&self) -> u32 {
        self.demands
            .map_or(VideoMode::MIN_DVI_HZ, |mode| mode.pixel_hz)
    }

    #[inline]
    fn sample(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        let period = now - std::mem::replace(&mut self.last_edge, now);
        if period > std::mem::replace(&mut self.period, period) * 3 / 2 {
            if let Socket::Panel(supply) = &self.socket {
                supply.clock_was_stopped(now - period, now, log);
            }
            self.lose_lock();
        }
        if matches!(&self.socket, Socket::Monitor(ddc) if !ddc.is_plugged(now)) {
            return;
        }
        let Some(sample) =
            self.link
                .receive(now, &pins[self.link_at..], &mut self.lock.recording, log)
        else {
            return self.lose_lock();
        };
        if let Socket::Panel(supply) = &mut self.socket {
            supply.signals_are_on(now, log);
        }
        if let Some(frame) = self.lock.take(now, sample) {
            self.judge(frame, now, log);
        }
    }

    #[inline]
    fn drive(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        self.link.changed(now, &pins[self.link_at..], log);
        if now == 0 {
            self.follow(now, pins, log);
        }
    }

    fn power(&mut self, pins: &[Pin]) -> bool {
        pins[0].high()
    }

    fn follow(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        let (own, link) = pins[1..].split_at(self.link_at - 1);
        if !pins[0].high() {
            self.link.switch_off();
            self.lose_lock();
        }
        match &mut self.socket {
            Socket::Panel(supply) => {
                let driven = self
                    .link
                    .receive(now, link, &mut Vec::new(), &mut Log::default());
                supply.follow(now, own, driven.is_some(), log)
            }
            Socket::Monitor(ddc) => ddc.follow(now, own, log),
            Socket::Bridged => {}
        }
    }

    fn suffer(&mut self, now: Time, fault: Fault) {
        if let (Fault::Unplug(time), Some(ddc)) = (fault, self.ddc()) {
            ddc.unplug_until(now + time);
        }
        self.lose_lock();
    }

    fn i2c(&mut self, _: &[Pin]) -> Option<(&mut Slave, Option<&mut dyn Registers>)> {
        self.link.i2c()
    }

    fn take_shown(&mut self) -> Option<Displayed> {
        self.shown.pop_front()
    }
}
