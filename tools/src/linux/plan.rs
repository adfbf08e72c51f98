//! From the options to a board, and to what the guest is told of it.

use super::scene::Shape;
use super::streams::quoted;
use crate::args::LinuxOptions;
use crate::choice::Choice;
use crate::extras::Extra;
use crate::input::{extension, Input};
use crate::mixture::{self, Needs};
use crate::output::Video;
use crate::values::{Arch, SinkChoice};
use crate::{screens, Error, Result};
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::{CaptureFormat, Format, PanelOptions, Size, SourceKind};
use lartvio_host::{ColourMatrix, Standard, VideoMode};
use lartvio_sim::{Board, Setup};
use std::time::Duration;

/// Enough for standard definition both ways, and half as many clocks to simulate.
const SLOW_BUS_HZ: u32 = 50_000_000;
/// How long Linux may leave a write to the mapped frame buffer unnoticed.
const DEFERRAL: Duration = Duration::from_millis(60);

/// A tenth, which is less than usual panels' data sheets allow. Only the ARM guest's clock is ever off.
const PANEL_CLOCK_TOLERANCE: u32 = 10;

pub struct Plan {
    pub design: Design,
    standard: Standard,
    colour: lartvio_host::chips::ColourStandard,
    bus_hz: u32,
    pub screen_mode: VideoMode,
    source_mode: VideoMode,
    pub panel: PanelOptions,
    pub has_bridge: bool,
    /// The monitor's, if it is not to be one for `screen_mode`.
    edid: Option<Vec<u8>>,
}

fn choose(options: &LinuxOptions, standard: Standard) -> Result<Choice> {
    let mut asked = options.design.clone();
    if asked.is_converter() {
        return Err(Error::Usage(
            "a converter without memory has no host to run Linux on; use --memory axi".into(),
        ));
    }
    if asked.memory.replace(Memory::Axi) == Some(Memory::Lart) {
        return Err(Error::Usage(
            "the kernel module does not drive the LART bus; use --memory axi".into(),
        ));
    }
    asked.add([Extra::Pages]);
    // That of its console.
    (asked.format, asked.paged, asked.has_console) = (Some(Format::Xbgr32), true, true);
    if asked.source_mode.is_some() {
        asked.source.get_or_insert(Source::Rgb);
    }
    if options.bridge.is_some() {
        asked.sink.get_or_insert(SinkChoice(Some(Sink::Rgb)));
    }
    let recorded = options.screen.as_deref().map(extension);
    let recorded = recorded.as_deref().and_then(mixture::recorded_sink);
    asked.sink = asked.sink.or(recorded.map(|sink| SinkChoice(Some(sink))));
    let (source, sink) = (options.input.is_some(), options.screen.is_some());
    // The guest may use both sides, so a mode is not taken as the source's alone.
    let choice = Choice::new(
        &asked,
        Needs {
            source: source && sink,
            sink,
        },
        standard,
    )?;
    match source && choice.design.source_kind() == Source::Absent {
        true => Err(Error::Usage(
            "--input needs a source, and this design has none; give --source".into(),
        )),
        false => Ok(choice),
    }
}

impl Plan {
    pub fn new(options: &LinuxOptions, input: Option<&Input>) -> Result<Self> {
        let standard =
            crate::run::choose_standard(input, options.television.map(|named| named.standard))?;
        let Choice {
            design,
            mode: screen_mode,
            source_mode,
            edid,
            ..
        } = choose(options, standard)?;
        let has_modes = design.sink.is_some_and(|sink| sink.programmable_timing)
            || design.source_kind() == Source::Rgb;
        let plan = Self {
            standard,
            colour: options.television.unwrap_or_default().colour,
            bus_hz: options.design.bus_clock.unwrap_or(if has_modes {
                design.bus_hz()
            } else {
                SLOW_BUS_HZ
            }),
            screen_mode,
            source_mode,
            panel: screens::panel(&options.panel),
            has_bridge: options.bridge.is_some(),
            edid,
            design,
        };
        plan.refuse_misfits(options, input).map(|()| plan)
    }

