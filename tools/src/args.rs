//! The command line.

use crate::extras::{self, Extra};
use crate::processing::ProcessingOptions;
use crate::screens::{self, PanelOption};
use crate::synth::Target;
use crate::values::{self, SinkChoice, TimedFault};
use crate::values::{Gain, Matrix};
use clap::{value_parser, Args, Parser, Subcommand};
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::chips::{Controls, Resolution};
use lartvio_host::{Deinterlace, Enlarge, VideoMode};
use lartvio_host::{Fields, Format, OnDamage, Rect, Size, Standard, Timing, WhenDry};
use lartvio_sim::wave::Trigger;
use lartvio_sim::Time;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  lartvio loopback photo.jpg -o tv.png
  lartvio capture clip.y4m --size 360x288 --format uyvy -o frames.raw
  lartvio capture photo.jpg --format edges --edge-filter pattern -o edges.svg
  lartvio display logo.png --size 320x240 --border 000080 -o tv.png
  lartvio loopback tape.y4m --mode 720p50 --deinterlace bob -o monitor.y4m
  lartvio loopback --fault noise@10ms --wave fault.fst --wave-at fault
  ffmpeg -i clip.mp4 -f yuv4mpegpipe - | lartvio loopback - -o - | ffplay -
  lartvio linux --input clip.y4m -- ffmpeg -i /dev/video0 -frames 10 -c copy out.avi
  lartvio emit --source ov7660 --memory axi --sink none -o build

Exit status: 0 done; 1 the hardware broke a rule or delivered no frame; 2 bad usage or input.";

