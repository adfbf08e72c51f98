//! The sink's chip, monitor or panel.

use super::Lartvio;
use crate::edid::Edid;
use crate::error::need;
use crate::hardware::Power;
use crate::sink::{self, lcd, monitor};
use crate::{
    Bus, DisplayFormat, Error, Monitor, MonitorSignal, Segment, SinkKind, Size, VideoMode,
};
use lartvio_regmap::{field, offset};

impl<B: Bus> Lartvio<B> {
    /// Starts and sets up the sink. A stream that was on goes on, with its buffer and settings.
    pub fn wake_display(&mut self) -> Result<(), Error> {
        let streams = &mut self.streams;
        let plan = streams.display.plan.ok_or(Error::NoFormat)?;
        streams.hw.notice_reset();
        if streams.hw.display.power != Power::Awake {
            streams.await_display_halt()?;
            let started = self.sink.start(streams, plan.sink, plan.asked);
            started.inspect_err(|_| sink::stop(streams))?;
            streams.hw.display.power = Power::Awake;
        }
        streams.service_display();
        Ok(())
    }

    /// Puts the sink in reset with its clock off. The display asks for the bus no more.
    ///
    /// If memory holds a burst up for 100 ms this fails, and the stream goes on when it can.
    pub fn sleep_display(&mut self) -> Result<(), Error> {
        self.streams.hw.begin_halt(field::DISPLAY_ENABLE);
        self.streams.await_display_halt()?;
        // A panel's waits serve interrupts, which must not start the stream again.
        self.streams.hw.display.power = Power::Asleep;
        sink::stop(&mut self.streams);
        Ok(())
    }

    /// Sets a panel's brightness, from 0 for dark to 255 for always on, which it is at first. It
    /// lasts through sleep.
    pub fn set_backlight(&mut self, level: u8) -> Result<(), Error> {
        let is_panel = matches!(self.features().sink, Some(SinkKind::Rgb | SinkKind::Lvds));
        need(
            is_panel || self.features().lcd().is_some(),
            "panel with a backlight",
        )?;
        self.sink.set_backlight(&mut self.streams, level)
    }

    /// Whether a monitor is plugged in. The display runs on either way.
    pub fn monitor(&mut self) -> Result<Monitor, Error> {
        monitor::plug(&mut self.streams.hw)
    }

    /// What a monitor is being sent, while the sink is awake.
    pub fn monitor_signal(&self) -> Option<MonitorSignal> {
        self.sink
            .signal
            .filter(|_| self.streams.hw.display.power == Power::Awake)
    }

    /// Reads the monitor's EDID over DDC, with as many extension blocks as `buffer` holds. Each
    /// block takes 17 ms, during which the streams go on.
    pub fn read_edid<'a>(&mut self, buffer: &'a mut [u8]) -> Result<Edid<'a>, Error> {
        monitor::read_edid(&mut self.streams, buffer)
    }

    /// Reads all the monitor's EDID, and gives `format` in [the best mode](Edid::best_for) that the design, the board's
    /// clock and pins, and the bus allow, with the screen's shape and what it takes beyond DVI. If `format` fills its own mode, it fills the new one.
    ///
    /// Set the capture format first, for a mode with the source's rate.
    pub fn choose_mode(&mut self, format: DisplayFormat) -> Result<DisplayFormat, Error> {
        let fills = format.size == Size::of_mode(format.mode_or_standard())
            && format.enlarge == crate::Enlarge::None;
        let in_mode = |edid: Edid<'_>, mode: VideoMode| DisplayFormat {
            mode: Some(mode),
            size: if fills {
                Size::of_mode(mode)
            } else {
                format.size
            },
            screen_aspect: edid.screen_aspect(mode),
            ..format
        };
        let rate = self
            .streams
            .capture
            .plan
            .map(|plan| plan.signal.millihertz());
        let mut best = None;
        let (pair, support) = monitor::read_in_pairs(&mut self.streams, |streams, edid| {
            let own = edid.best_for(rate, |mode| {
                streams.plan_display(in_mode(edid, mode)).is_ok()
            });
            best = best
                .into_iter()
                .chain(own)
                .min_by_key(|mode| edid.rank(*mode, rate));
        })?;
        let chosen = best.map(|mode| DisplayFormat {
            monitor: Some(support),
            ..in_mode(Edid::of_checked(&pair), mode)
        });
        chosen.ok_or(Error::NoCommonMode)
    }

    /// Where the core keeps what an 8080 panel holds. The driver takes it from the region as it
    /// opens, and the core writes there while the display is awake.
    pub fn panel_shadow(&self) -> Option<Segment> {
        self.sink.shadow
    }

    fn need_awake_lcd(&mut self) -> Result<(), Error> {
        need(self.features().lcd().is_some(), "panel on an 8080 bus")?;
        self.streams.hw.notice_reset();
        self.streams.hw.display.power.check_awake()
    }

    /// Has an 8080 panel's next frame sent whole, as after interference on its bus.
    pub fn refresh_panel(&mut self) -> Result<(), Error> {
        self.need_awake_lcd()?;
        self.bus_mut()
            .write(offset::DISPLAY_COMMAND, field::LCD_REFRESH.put(1));
        Ok(())
    }

    /// Sends an 8080 panel a command of your own and its data, between two updates. It lasts until
    /// the display sleeps. If it changes the picture, [refresh](Self::refresh_panel) the panel.
    pub fn panel_command(&mut self, command: u16, data: &[u16]) -> Result<(), Error> {
        self.need_awake_lcd()?;
        lcd::send_between_updates(&mut self.streams, command, data)
    }
}