    pub fn has_sink(&self, sink: Sink) -> bool {
        self.design
            .sink
            .is_some_and(|own| own.name == sink.part().name)
    }

    fn has_panel(&self) -> bool {
        self.has_sink(Sink::Rgb) || self.has_sink(Sink::Lvds)
    }

    fn refuse_misfits(&self, options: &LinuxOptions, input: Option<&Input>) -> Result<()> {
        let (design, panel) = (&self.design, self.panel);
        let is_arm = options.arch == Arch::Armhf;
        let refusals = [
            (!is_arm && (self.has_bridge || options.dts.is_some()), "--bridge and --dts need a device tree; give --arch armhf"),
            (is_arm && options.ram > 3, "the ARM guest has at most 3 GiB"),
            (self.has_bridge && !(self.has_sink(Sink::Rgb) && options.panel.is_empty()), "--bridge needs --sink rgb, and no --panel"),
            (
                self.standard == Standard::Miniature,
                "V4L2 has no miniature standard; use pal or ntsc",
            ),
            (
                matches!(input, Some(Input::S16(..))),
                "the guest takes no .s16, .u8 or .wav file; give a picture, .y4m, .uyvy or .656",
            ),
            (
                matches!(input, Some(Input::Bt656(..))) && !design.source_kind().kind().is_decoder(),
                "a .656 file needs --source saa7113, tvp5150 or adv7180",
            ),
            (
                design.source_kind() == Source::Axis || self.has_sink(Sink::Axis),
                "the kernel module has no device node for AXI4-Stream; use the C or the Rust driver",
            ),
            (
                !options.panel.is_empty() && !self.has_panel(),
                "--panel needs --sink rgb or lvds",
            ),
            (!panel.dither, "the kernel module always dithers 18 bits; leave out no-dither"),
            (
                panel.jeida && !self.has_sink(Sink::Lvds),
                "jeida needs --sink lvds",
            ),
            (
                (panel.falling_edge || panel.de_low) && !self.has_sink(Sink::Rgb),
                "falling-edge and de-low need --sink rgb",
            ),
            (
                !options
                    .fault
                    .iter()
                    .all(|timed| timed.fault.can_happen_to(design)),
                "that kind of fault cannot happen to this design; choose another --fault",
            ),
            (
                !options.fault.is_empty() && design.source_kind() == Source::Absent,
                "a fault is timed from the start of capture, and this design has no source; give --source",
            ),
        ];
        match refusals.into_iter().find(|(applies, _)| *applies) {
            Some((_, why)) => Err(Error::Usage(why.into())),
            None => Ok(()),
        }
    }

    pub fn shape(&self) -> Shape {
        let raster = Size::of(self.standard);
        let (size, aspect, interlaced) = match self.design.source_kind() {
            Source::Rgb => (
                Size::of_mode(self.source_mode),
                self.source_mode.aspect(),
                self.source_mode.interlaced,
            ),
            Source::Ov7660 | Source::Ov7670 => (
                CaptureFormat::new(self.standard).source_size(SourceKind::Ov7660),
                (4, 3),
                false,
            ),
            _ => (raster, (4, 3), true),
        };
        Shape {
            size,
            aspect,
            interlaced,
            sends_rgb: self.design.source_kind() == Source::Rgb,
        }
    }

    /// The source's frames a second, unless the guest slows a camera down.
    pub fn input_rate(&self) -> f64 {
        match self.design.source_kind() {
            Source::Rgb => 1.0 / self.source_mode.frame_time().as_secs_f64(),
            Source::Ov7660 | Source::Ov7670 => 30.0,
            _ => 1.0 / self.standard.frame_time().as_secs_f64(),
        }
    }

    /// For a Y4M file of the screen.
    pub fn video(&self) -> Video {
        let interlaced = self.has_sink(Sink::Adv7171);
        let mode = if interlaced {
            VideoMode::of(self.standard)
        } else {
            self.screen_mode
        };
        let clocks = u64::from(mode.frame_clocks()) << u32::from(interlaced);
        Video {
            rate: crate::run::reduce(mode.pixel_hz.into(), clocks),
            interlaced,
            pixel_aspect: crate::run::pixel_aspect(Size::of_mode(mode), mode.aspect()),
            matrix: ColourMatrix::for_size(mode.width(), mode.height()),
        }
    }

