//! A loopback through a converter. There is no driver: the run only plays the input, and watches the screen.

use super::camera::{Camera, Play, Scene};
use super::capture_plan::{pixel_aspect, stated_aspect};
use super::recording::{Recordings, Wanted};
use super::report::{verdict, Converted, Report};
use super::sound::Sound;
use super::{checks, choose_standard, plan, stream, Path};
use crate::args::RunOptions;
use crate::choice::Choice;
use crate::converter::Found;
use crate::frame::Frame;
use crate::input::{self, Input};
use crate::output::{self, FrameWriter, Origin, Video};
use crate::values::reduce;
use crate::{tell, Error, Result};
use lartvio_hdl::Profile;
use lartvio_host::{
    ColourMatrix, Fields, MonitorSignal, OnDamage, PanelWaits, SinkKind, Standard, Timing,
    VideoMode,
};
use lartvio_sim::wave::Trigger;
use lartvio_sim::{Board, Displayed, Setup, Time, MS, NEVER, US};
use std::time::Instant;

const STEP: Time = 20 * US;
/// For the source's chip, and again for the lock.
const PATIENCE: Time = 1_000 * MS;

fn refuse_unused(options: &RunOptions) -> Result<()> {
    let rules = [
        ("--overlay or --graphics", options.overlays()),
        ("--on-damage", options.on_damage != OnDamage::Drop),
        (
            "--timing encoder",
            options.timing == Some(Timing::EncoderMaster),
        ),
        ("--blank", options.blank),
        ("--sleep-at", options.sleep_at.is_some()),
        (
            "--auto or --light",
            options.processing.loops().is_some() || !options.processing.light.is_empty(),
        ),
    ];
    let found = rules.into_iter().find(|(_, is_given)| *is_given);
    found.map_or(Ok(()), |(name, _)| {
        Err(Error::Usage(format!(
            "{name} needs memory and a host; leave it out, or give another --memory"
        )))
    })
}

fn video(Profile { display, .. }: &Profile, scene: &Scene, matrix: Option<ColourMatrix>) -> Video {
    let (raster, size) = (display.standard.raster(), display.raster());
    let (hz, clocks) = display.mode.map_or(
        (Standard::CLOCK_HZ, raster.line_clocks * raster.frame_lines),
        |mode| (mode.pixel_hz, mode.frame_clocks()),
    );
    let shape = display
        .screen_aspect
        .or(display.mode.map(VideoMode::aspect));
    Video {
        rate: reduce(hz.into(), clocks.into()),
        interlaced: display.mode.is_none(),
        pixel_aspect: pixel_aspect(size, shape.unwrap_or(scene.aspect)),
        matrix: matrix.unwrap_or(ColourMatrix::for_size(size.width, size.height)),
    }
}

struct Run<'a> {
    board: Board,
    options: &'a RunOptions,
    camera: Camera,
    sound: Option<Sound>,
    frames: Converted,
}

