//! The command line.

pub use super::mixture::DesignOptions;
pub use super::picture_options::PictureOptions;
use crate::processing::ProcessingOptions;
use crate::screens::{self, PanelOption};
use crate::synth::Target;
use crate::values::{self, Matrix, Television, TimedFault};
use clap::{value_parser, Args, Parser, Subcommand};
use lartvio_hdl::Memory;
use lartvio_host::VideoMode;
use lartvio_host::{Fields, Format, OnDamage, Size, Standard, Timing, WhenDry};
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
  lartvio loopback tape.y4m --sink hdmi --mode 1080p50 --audio tape.wav -o tv.tmds
  lartvio loopback --fault noise@10ms --wave fault.fst --wave-at fault
  ffmpeg -i clip.mp4 -f yuv4mpegpipe - | lartvio loopback - -o - | ffplay -
  lartvio linux --input clip.y4m -- ffmpeg -i /dev/video0 -frames 10 -c copy out.avi
  lartvio loopback tape.y4m --source tvp5150 --memory none --mode 720p50 -o monitor.y4m
  lartvio bitstream --board tang-nano-20k -o converter.fs
  lartvio emit --source ov7660 --memory axi --sink none -o build

The default design, lart, is the LartVIO board of 2002: an SAA7113 decoder, the memory bus of a StrongARM SA-1100, and an ADV7171 TV encoder.

Exit status: 0 done; 1 the logic broke a timing rule or delivered no frame; 2 bad usage or input.";

