//! The parts of the `lartvio` command. They are public for the tests and benchmarks; the command
//! line is the stable interface.

pub mod args;
pub mod bitstream;
mod chart;
mod choice;
mod converter;
mod designs;
pub mod dry_bus;
mod edid;
pub mod emit;
mod error;
pub mod extras;
mod fifo;
mod fit;
pub mod frame;
pub mod input;
#[cfg(target_os = "linux")]
mod linux;
pub mod mixture;
pub mod output;
mod picture_options;
mod processing;
mod run;
pub mod scope;
pub mod screens;
pub mod synth;
mod terminal;
mod text;
pub mod values;

pub use error::Error;
pub use error::Result;
pub use terminal::tell;

use args::Command;
use terminal::print;

/// Does what the command line says.
pub fn execute(command: Command) -> Result<()> {
    match command {
        Command::Loopback {
            input,
            output,
            options,
        } => run::run(run::Path::Loopback, input.as_deref(), &output, &options),
        Command::Capture {
            input,
            output,
            options,
        } => run::run(run::Path::Capture, Some(&input), &output, &options),
        Command::Display {
            input,
            output,
            options,
        } => run::run(run::Path::Display, Some(&input), &output, &options),
        Command::Emit(options) => emit::run(&options),
        Command::Synth(options) => synth::run(&options),
        Command::Bitstream(options) => bitstream::run(&options),
        Command::Fifo(options) => fifo::run(&options),
        Command::Edid(options) => edid::run(&options),
        #[cfg(target_os = "linux")]
        Command::Linux(options) => linux::run(&options),
        #[cfg(not(target_os = "linux"))]
        Command::Linux(_) => Err(Error::Usage("the guest needs Debian on x86-64".into())),
        Command::Designs => print(&designs::table()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut scope::command(), "lartvio", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}
