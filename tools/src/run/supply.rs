//! The input's end of a run: gives buffers that hold its frames, by capture or by copying.

pub use super::arrival::{Arrival, BACKLOG, QUEUED};
use super::capturing::Capturing;
use super::display_plan::DisplayPlan;
use super::memory::{self, Pool};
use super::plan::{CapturePlan, Plan};
use super::sums::SumsLog;
use super::timeline::Timeline;
use super::Device;
use crate::frame::Scan;
use crate::input::Input;
use crate::{Error, Result};
use indicatif::ProgressBar;
use lartvio_host::chips::{ColourStandard, Controls, Input as Socket};
use lartvio_host::{Buffer, Deinterlace, Layout, Standard};

/// Frame buffers' bytes, with no padding between lines.
type Contents = Box<dyn Iterator<Item = Result<Vec<u8>>>>;

enum Origin {
    Captured(Box<Capturing>),
    Copied(Contents),
}

pub struct Supply {
    origin: Origin,
    layout: Layout,
    /// The last to come back is the next to be filled, so a long run touches no more memory than a short one.
    spare: Vec<Buffer>,
    /// Buffers that the deinterlacer keeps.
    history: u32,
    /// No more frames will come.
    pub exhausted: bool,
}

fn contents(input: Input, plan: &DisplayPlan, count: Option<u32>) -> Result<Contents> {
    let (format, size, aspect) = (plan.format.format, plan.layout.size, plan.buffer_aspect());
    let frames: Contents = match input {
        Input::Raw(file) => {
            Box::new(file.frames(size, format, "--size, --format and --standard")?)
        }
        other => {
            // A picture of half the height is shown in both fields.
            let is_screen = plan.format.mode.is_some();
            let interlaced =
                is_screen || plan.format.size_on_screen().height == plan.format.size.height;
            // Fields that are shown at once need not be put in order.
            let is_woven = is_screen && plan.format.deinterlace == Deinterlace::Weave;
            let by_fields = plan.reads_fields() && size.height.is_multiple_of(4);
            let lead_in = match &other {
                Input::Still(frame) if plan.lead_in > 0 => Some(Ok(frame.clone())),
                _ => None,
            };
            let frames = lead_in.into_iter().chain(other.frames()?);
            let matrix = plan.layout.matrix;
            Box::new(frames.map(move |frame| {
                let mut frame = frame?;
                if is_woven && frame.scan == Scan::BottomFirst {
                    frame.scan = Scan::TopFirst;
                }
                Ok(frame
                    .fit_fields(size, aspect, interlaced)
                    .recoded(matrix)
                    .to_fields(format, by_fields))
            }))
        }
    };
    Ok(Box::new(frames.take(count.map_or(usize::MAX, |count| {
        count.saturating_add(plan.lead_in) as usize
    }))))
}

impl Supply {
    pub fn open(input: Input, plan: &Plan) -> Result<Self> {
        let (origin, layout) = match (plan.capture, plan.display) {
            (Some(capture), _) => {
                let lead_in = plan.display.map_or(0, |display| display.lead_in);
                let mut capturing = Capturing::new(input, capture, plan.frames, lead_in)?;
                capturing.changes_format = capturing.camera.recording
                    && plan.display.is_none()
                    && plan.standard != Standard::Miniature;
                // The driver deinterlaces by itself only if it sees enough buffers.
                if plan
                    .display
                    .is_some_and(|display| display.is_left_to_driver)
                {
                    capturing.depth = lartvio_regmap::limit::ADAPTIVE_FIELDS;
                }
                (Origin::Captured(Box::new(capturing)), capture.layout)
            }
            (None, Some(display)) => (
                Origin::Copied(contents(input, &display, plan.frames)?),
                display.layout,
            ),
            (None, None) => return Err(Error::Usage("a run needs a source or a sink".into())),
        };
        Ok(Self {
            origin,
            layout,
            spare: Vec::new(),
            history: 2 * u32::from(
                plan.display
                    .is_some_and(|one| one.format.deinterlace == Deinterlace::Adaptive),
            ),
            exhausted: false,
        })
    }