impl Run<'_> {
    fn until(
        &mut self,
        what: &str,
        mut holds: impl FnMut(&mut Self) -> Result<bool>,
    ) -> Result<()> {
        let deadline = self.board.now() + PATIENCE;
        while !holds(self)? {
            if self.board.now() > deadline {
                return Err(Error::Hardware(format!(
                    "the converter {what} within a second"
                )));
            }
            self.board.run_for(STEP);
        }
        Ok(())
    }

    /// A picture or a video stands still until the screen has locked to it. A recording cannot.
    fn lead_in(&mut self, play: Play) -> Result<()> {
        self.until("had set up no source", |run| {
            Ok(run.board.model().optional("source_ready").high())
        })?;
        self.camera
            .repeat_first(u32::MAX * u32::from(!self.camera.recording));
        play(&mut self.board);
        if !self.camera.recording {
            let mut locked = 0;
            self.until("did not lock", |run| {
                locked += u32::from(run.board.take_shown().is_some_and(|frame| frame.is_locked));
                Ok(locked > 0)
            })?;
            self.camera.repeat_first(1);
            self.until("had no frame", |run| Ok(run.camera.place()?.0 > 0))?;
        }
        Ok(())
    }

    fn count(&mut self, frame: &Displayed) {
        fn widen<T: Ord + Copy>(range: &mut Option<[T; 2]>, more: Option<[T; 2]>) {
            *range = range
                .zip(more)
                .map(|([a, b], [c, d])| [a.min(c), b.max(d)])
                .or(*range)
                .or(more);
        }
        self.frames.unlocked += u32::from(!frame.is_locked);
        widen(&mut self.frames.line_delay, frame.line_delay);
        widen(
            &mut self.frames.frame_lines,
            frame.rows.filter(|_| frame.is_locked).map(|rows| [rows; 2]),
        );
    }

    /// Writes every frame whose picture begins while the input plays. A still gives `--frames` of them.
    fn play(&mut self, play: Play, writer: &mut FrameWriter, frame_time: Time) -> Result<()> {
        self.lead_in(play)?;
        let (began, options, bar) = (self.board.now(), self.options, stream::progress_bar(None));
        self.board.waves().trigger(Trigger::FirstBurst, began);
        options
            .fault
            .iter()
            .for_each(|fault| self.board.inject(began + fault.at, fault.fault));
        let (mut ended, mut size, mut last_frame) = (NEVER, None, began);
        let troubled_until = options
            .fault
            .iter()
            .map(|fault| began + fault.at + fault.length)
            .fold(0, Time::max);
        loop {
            self.sound
                .iter_mut()
                .for_each(|sound| sound.play(&mut self.board));
            self.board.run_for(STEP);
            let (now, (number, total)) = (self.board.now(), self.camera.place()?);
            let is_over = match (self.camera.recording, self.camera.still) {
                (true, _) => {
                    self.board.source.recording_is_over()
                        || options
                            .frames
                            .is_some_and(|most| now > began + Time::from(most) * frame_time)
                }
                (_, true) => writer.count() as u32 >= options.frames.unwrap_or(1),
                _ => options.frames.or(total).is_some_and(|most| number > most),
            };
            match is_over {
                true if self.camera.still => return Ok(()),
                true => ended = ended.min(now),
                false => {
                    self.frames.sent = if self.camera.recording {
                        (now - began).div_ceil(frame_time) as u32
                    } else {
                        number
                    }
                }
            }
            while let Some(frame) = self.board.take_shown() {
                let (at, picture) = (frame.began.unwrap_or(frame.ended), &frame.picture);
                let is_plain = picture
                    .uyvy
                    .chunks(4)
                    .all(|pair| *pair == picture.uyvy[..4]);
                last_frame = now;
                if at > ended {
                    return Ok(());
                } else if at < began || (writer.count() == 0 && is_plain && !frame.is_locked) {
                    continue;
                } else if *size.get_or_insert(picture.height) != picture.height {
                    tell(format_args!("lartvio: warning: the signal changed its rate, and the screen its size, so the output ends there"));
                    return Ok(());
                }
                self.count(&frame);
                writer.write(&Frame::from_picture(picture), &frame.recording)?;
                bar.set_position(writer.count() as u64);
            }
            if now > last_frame.max(troubled_until) + PATIENCE {
                return Err(Error::Hardware(
                    "the screen got no frame for a second".into(),
                ));
            }
        }
    }
}