/// A video capture and output core for FPGAs: simulate it pin by pin, emit it, synthesise it.
#[derive(Debug, Parser)]
#[command(name = "lartvio", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Camera -> memory -> screen
    #[command(after_help = "Example:\n  lartvio loopback photo.jpg -o tv.png --report run.json")]
    Loopback {
        /// A picture, .y4m, .uyvy or .656, or composite video as .s16, .u8 or .wav; - for standard input [default: a test card]
        input: Option<PathBuf>,
        /// What the screen was given: a picture, .y4m or .uyvy, or its pins as .656, .tmds, .lvds or .8080; - for standard output
        #[arg(short, long, default_value = "loopback.png")]
        output: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Camera -> memory
    #[command(
        after_help = "Example:\n  lartvio capture photo.jpg --crop 320x240+200+100 --format grey -o part.png"
    )]
    Capture {
        /// A picture, .y4m, .uyvy or .656, or composite video as .s16, .u8 or .wav; - for standard input
        input: PathBuf,
        /// What memory holds: a picture, .y4m, .uyvy or .raw, or edges as .svg; - for standard output
        #[arg(short, long)]
        output: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Memory -> screen
    #[command(
        after_help = "Example:\n  lartvio display frames.raw --size 360x288 --format rgb565 -o tv.y4m"
    )]
    Display {
        /// A picture, .y4m, .uyvy or .raw; - for standard input
        input: PathBuf,
        /// What the screen was given: a picture, .y4m or .uyvy, or its pins as .656, .tmds, .lvds or .8080; - for standard output
        #[arg(short, long)]
        output: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Write the Verilog, its README and templates, constraints, files for FuseSoC and Platform Designer, SVD file, C driver and kernel module
    #[command(
        after_help = "Examples:\n  lartvio emit --design lart-mini -o build\n  lartvio emit --design axi --source axis --sink axis --name video --split-pads -o ip"
    )]
    Emit(EmitOptions),
    /// Synthesise, place and route for an iCE40 or an ECP5, with Yosys and nextpnr
    #[command(
        after_help = "Examples:\n  lartvio synth --design lart --seeds 5 --report size.json\n  lartvio synth --design axi --sink dvi --mode 720p60 --target ecp5"
    )]
    Synth(SynthOptions),
    /// Work out FIFO depth and bus load for a mode on LART
    #[command(
        after_help = "Example:\n  lartvio fifo --format rgb24 --bus-clock 55.296 --grant-delay 2us"
    )]
    Fifo(FifoOptions),
    /// Describe a monitor's EDID, or write one
    #[command(
        after_help = "Examples:\n  lartvio edid /sys/class/drm/card0-HDMI-A-1/edid\n  xrandr --verbose | lartvio edid -\n  lartvio edid --mode 800x480 -o panel.edid"
    )]
    Edid(EdidOptions),
    /// Run a command under Debian's kernel in QEMU, with the simulated core as /dev/video0, /dev/fb0 and /dev/dri/card0
    #[command(
        after_help = "Examples:\n  lartvio linux -- v4l2-ctl --all\n  lartvio linux --input clip.y4m -- ffmpeg -i /dev/video0 -frames 10 -c copy out.avi\n  lartvio linux --screen tv.png -- ffmpeg -i photo.jpg -pix_fmt bgra -f fbdev /dev/fb0\n\n\
        The guest has this machine's /usr and /etc, read-only, and the working directory. It has no network.\n\
        The design starts from `axi`, and always has AXI memory and page tables. The exit status is COMMAND's."
    )]
    Linux(LinuxOptions),
    /// List the named designs, and the parts to mix
    Designs,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(lartvio completions bash)")]
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Debug, Default, Args)]
pub struct DesignOptions {
    /// The design to start from: one of `lartvio designs`, or a mixture as a report names it [default: lart]
    #[arg(long, value_parser = crate::mixture::design, help_heading = "Design")]
    pub design: Option<Design>,
    /// Another source, such as ov7660, or none
    #[arg(long, value_parser = values::source, help_heading = "Design")]
    pub source: Option<Source>,
    /// Another sink: adv7171, rgb, lvds, dvi, ssd1963, ssd1289, md050sd, axis or none
    #[arg(long, value_parser = values::sink, help_heading = "Design")]
    pub sink: Option<SinkChoice>,
    /// Another memory port: lart or axi [default: axi for a mode that LART's bus cannot feed, unless --design is given]
    #[arg(long, value_parser = values::memory, help_heading = "Design")]
    pub memory: Option<Memory>,
    /// Parts to add: pages, planar, rgb555, hsv, edges, statistics, key, adjuster
    #[arg(long, value_name = "PARTS", value_delimiter = ',', value_parser = extras::parse, help_heading = "Design")]
    pub with: Vec<Extra>,
    /// Rounds of smoothing before edges are found
    #[arg(long, value_name = "0-4", default_value_t = 0, value_parser = value_parser!(u32).range(0..=4), help_heading = "Design")]
    pub edge_rounds: u32,
    /// Of a monitor, a panel, a stream or the rgb source: 480p60, 576p50, 720p50, 720p60, 1080p30, 640x480, 800x600, 800x480, 480x272, 320x240, 240x320, or an X11 modeline [default: 576p50, or 480p60 for NTSC, or an 8080 panel's own]
    #[arg(long, value_parser = screens::mode, help_heading = "Screen")]
    pub mode: Option<VideoMode>,
    /// Take the best mode of this EDID, binary or a hex dump
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "mode",
        help_heading = "Screen"
    )]
    pub edid: Option<PathBuf>,
    /// none; integer repeats pixels; fit blends them, and keeps the proportions [default: fit]
    #[arg(long, value_name = "HOW", value_parser = screens::enlarge, help_heading = "Screen")]
    pub enlarge: Option<Enlarge>,
    /// weave shows both fields at once, and bob each in turn [default: weave]
    #[arg(long, value_name = "HOW", value_parser = screens::deinterlace, help_heading = "Screen")]
    pub deinterlace: Option<Deinterlace>,
    /// The rgb or axis source's mode, if it is not the screen's
    #[arg(long, value_name = "MODE", value_parser = screens::mode, help_heading = "Screen")]
    pub source_mode: Option<VideoMode>,
    /// In memory: rgb24, bgr24, rgb565, rgb555, xbgr32, yuyv, uyvy, yuv422p, yuv420p, nv12, grey; for capture, hsv24 and edges; y16 from an analogue source; sbggr8 from the camera [default: rgb24, or uyvy for a capture to .y4m or .uyvy]
    #[arg(long, value_parser = values::format, help_heading = "Memory")]
    pub format: Option<Format>,
    /// Frame size in memory [default: unscaled]
    #[arg(long, value_name = "WxH", value_parser = values::size, help_heading = "Memory")]
    pub size: Option<Size>,
    /// [default: the fastest that the memory port is built for; in a Linux guest without a mode 50, which simulates faster]
    #[arg(long, value_name = "MHZ", value_parser = values::frequency, help_heading = "Memory")]
    pub bus_clock: Option<u32>,
    /// The buffers will lie on scattered pages.
    #[arg(skip)]
    pub paged: bool,
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub struct RunOptions {
    /// pal or ntsc [default: pal, or the one that the input has]
    #[arg(long, value_parser = values::standard)]
    pub standard: Option<Standard>,
    /// Stop after N frames [default: one per input frame]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub frames: Option<u32>,
    /// What YCbCr stands for, in files and in memory: bt601, bt709, or auto for bt709 from 1,280 pixels or over 576 lines
    #[arg(long, default_value = "auto", value_parser = values::matrix)]
    pub matrix: Matrix,
    /// Write the run's figures as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,

    #[command(flatten)]
    pub design: DesignOptions,

    /// How the panel is wired: 18-bit, no-dither; for lvds, jeida; for rgb and ssd1963, falling-edge; for rgb, de-low
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = screens::panel_option, help_heading = "Screen")]
    pub panel: Vec<PanelOption>,
    /// A panel's brightness, from 0 to 255
    #[arg(long, value_name = "LEVEL", help_heading = "Screen")]
    pub backlight: Option<u8>,

    /// Of composite video, like 13.5M [default: a .wav file's own]
    #[arg(long, value_name = "HZ", value_parser = values::frequency, help_heading = "Capture")]
    pub sample_rate: Option<u32>,
    /// The camera's size: vga, cif, qvga or qcif [default: --size if it is one of these, or vga]
    #[arg(long, value_parser = values::resolution, help_heading = "Capture")]
    pub sensor: Option<Resolution>,
    /// Capture window, in source pixels
    #[arg(long, value_name = "WxH+X+Y", value_parser = values::crop, help_heading = "Capture")]
    pub crop: Option<Rect>,
    /// woven, or alternate for one field a frame
    #[arg(long, default_value = "woven", value_parser = values::fields, help_heading = "Capture")]
    pub fields: Fields,
    /// A damaged frame: drop it, keep what came, or repeat the last good one, also while there is no signal
    #[arg(long, value_name = "WHAT", default_value = "drop", value_parser = values::on_damage, help_heading = "Capture")]
    pub on_damage: OnDamage,
    /// The composite sources': auto, from the height of sync; fixed; or a factor from 0.1 to 1.5
    #[arg(long, default_value = "auto", value_parser = values::gain, help_heading = "Capture")]
    pub gain: Gain,
    /// The decoder input that the camera is on
    #[arg(long = "input", value_name = "0-3", default_value_t = 0, value_parser = value_parser!(u8).range(0..4), help_heading = "Capture")]
    pub input_number: u8,
    /// 0 to 255
    #[arg(long, default_value_t = 128, help_heading = "Capture")]
    pub brightness: u8,
    /// 0 to 128
    #[arg(long, default_value_t = 71, value_parser = value_parser!(u8).range(0..=128), help_heading = "Capture")]
    pub contrast: u8,
    /// 0 to 128
    #[arg(long, default_value_t = 64, value_parser = value_parser!(u8).range(0..=128), help_heading = "Capture")]
    pub saturation: u8,
    /// -128 to 127, for -180 to 179 degrees
    #[arg(long, default_value_t = 0, help_heading = "Capture")]
    pub hue: i8,

    /// Border colour
    #[arg(long, value_name = "RRGGBB", default_value = "black", value_parser = values::colour, help_heading = "Display")]
    pub border: [u8; 3],
    /// Who makes the raster: encoder, or bt656 for embedded codes [default: bt656 only for a .656 file]
    #[arg(long, value_parser = values::timing, help_heading = "Display")]
    pub timing: Option<Timing>,
    /// Size of the display's buffers, of which --size is shown
    #[arg(long = "virtual", value_name = "WxH", value_parser = values::size, help_heading = "Display")]
    pub virtual_size: Option<Size>,
    /// The corner of the buffer to show
    #[arg(long, value_name = "X,Y", value_parser = values::point, help_heading = "Display")]
    pub pan: Option<(u32, u32)>,
    /// Show each frame N times
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=1000), help_heading = "Display")]
    pub repeat: u32,
    /// What --frames shows past the end of the input: keep the last frame, or border
    #[arg(long, default_value = "keep", value_parser = values::when_dry, help_heading = "Display")]
    pub when_dry: WhenDry,
    /// Show only the border colour
    #[arg(long, help_heading = "Display")]
    pub blank: bool,
    /// In a loopback, capture straight into a full-size buffer on show, at this corner
    #[arg(long, value_name = "X,Y", value_parser = values::point, help_heading = "Display")]
    pub overlay: Option<(u32, u32)>,

    #[command(flatten)]
    pub processing: ProcessingOptions,

    /// Put buffers on shuffled 4 KiB pages
    #[arg(long, value_name = "SEED", help_heading = "Board")]
    pub scatter: Option<u64>,
    /// Inject a fault, timed from the first frame's start; may be repeated. An unknown KIND lists them
    #[arg(long, value_name = "KIND@TIME[+LENGTH]", value_parser = values::fault, help_heading = "Board")]
    pub fault: Vec<TimedFault>,
    /// Put both sides to sleep this long after the first frame's start, and wake them 1 ms later
    #[arg(long, value_name = "TIME", value_parser = values::time, help_heading = "Board")]
    pub sleep_at: Option<Time>,

    /// Write a .vcd or .fst file, and a GTKWave save file beside it
    #[arg(long, value_name = "FILE", help_heading = "Waves")]
    pub wave: Option<PathBuf>,
    /// Where the wave is: a time since power-on, or the first burst, or the first fault or violation
    #[arg(long, value_name = "TIME|burst|fault", default_value = "burst", value_parser = values::trigger, help_heading = "Waves")]
    pub wave_at: Trigger,
    /// How long it is. A tenth of it lies before an event
    #[arg(long, value_name = "TIME", default_value = "200us", value_parser = values::time, help_heading = "Waves")]
    pub wave_span: Time,
    /// Only these groups of signals
    #[arg(long, value_name = "GROUPS", value_delimiter = ',', ignore_case = true, help_heading = "Waves",
        value_parser = ["clocks", "bus", "registers", "source", "encoder", "i2c", "states", "fifos"])]
    pub wave_groups: Vec<String>,
    /// Draw the bus and the FIFOs over two video lines, as SVG
    #[arg(long, value_name = "FILE", help_heading = "Waves")]
    pub chart: Option<PathBuf>,
}

