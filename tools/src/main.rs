//! The `lartvio` command.

use lartvio::Error;
use std::process::ExitCode;

fn main() -> ExitCode {
    lartvio::output::remove_unfinished_on_interrupt();
    match lartvio::scope::parse().and_then(lartvio::execute) {
        Ok(()) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Err(Error::Status(status)) => ExitCode::from(status),
        Err(error) => {
            lartvio::tell(format_args!("lartvio: error: {error}"));
            ExitCode::from(error.exit_status())
        }
    }
}