pub fn run(
    input_path: Option<&std::path::Path>,
    input: Option<Input>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<()> {
    refuse_unused(options)?;
    let standard = choose_standard(input.as_ref(), options.standard())?;
    let parts = plan::design_options(Path::Loopback, input.as_ref(), output, options);
    let is_television = !matches!(parts.source.map(|source| source.kind()), Some(kind) if kind.is_camera() || kind.has_programmable_timing());
    let tagged = input
        .as_ref()
        .and_then(Input::look)
        .and_then(stated_aspect)
        .filter(|_| is_television && parts.source_mode.is_none());
    let mut choice = Choice::of_converter(
        &parts,
        &options.picture,
        Found {
            standard: Some(standard),
            aspect: tagged,
        },
    )?;
    choice.design.converter.display.panel.waits = PanelWaits::BRIEF;
    let design = &choice.design;
    checks::refuse_misfits(design, input.as_ref(), output, options)?;
    let profile = design
        .converter_plan()
        .map_err(|refusal| Error::Usage(refusal.cause))?
        .profiles
        .remove(0);
    checks::warn_of_signal(&choice, &profile.display, options);
    let scene = Scene {
        source: design.source_kind(),
        format: profile.capture,
        aspect: options
            .picture
            .aspect
            .0
            .or(tagged)
            .unwrap_or(profile.capture.mode.map_or((4, 3), VideoMode::aspect)),
        interlaced: profile.capture.fields == Fields::Alternate,
        sample_rate: options.sample_rate,
    };
    let (wanted, claims) = (
        Wanted::new(options)?,
        checks::claim_files(input_path, output, options)?,
    );
    let sound = Sound::open(options)?;
    let mut writer = FrameWriter::create(
        output,
        claims,
        Origin::Sink(design.sink_name()),
        video(&profile, &scene, options.matrix.0),
    )?;
    let card = || {
        Input::Still(input::test_card(
            scene.format.source_size(scene.source.kind()),
        ))
        .with_aspect(scene.aspect)
    };
    let frames_a_second = profile.fields_a_second / f64::from(1 + u8::from(scene.interlaced));
    let change_of_rate = input
        .as_ref()
        .and_then(|input| input.change_of_rate(frames_a_second));
    let (camera, play) = Camera::load(input.unwrap_or_else(card), &scene)?;

    let mut setup = Setup::for_design(design, standard)?;
    setup.monitor_edid = choice.edid.clone();
    let (mut board, began) = (Board::new(setup)?, Instant::now());
    board.send_colour(options.picture.television.unwrap_or_default().colour);
    if let Some(camera) = board.source.camera() {
        camera.input = options.picture.input_number;
    }
    let recordings = Recordings::start(&mut board, &wanted)?;
    sound.iter().for_each(|sound| sound.power_up(&mut board));
    let mut run = Run {
        board,
        options,
        camera,
        sound,
        frames: Converted::default(),
    };
    let outcome = match run.play(play, &mut writer, (1e12 / frames_a_second) as Time) {
        outcome @ Err(Error::Usage(_) | Error::ClosedPipe) => return outcome,
        Ok(()) if writer.count() == 0 => Err(Error::Hardware(
            "the screen showed no picture; the converter needs three fields of a signal to find it"
                .into(),
        )),
        outcome => outcome,
    };
    let Run {
        mut board,
        mut sound,
        frames,
        ..
    } = run;
    let has_sound = MonitorSignal::new(&profile.display, SinkKind::Hdmi, choice.monitor()).audio;
    if let Some(sound) = sound
        .as_mut()
        .filter(|_| outcome.is_ok() && options.frames.is_none())
    {
        while has_sound && sound.plays_on(&mut board) {
            board.run_for(MS);
        }
        board.run_for(MS / 2);
    }

    let report = Report::of_converter(
        &board,
        design,
        &profile,
        (&frames, writer.count()),
        began.elapsed(),
    );
    let written = writer.finish()?;
    sound.map_or(Ok(()), |sound| sound.finish(&mut board, has_sound))?;
    recordings.finish(&mut board)?;
    options
        .report
        .iter()
        .try_for_each(|path| output::write_json(path, &report))?;
    change_of_rate
        .iter()
        .for_each(|change| tell(format_args!("lartvio: warning: {change}")));
    tell(format_args!("{report}\nwrote {written}"));
    verdict(&board).and(outcome)
}