/// A video capture and output core for FPGAs: simulate it pin by pin, emit it, synthesise it.
#[derive(Debug, Parser)]
#[command(name = "lartvio", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Simulate source -> memory -> screen
    #[command(after_help = "Example:\n  lartvio loopback photo.jpg -o tv.png --report run.json")]
    Loopback {
        /// A picture, .y4m, .uyvy or .656, or composite video as .s16, .u8 or .wav; - for standard input [default: a test card]
        input: Option<PathBuf>,
        /// What the screen was sent: a picture, .y4m or .uyvy, or its pins as .656, .tmds, .lvds or .8080; - for standard output
        #[arg(short, long, default_value = "loopback.png")]
        output: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Simulate source -> memory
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
    /// Simulate memory -> screen
    #[command(
        after_help = "Example:\n  lartvio display frames.raw --size 360x288 --format rgb565 -o tv.y4m"
    )]
    Display {
        /// A picture, .y4m, .uyvy or .raw; - for standard input
        input: PathBuf,
        /// What the screen was sent: a picture, .y4m or .uyvy, or its pins as .656, .tmds, .lvds or .8080; - for standard output
        #[arg(short, long)]
        output: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Write the Verilog, its README and templates, constraints, files for FuseSoC and Platform Designer, SVD file, C driver and kernel module
    ///
    /// With --memory none there is no driver, and the options for the picture are built in.
    #[command(
        after_help = "Examples:\n  lartvio emit --design lart-mini -o build\n  lartvio emit --design axi --source axis --sink axis --name video --split-pads -o ip"
    )]
    Emit(EmitOptions),
    /// Synthesise, place and route for an iCE40 or an ECP5, with Yosys and nextpnr
    #[command(
        after_help = "Examples:\n  lartvio synth --design lart --seeds 5 --report size.json\n  lartvio synth --design axi --sink dvi --mode 720p60 --target ecp5"
    )]
    Synth(SynthOptions),
    /// Build a converter without memory for a board, with open tools [default: --source tvp5150 --sink hdmi --mode 720p50]
    #[command(
        after_help = "Examples:\n  lartvio bitstream --board tang-nano-20k -o converter.fs\n  lartvio bitstream --board ulx3s-12f --source composite-colour --standard ntsc -o converter.bit"
    )]
    Bitstream(BitstreamOptions),
    /// Calculate FIFO depth and bus load for a mode, or on AXI the memory latency that it tolerates
    #[command(
        after_help = "Examples:\n  lartvio fifo --format rgb24 --bus-clock 55.296 --grant-delay 2us\n  lartvio fifo --mode 1080p60 --axi-width 64"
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
        The guest has the working directory, and with amd64 this machine's /usr and /etc, read-only. It has no network.\n\
        The design starts from `axi`, and always has AXI memory and page tables. The exit status is COMMAND's."
    )]
    Linux(LinuxOptions),
    /// List the named designs, and the sources, sinks, memory ports and optional blocks
    Designs,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(lartvio completions bash)")]
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub struct RunOptions {
    /// Stop after N frames [default: one per input frame]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub frames: Option<u32>,
    /// The YCbCr matrix, in files and in memory: bt601, bt709, or auto for bt709 from 1,280 pixels or over 576 lines
    #[arg(long, default_value = "auto", value_parser = values::matrix)]
    pub matrix: Matrix,
    /// Write the run's figures as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,

    #[command(flatten)]
    pub design: DesignOptions,
    #[command(flatten)]
    pub picture: PictureOptions,

    /// For hdmi: play this WAV file into the I2S pins. It is mono or stereo, at 32, 44.1 or 48 kHz
    #[arg(long, value_name = "FILE", help_heading = "Screen")]
    pub audio: Option<PathBuf>,
    /// Write what the monitor heard, as WAV. Without --frames, the run lasts until the sound has ended
    #[arg(long, value_name = "FILE", help_heading = "Screen")]
    pub audio_out: Option<PathBuf>,

    /// The sample rate of composite video, like 13.5M [default: a .wav file's own]
    #[arg(long, value_name = "HZ", value_parser = values::frequency, help_heading = "Capture")]
    pub sample_rate: Option<u32>,
    /// woven for both fields in one frame, or alternate for each field by itself
    #[arg(long, default_value = "woven", value_parser = values::fields, help_heading = "Capture")]
    pub fields: Fields,
    /// What to do with a damaged frame: drop it, keep what arrived, or repeat the last good one. repeat also fills gaps in the signal
    #[arg(long, value_name = "WHAT", default_value = "drop", value_parser = values::on_damage, help_heading = "Capture")]
    pub on_damage: OnDamage,

    /// The TV encoder's timing: encoder makes it the timing master, and bt656 sends it embedded timing codes [default: bt656 only for a .656 file]
    #[arg(long, value_parser = values::timing, help_heading = "Display")]
    pub timing: Option<Timing>,
    /// Size of the display's buffers, of which --size is shown
    #[arg(long = "virtual", value_name = "WxH", value_parser = values::size, help_heading = "Display")]
    pub virtual_size: Option<Size>,
    /// The top left corner of the visible part of the buffer
    #[arg(long, value_name = "X,Y", value_parser = values::point, help_heading = "Display")]
    pub pan: Option<(u32, u32)>,
    /// Show each frame N times
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=1000), help_heading = "Display")]
    pub repeat: u32,
    /// What the screen shows once the queue of frames is empty, if --frames exceeds the input: keep (the last frame) or border
    #[arg(long, default_value = "keep", value_parser = values::when_dry, help_heading = "Display")]
    pub when_dry: WhenDry,
    /// Show only the border colour
    #[arg(long, help_heading = "Display")]
    pub blank: bool,
    /// In a loopback, capture straight into the displayed buffer, at this position
    #[arg(long, value_name = "X,Y", value_parser = values::point, help_heading = "Display")]
    pub overlay: Option<(u32, u32)>,

    #[command(flatten)]
    pub processing: ProcessingOptions,

    /// Put buffers on randomly scattered 4 KiB pages, to exercise the page tables
    #[arg(long, value_name = "SEED", help_heading = "Board")]
    pub scatter: Option<u64>,
    /// Inject a fault, timed from the first frame's start; may be repeated. An unknown KIND lists them
    #[arg(long, value_name = "KIND@TIME[+LENGTH]", value_parser = values::fault, help_heading = "Board")]
    pub fault: Vec<TimedFault>,
    /// Put capture and display to sleep this long after the first frame's start, and wake them 1 ms later
    #[arg(long, value_name = "TIME", value_parser = values::time, help_heading = "Board")]
    pub sleep_at: Option<Time>,

    /// Write a .vcd or .fst file, and a GTKWave save file beside it
    #[arg(long, value_name = "FILE", help_heading = "Waves")]
    pub wave: Option<PathBuf>,
    /// What triggers the wave: a time since power-on, the first burst, or the first fault or violation
    #[arg(long, value_name = "TIME|burst|fault", default_value = "burst", value_parser = values::trigger, help_heading = "Waves")]
    pub wave_at: Trigger,
    /// The wave's length. A tenth of it lies before a burst or a fault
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
    pub fn standard(&self) -> Option<Standard> {
        self.picture.television.map(|named| named.standard)
    }

    pub fn has_sound(&self) -> bool {
        self.audio.is_some() || self.audio_out.is_some()
    }

    /// Captured frames reach the screen without a flip.
    pub fn overlays(&self) -> bool {
        self.overlay.is_some() || self.processing.graphics.is_some()
    }
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub struct EmitOptions {
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The name of the top module and of the files, and the prefix of all other modules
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
    #[command(flatten)]
    pub picture: PictureOptions,
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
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
    #[command(flatten)]
    pub picture: PictureOptions,
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub struct BitstreamOptions {
    /// tang-nano-20k, icepi-zero, ulx3s-12f, ulx3s-25f, ulx3s-45f or ulx3s-85f; or a .toml file that describes another
    #[arg(long)]
    pub board: String,
    /// The bitstream [default: the board's name, with .bit or .fs]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Make the pixel clock from the board's crystal, not from the decoder's clock. Try this if a screen cannot follow a tape
    #[arg(long)]
    pub crystal: bool,
    /// Also write the Verilog, the constraints and the logs to this folder
    #[arg(long, value_name = "DIR")]
    pub keep: Option<PathBuf>,
    /// Write the figures as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub design: DesignOptions,
    #[command(flatten)]
    pub picture: PictureOptions,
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
    /// lart or axi [default: lart, or with --axi-width axi]
    #[arg(long, value_parser = values::memory)]
    pub memory: Option<Memory>,
    /// The width of AXI's data bus: 32, 64 or 128 [default: 32]
    #[arg(long, value_name = "BITS", value_parser = crate::mixture::axi_width)]
    pub axi_width: Option<u32>,
    /// The FPGA's bus clock [default: 110.592, or on AXI 100]
    #[arg(long, value_name = "MHZ", value_parser = values::frequency)]
    pub bus_clock: Option<u32>,
    /// On LART: the longest delay from bus request to grant [default: 2us]
    #[arg(long, value_name = "TIME", value_parser = values::time)]
    pub grant_delay: Option<Time>,
    /// A screen's or the rgb source's mode, in place of --standard. Only one direction is counted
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
    /// Choose a mode that this memory port can feed: lart or axi [default: axi]
    #[arg(long, value_parser = values::memory, conflicts_with = "mode")]
    pub memory: Option<Memory>,
    /// The width of AXI's data bus: 32, 64 or 128 [default: 32, or without --memory as wide as a mode needs]
    #[arg(long, value_name = "BITS", value_parser = crate::mixture::axi_width, conflicts_with = "mode")]
    pub axi_width: Option<u32>,
    /// The fastest mode that the board's pins can send [default: 165]
    #[arg(long, value_name = "MHZ", value_parser = values::frequency, conflicts_with = "mode")]
    pub max_pixel_clock: Option<u32>,
    /// The pixel format of the buffers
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
    /// The signal's standard, in which the driver also starts: pal or ntsc. Other names, such as pal-m, also set the signal's colour system [default: pal, or the one that the input has]
    #[arg(long = "standard", value_name = "STANDARD", value_parser = values::television)]
    pub television: Option<Television>,
    #[command(flatten)]
    pub design: DesignOptions,
    /// How the panel is wired: 18-bit; for lvds, jeida; for rgb, falling-edge, de-low
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = screens::panel_option, help_heading = "Screen")]
    pub panel: Vec<PanelOption>,
    /// Inject a fault, timed from when capture is first turned on; may be repeated. An unknown KIND lists them
    #[arg(long, value_name = "KIND@TIME[+LENGTH]", value_parser = values::fault, help_heading = "Board")]
    pub fault: Vec<TimedFault>,
    /// An HDMI transmitter behind the rgb sink, with a monitor: sii9022. It needs --arch armhf
    #[arg(long, value_name = "CHIP", value_parser = values::bridge, help_heading = "Screen")]
    pub bridge: Option<values::Bridge>,
    /// amd64 runs this machine's programs. armhf boots from a device tree, and has a shell, the V4L2 tools and modetest
    #[arg(long, default_value = "amd64", value_parser = values::arch, help_heading = "Guest")]
    pub arch: values::Arch,
    /// With armhf: source to append to the device tree, in which the core is &video
    #[arg(long, value_name = "FILE", help_heading = "Guest")]
    pub dts: Option<PathBuf>,
    /// The guest's memory in GiB. With amd64, all but the first 3 lie above 4 GiB
    #[arg(long, value_name = "GIB", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=16), help_heading = "Guest")]
    pub ram: u32,
    /// Another of Debian's kernels, as `uname -r` names it; or backports, for the newest [default: this Debian's own, or with armhf Debian 13's]
    #[arg(long, value_name = "RELEASE", help_heading = "Guest")]
    pub kernel: Option<String>,
    /// Arguments to add to the kernel's command line
    #[arg(long, value_name = "WORDS", help_heading = "Guest")]
    pub append: Option<String>,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "COMMAND")]
    pub command: Vec<std::ffi::OsString>,
}
