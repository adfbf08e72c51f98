//! A converter's program: it starts the screen, wakes the source, and then serves each field.

use crate::profile::{is_weight, Parts, Profile, Writes};
use crate::program::{Address, Flag, Label, Program, Switch};
use lartvio_regmap::chips::adv7171;
use lartvio_regmap::field::*;
use lartvio_regmap::wait::{CHIP_POLL_US, RESET_US, SCREEN_SETTLING_NS};
use lartvio_regmap::{offset, Chip, Field, SinkKind, SourceKind};
use std::time::Duration;

const RESET: Duration = Duration::from_micros(RESET_US as u64);
const POLL: Duration = Duration::from_micros(CHIP_POLL_US as u64);
const SETTLING: Duration = Duration::from_nanos(SCREEN_SETTLING_NS as u64);
/// So long without a field, and a chip is suspected of having lost its settings.
const SILENCE: Duration = Duration::from_millis(250);

struct Script<'a> {
    code: Program,
    parts: Parts<'a>,
    profiles: &'a [Profile],
}

/// The words of the player's ROM.
pub fn assemble(parts: Parts<'_>, profiles: &[Profile], has_test_card: bool) -> Vec<u32> {
    let mut script = Script {
        code: Program::default(),
        parts,
        profiles,
    };
    let (change_rate, wake, listen) = (
        script.code.label(),
        script.code.label(),
        script.code.label(),
    );
    script.code.set(&[Switch::TestCard], has_test_card);
    script.start_screen(change_rate, listen);
    script.code.place(wake);
    script.wake_source();
    script.code.place(listen);
    script.serve(change_rate, wake, listen);
    script.code.assemble()
}

