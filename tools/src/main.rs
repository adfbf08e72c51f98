//! The `lartvio` command.

use clap::Parser;
use lartvio::{args::Cli, Error};
use std::process::ExitCode;

fn main() -> ExitCode {
    let cli = Cli::parse();
    lartvio::output::remove_unfinished_on_interrupt();
    match lartvio::execute(cli.command) {
        Ok(()) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Err(Error::Status(status)) => ExitCode::from(status),
        Err(error) => {
            lartvio::tell(format_args!("lartvio: error: {error}"));
            ExitCode::from(error.exit_status())
        }
    }
}
