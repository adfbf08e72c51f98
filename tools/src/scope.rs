//! Which commands take which of the shared options. The others neither show nor accept them.

use crate::args::{Cli, Command};
use crate::{tell, Error, Result};
use clap::{CommandFactory, FromArgMatches};

const RUNS: [&str; 4] = ["capture", "display", "loopback", "linux"];

/// Options, and those of [`RUNS`] that take them.
const ONLY_FOR: [(&str, &[&str]); 8] = [
    (
        "statistics statistics-rows focus-spread bayer-phase auto light crop brightness contrast saturation hue \
         on-damage gain sample-rate sensor",
        &["capture", "loopback"],
    ),
    ("input source-mode", &["capture", "loopback", "linux"]),
    ("fields edge-threshold edge-filter edge-pull", &["capture"]),
    ("edge-rounds", &["capture", "linux"]),
    (
        "output-brightness output-contrast output-saturation border timing deinterlace filter scanlines backlight blank",
        &["display", "loopback"],
    ),
    ("edid enlarge panel", &["display", "loopback", "linux"]),
    ("virtual pan repeat when-dry", &["display"]),
    ("graphics key overlay", &["loopback"]),
];
/// In the guest, programs choose these.
const NOT_FOR_LINUX: (&str, &[&str]) = ("format size", &["capture", "display", "loopback"]);

/// If this command does not take an option, those that do.
fn others(command: &str, option: &clap::Arg) -> Option<&'static [&'static str]> {
    let is_named = |names: &str| names.split(' ').any(|name| Some(name) == option.get_long());
    let (_, takers) = ONLY_FOR
        .into_iter()
        .chain([NOT_FOR_LINUX])
        .find(|(names, _)| is_named(names))?;
    (RUNS.contains(&command) && !takers.contains(&command)).then_some(takers)
}

/// The command line. It still knows what it hides, so that it can say where that belongs.
pub fn command() -> clap::Command {
    RUNS.into_iter().fold(Cli::command(), |all, name| {
        all.mut_subcommand(name, |one| {
            one.mut_args(|option| {
                let is_foreign = others(name, &option).is_some();
                option.hide(is_foreign)
            })
        })
    })
}

/// This process's arguments. An option that would silently do nothing is a mistake.
pub fn parse() -> Result<Command> {
    let mut command = command();
    let matches = command
        .try_get_matches_from_mut(std::env::args_os())
        .map_err(|error| {
            // clap would quote them as they are.
            if std::env::args_os().any(|word| word.to_string_lossy().contains(char::is_control))
                && error.use_stderr()
            {
                tell(format_args!("{}", error.to_string().trim_end()));
                return Error::Status(2);
            }
            error.exit()
        })?;
    let chosen = matches
        .subcommand()
        .and_then(|(name, given)| Some((command.find_subcommand(name)?, given)));
    if let Some((one, given)) = chosen {
        for option in one.get_arguments() {
            let is_given = |_: &_| {
                let values = given.get_raw(option.get_id().as_str());
                values.is_some_and(|values| {
                    !values.eq(option
                        .get_default_values()
                        .iter()
                        .map(|one| one.as_os_str()))
                })
            };
            if let Some(takers) = others(one.get_name(), option).filter(is_given) {
                let takers = Vec::from_iter(takers.iter().copied().filter(|name| *name != "linux"));
                let name = option.get_long().unwrap_or_default();
                return Err(Error::Usage(format!(
                    "--{name} is only for {}; leave it out",
                    takers.join(" and ")
                )));
            }
        }
    }
    Ok(Cli::from_arg_matches(&matches)
        .unwrap_or_else(|error| error.exit())
        .command)
}
