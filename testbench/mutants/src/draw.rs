//! The errors: those of `chosen.txt`, and those drawn at random.

use crate::verilog::{modules, operand_length, statement, Form, Module};
use fastrand::Rng;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;

/// One wrong line. It stands wherever a block of that name has the line, as an error in the source would.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Change {
    pub block: String,
    pub line: String,
    /// How often the same line comes before it in the module.
    pub after: usize,
    /// Its new expression. `None` drops the line.
    pub wrong: Option<String>,
}

impl Change {
    fn new(module: &Module<'_>, (line, after): (&str, usize), wrong: Option<String>) -> Self {
        Self {
            block: module.block.to_owned(),
            line: line.to_owned(),
            after,
            wrong,
        }
    }

    pub fn is_at(&self, module: &Module<'_>, (line, after): (&str, usize)) -> bool {
        (self.block.as_str(), self.line.as_str(), self.after) == (module.block, line, after)
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wrong = self.wrong.as_deref().unwrap_or("nothing");
        write!(
            f,
            "{}: `{}` (occurrence {}) -> `{wrong}`",
            self.block,
            self.line,
            self.after + 1
        )
    }
}

/// A chosen error may take a line each in designs that word it differently.
pub type Mutant = Vec<Change>;

const SWAPS: [(&str, &str); 16] = [
    (" & ", " | "),
    (" | ", " & "),
    (" ^ ", " | "),
    (" + ", " - "),
    (" - ", " + "),
    (" == ", " != "),
    (" != ", " == "),
    (" < ", " <= "),
    (" <= ", " < "),
    (" > ", " >= "),
    (" >= ", " > "),
    (" << ", " >> "),
    (" >> ", " << "),
    ("(|", "(&"),
    ("(&", "(|"),
    ("~", ""),
];

fn spliced(text: &str, place: std::ops::Range<usize>, new: &str) -> String {
    [&text[..place.start], new, &text[place.end..]].concat()
}

fn operators(text: &str) -> Vec<String> {
    let swap = |(old, new): &(&'static str, &'static str)| {
        let (old, new) = (*old, *new);
        text.match_indices(old)
            .map(move |(at, _)| spliced(text, at..at + old.len(), new))
    };
    SWAPS.iter().flat_map(swap).collect()
}

/// Each literal, with one of its bits inverted.
fn constants(text: &str, random: &mut Rng) -> Vec<String> {
    let flip = |(at, _): (usize, &str)| {
        let start = text[..at]
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .len();
        let rest = &text[at + 2..];
        let end = text.len()
            - rest
                .trim_start_matches(|c: char| c.is_ascii_hexdigit())
                .len();
        let radix = match &text[at + 1..at + 2] {
            "b" => 2,
            "d" => 10,
            _ => 16,
        };
        let width: u32 = text[start..at].parse().ok()?;
        let value = u128::from_str_radix(&text[at + 2..end], radix).ok()?
            ^ 1 << random.u32(..width.min(128));
        Some(spliced(text, start..end, &format!("{width}'h{value:x}")))
    };
    text.match_indices('\'').filter_map(flip).collect()
}

/// Each term of an AND or OR left out, and a test that always or never holds.
fn conditions(text: &str, form: Form) -> Vec<String> {
    let mut all = Vec::new();
    for (at, _) in text.match_indices(" & ").chain(text.match_indices(" | ")) {
        let left = operand_length(text[..at].bytes().rev(), b")]}", b"([{");
        let right = operand_length(text[at + 3..].bytes(), b"([{", b")]}");
        all.extend([at - left..at + 3, at..at + 3 + right].map(|term| spliced(text, term, "")));
    }
    if form == Form::Test {
        all.extend(["1'b0", "1'b1"].map(str::to_owned));
    }
    all
}