    /// Its chips take their real times, which cost nothing while the core is idle.
    pub fn board(&self) -> Result<Board> {
        let mut setup = Setup::for_design(&self.design, self.standard)?;
        // Memory takes as long, whatever the clock.
        setup.axi_latency = (u64::from(setup.axi_latency) * u64::from(self.bus_hz)
            / u64::from(setup.bus_hz)) as u32;
        (setup.bus_hz, setup.panel) = (self.bus_hz, self.panel);
        (setup.screen_mode, setup.source_mode) = (Some(self.screen_mode), self.source_mode);
        setup.monitor_edid = self.edid.clone();
        setup.has_bridge = self.has_bridge;
        let mut board = Board::new(setup.with_real_waits())?;
        board.send_colour(self.colour);
        match board.screen() {
            Some(panel) if self.has_panel() && !self.has_bridge => {
                panel.clock_tolerance = PANEL_CLOCK_TOLERANCE
            }
            // The guest chooses the mode.
            Some(monitor) => monitor.demands = None,
            None => {}
        }
        Ok(board)
    }

    /// With an 8080 panel, Linux copies the frame buffer's changes later, and between updates.
    fn settling(&self) -> Duration {
        let update = screens::longest_update(&self.design, self.screen_mode, self.bus_hz);
        update.map_or(Duration::ZERO, |time| {
            DEFERRAL + 2 * (time + self.screen_mode.frame_time())
        })
    }

    pub fn bus_width(&self) -> u32 {
        if self.panel.bits_18 {
            18
        } else {
            24
        }
    }

    /// The properties of a `panel-timing` node, in the order of `guest/pc.c`.
    pub fn panel_timing(&self) -> [(&'static str, u32); 13] {
        let VideoMode {
            pixel_hz,
            across,
            down,
            ..
        } = self.screen_mode;
        [
            ("clock-frequency", pixel_hz),
            ("hactive", across.active),
            ("hfront-porch", across.front),
            ("hsync-len", across.sync),
            ("hback-porch", across.back),
            ("hsync-active", across.sync_high.into()),
            ("vactive", down.active),
            ("vfront-porch", down.front),
            ("vsync-len", down.sync),
            ("vback-porch", down.back),
            ("vsync-active", down.sync_high.into()),
            ("de-active", (!self.panel.de_low).into()),
            ("pixelclk-active", self.panel.falling_edge.into()),
        ]
    }

    /// For `guest/init`.
    pub fn script(&self, options: &LinuxOptions) -> Result<Vec<u8>> {
        let folder =
            std::env::current_dir().map_err(Error::reading("the working directory".as_ref()))?;
        let is_system = |top: &&str| folder.starts_with(top);
        if folder.parent().is_none()
            || ["/dev", "/proc", "/sys"].iter().any(is_system)
            || folder == std::path::Path::new("/run")
        {
            return Err(Error::file(
                &folder,
                "the guest has its own, so it cannot share this folder; start in another",
            ));
        }
        let timing = self
            .panel_timing()
            .map(|(_, value)| value.to_string())
            .join(",");
        let bench_options = match options.arch {
            Arch::Amd64 => format!(
                "timing={timing} bus_width={} jeida={}",
                self.bus_width(),
                u8::from(self.panel.jeida)
            ),
            Arch::Armhf => String::new(),
        };
        let mut script = format!(
            "settle={:.3}\ndriver_options=ntsc={}\nbench_options='{bench_options}'\nneeds_screen={}\nfolder=",
            self.settling().as_secs_f64(),
            u8::from(self.standard == Standard::Ntsc),
            options.screen.is_some(),
        )
        .into_bytes();
        script.extend(quoted(folder.as_os_str()));
        script.extend(b"\nset --");
        for word in &options.command {
            script.push(b' ');
            script.extend(quoted(word));
        }
        Ok(script)
    }
}