    /// Gets its buffers, and starts capture, unless that is an overlay.
    pub fn turn_on(&mut self, device: &mut Device, pool: &mut Pool) -> Result<()> {
        let Origin::Captured(capturing) = &self.origin else {
            return self.request(device, pool, QUEUED + self.history);
        };
        let (plan, changes_format, is_recording) = (
            capturing.plan,
            capturing.changes_format,
            capturing.camera.recording,
        );
        for standard in [Standard::Pal, Standard::Ntsc]
            .into_iter()
            .filter(|_| changes_format)
        {
            let other = plan
                .in_standard(standard, device)
                .map_or(plan.layout, |other| other.layout);
            self.layout = std::cmp::max_by_key(self.layout, other, |layout| layout.bytes());
        }
        device.set_capture_format(plan.format)?;
        if let (Some(camera), 1..) = (device.bus_mut().source.camera(), plan.socket) {
            camera.input = plan.socket;
            device.set_input(Socket::ALL[usize::from(plan.socket)])?;
        }
        if plan.controls != Controls::default() {
            device.set_controls(plan.controls)?;
        }
        let source = device.features().source;
        if plan.colour != ColourStandard::Usual && (source.has_bare_adc() || source.is_decoder()) {
            device.set_colour_standard(plan.colour)?;
        }
        plan.loops
            .map_or(Ok(()), |loops| device.set_automatic(loops))?;
        if plan.overlay.is_none() {
            // One more is on show.
            self.request(device, pool, BACKLOG + QUEUED + 1)?;
            self.queue_spares(device)?;
            device.capture_on()?;
            if is_recording && !changes_format {
                device.follow_source();
            }
        }
        Ok(())
    }

    fn request(&mut self, device: &mut Device, pool: &mut Pool, count: u32) -> Result<()> {
        for _ in 0..count {
            match pool.request(device, self.layout) {
                // Memory holds only a few of the largest frames.
                Err(_) if self.spare.len() >= QUEUED as usize => break,
                buffer => self.spare.push(buffer?),
            }
        }
        Ok(())
    }

    /// Starts the input in front of the source, once that can lock.
    pub fn play(&mut self, device: &mut Device) {
        if let Origin::Captured(capturing) = &mut self.origin {
            capturing.play(device);
        }
    }

    /// A recording of the signal is still being played, with or without frames in it.
    pub fn is_playing(&self) -> bool {
        matches!(&self.origin, Origin::Captured(capturing) if capturing.camera.recording)
            && !self.exhausted
    }

    /// The input is a video or a signal that capture takes as it comes.
    pub fn is_moving(&self) -> bool {
        matches!(&self.origin, Origin::Captured(capturing) if !capturing.camera.still)
    }

    pub fn give_back(&mut self, buffer: Buffer) {
        self.spare.push(buffer);
    }

    pub fn queue_spares(&mut self, device: &mut Device) -> Result<()> {
        match &mut self.origin {
            Origin::Captured(capturing) => capturing.queue(device, &mut self.spare),
            Origin::Copied(_) => Ok(()),
        }
    }

    /// What has become of the captured frames.
    pub fn timeline(&self) -> Option<&Timeline> {
        match &self.origin {
            Origin::Captured(capturing) => Some(&capturing.timeline),
            Origin::Copied(_) => None,
        }
    }

    /// As it is now.
    pub fn capture(&self) -> Option<CapturePlan> {
        match &self.origin {
            Origin::Captured(capturing) => Some(capturing.plan),
            Origin::Copied(_) => None,
        }
    }

    pub fn sums(&self) -> Option<&SumsLog> {
        match &self.origin {
            Origin::Captured(capturing) => Some(&capturing.sums),
            Origin::Copied(_) => None,
        }
    }

    /// The next frame, if one is there now. Warnings go past `bar`.
    pub fn next(&mut self, device: &mut Device, bar: &ProgressBar) -> Result<Option<Arrival>> {
        match &mut self.origin {
            Origin::Captured(capturing) => {
                let arrival = capturing.next(device, &mut self.spare, bar)?;
                self.exhausted = capturing.exhausted;
                Ok(arrival)
            }
            Origin::Copied(_) if self.spare.is_empty() || self.exhausted => Ok(None),
            Origin::Copied(contents) => {
                let Some((bytes, mut buffer)) = contents.next().transpose()?.zip(self.spare.pop())
                else {
                    self.exhausted = true;
                    return Ok(None);
                };
                memory::fill(device, &mut buffer, self.layout, &bytes)?;
                Ok(Some(Arrival::Frame(buffer, None)))
            }
        }
    }
}