/// `count` errors, of the four kinds in turn. Within a kind every place in every design is as likely as any other.
pub fn at_random(designs: &[String], seed: u64, count: usize) -> Vec<Mutant> {
    let mut random = Rng::with_seed(seed);
    let (mut kinds, mut seen): ([Vec<Change>; 4], BTreeSet<_>) = Default::default();
    for module in designs.iter().flat_map(|text| modules(text, "lartvio")) {
        for place @ (line, _) in module
            .lines()
            .filter(|place| seen.insert((module.block, *place)))
        {
            let Some((form, expression)) = statement(line) else {
                continue;
            };
            let text = &line[expression];
            // A state's code is only a name, and a `case` needs it constant.
            if form == Form::Parameter
                && line
                    .split(' ')
                    .any(|word| word.starts_with(char::is_uppercase))
            {
                continue;
            }
            let wrongs = [
                operators(text),
                constants(text, &mut random),
                conditions(text, form),
            ];
            for (kind, wrongs) in kinds.iter_mut().zip(wrongs) {
                kind.extend(
                    wrongs
                        .into_iter()
                        .map(|wrong| Change::new(&module, place, Some(wrong))),
                );
            }
            kinds[3].extend((form == Form::Register).then(|| Change::new(&module, place, None)));
        }
    }
    kinds.iter_mut().for_each(|kind| random.shuffle(kind));
    (0..count)
        .filter_map(|n| Some(vec![kinds[n % 4].pop()?]))
        .collect()
}

/// The errors of `chosen.txt`, each at the first line that has its expression.
pub fn chosen(designs: &[String]) -> Result<Vec<Mutant>, String> {
    let rows = include_str!("../chosen.txt")
        .lines()
        .filter(|row| !row.starts_with('#'));
    let find = |row: &str| {
        let [name, right, wrong] = row.split(" :: ").collect::<Vec<_>>()[..] else {
            return Err(format!("chosen.txt: `{row}` has not three parts"));
        };
        let change = |module: Module<'_>| {
            module.lines().find_map(|place @ (line, _)| {
                let text = &line[statement(line)?.1];
                // Not within a longer name.
                let is_name = |letter: char| letter.is_alphanumeric() || letter == '_';
                let (before, after) = text
                    .match_indices(right)
                    .map(|(at, _)| (&text[..at], &text[at + right.len()..]))
                    .find(|(before, after)| {
                        !before.ends_with(is_name) && !after.starts_with(is_name)
                    })?;
                Some(Change::new(
                    &module,
                    place,
                    Some(format!("{before}({wrong}){after}")),
                ))
            })
        };
        let all = designs.iter().flat_map(|text| modules(text, "lartvio"));
        let changes: BTreeSet<Change> = all
            .filter(|module| module.block.contains(name))
            .filter_map(change)
            .collect();
        match changes.is_empty() {
            true => Err(format!(
                "chosen.txt: `{row}` is not in the Verilog any more"
            )),
            false => Ok(changes.into_iter().collect()),
        }
    };
    rows.map(find).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_changes_one_thing() {
        assert_eq!(
            operators("(~a) & (|b)"),
            ["(~a) | (|b)", "(~a) & (&b)", "(a) & (|b)"]
        );
        assert_eq!(
            constants("a ? 1'b1 : b[3]", &mut Rng::with_seed(0)),
            ["a ? 1'h0 : b[3]"]
        );
        assert_eq!(
            conditions("(a[1:0] & (b == 2'd1)) | {1'd0, c}", Form::Wire),
            [
                "((b == 2'd1)) | {1'd0, c}",
                "(a[1:0]) | {1'd0, c}",
                "{1'd0, c}",
                "(a[1:0] & (b == 2'd1))"
            ]
        );
    }

    #[test]
    fn a_draw_follows_its_seed_and_every_chosen_error_has_its_place() {
        let designs = crate::designs().unwrap();
        let draws = [1, 1, 2].map(|seed| at_random(&designs, seed, 100));
        assert!(draws[0] == draws[1] && draws[0] != draws[2]);
        assert_eq!(draws[0].iter().collect::<BTreeSet<_>>().len(), 100);
        assert_eq!(draws[0].iter().filter(|m| m[0].wrong.is_none()).count(), 25);
        assert!(chosen(&designs).unwrap().len() >= 35);
    }
}