impl Script<'_> {
    /// Writes a control register with just these bits set.
    fn control(&mut self, register: u32, on: &[Field]) {
        self.code
            .write(&[(register, on.iter().fold(0, |all, bit| all | bit.mask()))]);
    }

    fn source_control(&mut self, on: &[Field]) {
        let serves = (self.parts.source == SourceKind::Rgb).then_some(EDID_SERVE);
        self.control(
            offset::CAPTURE_CONTROL,
            &Vec::from_iter(on.iter().copied().chain(serves)),
        );
    }

    /// Takes a chip through reset until it answers at one of its addresses. Gives that, and where to try afresh.
    fn find(
        &mut self,
        chip: &Chip,
        strap: Switch,
        pin: impl Fn(&mut Self, bool),
    ) -> (Address, Label) {
        let (address, found) = (Address(chip.addresses[0], strap), self.code.label());
        let afresh = self.code.here();
        pin(self, false);
        self.code.wait(RESET);
        pin(self, true);
        self.code.wait(RESET);
        self.code.free_bus();
        self.code
            .start_timer(POLL + Duration::from_millis(chip.deaf_ms.into()));
        let again = self.code.here();
        self.code.forget(Flag::Refused);
        self.code.send(address, &[0]);
        self.code.jump_if(Flag::Refused, false, found);
        if chip.addresses.len() > 1 {
            self.code.invert(strap);
        }
        self.code.jump_if(Flag::TimeIsUp, false, again);
        self.code.jump(afresh);
        self.code.place(found);
        (address, afresh)
    }

    /// A change of rate comes back here. A monitor then loses its signal for a moment, but a panel keeps its own.
    fn start_screen(&mut self, change_rate: Label, listen: Label) {
        let (sink, waits) = (self.parts.sink, self.profiles[0].display.panel.waits);
        let is_panel = matches!(sink, SinkKind::Rgb | SinkKind::Lvds);
        let weights =
            |profile: &Profile| Writes::from_iter(profile.writes.iter().copied().filter(is_weight));
        let has_same_weights = self
            .profiles
            .iter()
            .all(|one| weights(one) == weights(&self.profiles[0]));
        let is_shared = |write: &(u32, u32)| match is_weight(write) {
            true => has_same_weights,
            false => self.profiles.iter().all(|one| one.writes.contains(write)),
        };
        let split = |profile: &Profile| {
            profile
                .writes
                .iter()
                .copied()
                .partition::<Writes, _>(is_shared)
        };
        let (shared, own): (Vec<Writes>, Vec<Writes>) = self.profiles.iter().map(split).unzip();
        self.code.write(&shared[0]);
        if is_panel {
            self.code.wait(waits.off);
            self.control(offset::DISPLAY_CONTROL, &[PANEL_POWER, ENCODER_CLOCK]);
            self.code.wait(waits.power);
        }
        let (starts, started) = ([self.code.label(), self.code.label()], self.code.label());
        if self.profiles.len() > 1 {
            self.code.jump(starts[0]);
            self.code.place(change_rate);
            self.code.set(&[Switch::Job, Switch::Raster], false);
            self.source_control(&[SOURCE_CLOCK, SOURCE_RUN]);
            self.code.invert(Switch::Profile);
            self.code
                .jump_if(Flag::Switch(Switch::Profile), true, starts[1]);
        }
        for ((profile, writes), start) in self.profiles.iter().zip(own).zip(starts) {
            self.code.place(start);
            if !is_panel {
                self.control(offset::DISPLAY_CONTROL, &[ENCODER_CLOCK]);
            }
            self.code.write(&writes);
            if sink == SinkKind::Adv7171 {
                let (address, afresh) =
                    self.find(&adv7171::CHIP, Switch::SinkStrap, |script, runs| {
                        script.control(
                            offset::DISPLAY_CONTROL,
                            &[ENCODER_CLOCK, ENCODER_RUN][..=runs.into()],
                        );
                    });
                self.code.play(
                    address,
                    adv7171::set_up(profile.display.standard, true),
                    afresh,
                );
            }
            self.code.jump(started);
        }
        self.code.place(started);
        self.code.wait(SETTLING);
        self.code.set(&[Switch::Raster], true);
        if !is_panel {
            let run = (sink == SinkKind::Adv7171).then_some(ENCODER_RUN);
            self.control(
                offset::DISPLAY_CONTROL,
                &Vec::from_iter([ENCODER_CLOCK, DISPLAY_AWAKE].into_iter().chain(run)),
            );
        }
        self.code
            .jump_if(Flag::Switch(Switch::Answers), true, listen);
        if is_panel {
            self.control(
                offset::DISPLAY_CONTROL,
                &[PANEL_POWER, ENCODER_CLOCK, DISPLAY_AWAKE],
            );
            self.code.wait(waits.backlight);
            self.control(
                offset::DISPLAY_CONTROL,
                &[PANEL_POWER, ENCODER_CLOCK, DISPLAY_AWAKE, BACKLIGHT_ON],
            );
        }
    }

    fn wake_source(&mut self) {
        self.code.set(&[Switch::Job, Switch::Answers], false);
        let pin = |script: &mut Self, runs: bool| {
            script.source_control(&[SOURCE_CLOCK, SOURCE_RUN][..=runs.into()])
        };
        if let Some(chip) = self.parts.source.chip() {
            let (address, afresh) = self.find(chip, Switch::SourceStrap, pin);
            self.code.play(address, chip.start.iter().copied(), afresh);
            self.code.play(
                address,
                self.profiles[0].chip_settings.iter().copied(),
                afresh,
            );
        } else {
            pin(self, false);
            self.code.wait(RESET);
            pin(self, true);
            self.code.wait(RESET);
        }
        self.code.set(&[Switch::Answers], true);
    }

    /// Asks a decoder for its lock.
    fn ask(&mut self, unlocked: Label, wake: Label) {
        if let Some(decoder) = self.parts.source.decoder() {
            self.code.read(
                Address(decoder.chip.addresses[0], Switch::SourceStrap),
                decoder.status.register,
            );
            self.code.jump_if(Flag::Refused, true, wake);
            self.code
                .jump_unless_bits(decoder.status.mask, decoder.status.locked, unlocked);
        }
    }

    /// Waits for a field, and goes on if there is none.
    fn await_field(&mut self, change_rate: Label, field: Label) {
        self.code.start_timer(SILENCE);
        let waiting = self.code.here();
        if self.profiles.len() > 1 {
            self.code.jump_if(Flag::OtherRate, true, change_rate);
        }
        self.code.jump_if(Flag::Field, true, field);
        self.code.jump_if(Flag::TimeIsUp, false, waiting);
    }

    /// A decoder without a signal makes frames up, so it is asked after each field's start, and not heeded until it has locked.
    fn serve(&mut self, change_rate: Label, wake: Label, listen: Label) {
        let [unlocked, field, placed] = [(); 3].map(|()| self.code.label());
        self.ask(unlocked, wake);
        self.code.forget(Flag::Field);
        self.source_control(&[SOURCE_CLOCK, SOURCE_RUN, CAPTURE_AWAKE]);
        let next = self.code.here();
        self.await_field(change_rate, field);
        if self.parts.source.chip().is_some() {
            // It may have locked only just now.
            self.ask(unlocked, wake);
            self.await_field(change_rate, field);
            self.code.jump(wake);
        }
        self.code.jump(next);

        self.code.place(unlocked);
        self.code.set(&[Switch::Job], false);
        self.source_control(&[SOURCE_CLOCK, SOURCE_RUN]);
        self.code.wait(POLL);
        self.code.jump(listen);

        self.code.place(field);
        self.code.forget(Flag::Field);
        self.code.set(&[Switch::Job, Switch::TestCard], false);
        let starts = [self.code.label(), self.code.label()];
        if self.profiles.len() > 1 {
            self.code
                .jump_if(Flag::Switch(Switch::Profile), true, starts[1]);
        }
        for (profile, start) in self.profiles.iter().zip(starts) {
            self.code.place(start);
            let others = Vec::from_iter(profile.pictures[1..].iter().map(|_| self.code.label()));
            for (flag, label) in [Flag::Bottom, Flag::Progressive].into_iter().zip(&others) {
                self.code.jump_if(flag, true, *label);
            }
            for (n, job) in profile.pictures.iter().enumerate() {
                others[..n]
                    .last()
                    .into_iter()
                    .for_each(|label| self.code.place(*label));
                self.code.write(job);
                self.code.jump(placed);
            }
        }
        self.code.place(placed);
        self.code.set(&[Switch::Job], true);
        self.ask(unlocked, wake);
        self.code.jump(next);
    }
}