impl RunOptions {
    /// Captured frames reach the screen without a flip.
    pub fn overlays(&self) -> bool {
        self.overlay.is_some() || self.processing.graphics.is_some()
    }

    pub fn controls(&self) -> Controls {
        Controls {
            brightness: self.brightness,
            contrast: self.contrast,
            saturation: self.saturation,
            hue: self.hue,
        }
    }
}

#[derive(Debug, Args)]
pub struct EmitOptions {
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The root module, the prefix of all others, and the files' stem
    #[arg(long, default_value = crate::emit::ROOT, value_parser = values::module_name)]
    pub name: String,
    /// Give each inout as three ports: _i, _o, and _t, which floats the pin when high
    #[arg(long)]
    pub split_pads: bool,
    /// Replace files that lartvio did not write, or that have been changed
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub design: DesignOptions,
}

#[derive(Debug, Args)]
pub struct SynthOptions {
    /// The family of FPGA
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub target: Target,
    /// Where the bitstream, netlist and logs go [default: synth-DESIGN]
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    /// Place and route N times, and give the median Fmax [default: until the clocks are met, at most 5 times]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=99))]
    pub seeds: Option<u32>,
    /// Replace files that lartvio did not write, or that have been changed
    #[arg(long)]
    pub force: bool,
    /// Write the figures as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub design: DesignOptions,
}

