//! The names of a run's pictures: `OUT.png` for one, and from `OUT-0001.png` on for several.

use crate::terminal::shown;
use std::path::{Path, PathBuf};

pub fn name(target: &Path, number: usize) -> PathBuf {
    let mut name = target.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:04}."));
    name.push(target.extension().unwrap_or_default());
    target.with_file_name(name)
}

/// The first and the last of some, as one phrase.
pub fn span(first: &Path, last: &Path) -> String {
    match first == last {
        true => shown(first),
        false => format!("{} to {}", shown(first), shown(last)),
    }
}

/// Those of the same family that a run of `count` pictures has not written, if there are any.
pub fn left_over(target: &Path, count: usize) -> Option<String> {
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let number_of = |entry: std::fs::DirEntry| {
        let path = entry.path();
        let number = path
            .file_stem()?
            .to_string_lossy()
            .rsplit('-')
            .next()?
            .parse()
            .ok()?;
        (name(target, number).file_name() == path.file_name()).then_some(number)
    };
    let entries = folder.unwrap_or(".".as_ref()).read_dir().ok()?.flatten();
    let numbers = Vec::from_iter(
        entries
            .filter_map(number_of)
            .filter(|number| count == 1 || *number > count),
    );
    let ends = numbers.iter().min().zip(numbers.iter().max());
    let numbered = ends.map(|(first, last)| span(&name(target, *first), &name(target, *last)));
    let single = (count > 1 && target.is_file()).then(|| shown(target));
    single
        .into_iter()
        .chain(numbered)
        .reduce(|single, rest| format!("{single} and {rest}"))
}