#[derive(Debug, Args)]
pub struct FifoOptions {
    /// pal or ntsc
    #[arg(long, default_value = "pal", value_parser = values::standard)]
    pub standard: Standard,
    /// Pixel format in memory
    #[arg(long, default_value = "rgb24", value_parser = values::format)]
    pub format: Format,
    /// Frame size in memory [default: the whole raster]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<Size>,
    /// The FPGA's bus clock
    #[arg(long, value_name = "MHZ", default_value = "110.592", value_parser = values::frequency)]
    pub bus_clock: u32,
    /// The longest from MBREQ to MBGNT
    #[arg(long, value_name = "TIME", default_value = "2us", value_parser = values::time)]
    pub grant_delay: Time,
    /// A screen's or the rgb source's mode, in place of --standard. It is taken one way
    #[arg(long, value_parser = screens::mode, conflicts_with = "standard")]
    pub mode: Option<VideoMode>,
    /// With --mode: capture and display both, in that mode
    #[arg(long, requires = "mode", conflicts_with = "one_way")]
    pub both_ways: bool,
    /// Capture or display alone, not both
    #[arg(long)]
    pub one_way: bool,
    /// Write the figures as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct EdidOptions {
    /// Binary, or a hex dump such as edid-decode's or that of `xrandr --verbose`; - for standard input
    #[arg(required_unless_present = "mode", conflicts_with_all = ["mode", "output"])]
    pub file: Option<PathBuf>,
    /// Write an EDID that offers this mode: a name or an X11 modeline
    #[arg(long, value_parser = screens::mode, requires = "output")]
    pub mode: Option<VideoMode>,
    /// Where to write it; - for standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Choose a mode that this memory port can feed: lart or axi
    #[arg(long, default_value = "axi", value_parser = values::memory, conflicts_with = "mode")]
    pub memory: Memory,
    /// With buffers of this pixel format
    #[arg(long, default_value = "rgb24", value_parser = values::format, conflicts_with = "mode")]
    pub format: Format,
    /// Write the description as JSON
    #[arg(long, value_name = "FILE", conflicts_with = "mode")]
    pub report: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct LinuxOptions {
    /// What the source sees: a picture, .y4m, .uyvy or .656; - for standard input [default: a test card]
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Write the last frame on the screen: a picture, .y4m or .uyvy, or its pins as .656, .tmds, .lvds or .8080
    #[arg(long, value_name = "OUT")]
    pub screen: Option<PathBuf>,
    /// Of the signal, and the driver's first: pal or ntsc [default: pal, or the one that the input has]
    #[arg(long, value_parser = values::standard)]
    pub standard: Option<Standard>,
    #[command(flatten)]
    pub design: DesignOptions,
    /// How the panel is wired: 18-bit; for lvds, jeida; for rgb, falling-edge, de-low
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = screens::panel_option, help_heading = "Screen")]
    pub panel: Vec<PanelOption>,
    /// Inject a fault, timed from when capture is first turned on; may be repeated. An unknown KIND lists them
    #[arg(long, value_name = "KIND@TIME[+LENGTH]", value_parser = values::fault, help_heading = "Board")]
    pub fault: Vec<TimedFault>,
    /// Another of Debian's amd64 kernels, as `uname -r` names it [default: that of linux-image-amd64]
    #[arg(long, value_name = "RELEASE", help_heading = "Guest")]
    pub kernel: Option<String>,
    /// More words for the kernel's command line
    #[arg(long, value_name = "WORDS", help_heading = "Guest")]
    pub append: Option<String>,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "COMMAND")]
    pub command: Vec<std::ffi::OsString>,
}
