//! Puts errors into Verilog.

use crate::draw::{Change, Mutant};
use crate::verilog::{modules, statement, Form, Module};
use std::ops::Range;

/// The file with `rewrite` applied to each line that a mutant changes. It is given their numbers, from 1.
fn rewritten(
    file: &str,
    root: &str,
    mutants: &[Mutant],
    rewrite: impl Fn(&str, Form, Range<usize>, &[(usize, &Change)]) -> String,
    prelude: &str,
) -> String {
    let mut result = file.to_owned();
    for module in modules(file, root) {
        let mut touched = false;
        let line = |place @ (line, _): (&str, usize)| {
            let numbered = (1..)
                .zip(mutants)
                .flat_map(|(n, changes)| changes.iter().map(move |change| (n, change)));
            let here: Vec<_> = numbered
                .filter(|(_, change)| change.is_at(&module, place))
                .collect();
            match statement(line).filter(|_| !here.is_empty()) {
                Some((form, expression)) => {
                    touched = true;
                    format!("  {}\n", rewrite(line, form, expression, &here))
                }
                None => format!("  {line}\n"),
            }
        };
        let text: String = module.lines().map(line).collect();
        if touched {
            result = result.replacen(
                module.text,
                text.replacen("  );\n", &format!(");\n{prelude}"), 1)
                    .trim_start(),
                1,
            );
        }
    }
    result
}

/// With one error, for good.
pub fn one(file: &str, root: &str, mutant: &Mutant) -> String {
    let rewrite = |line: &str, _, expression: Range<usize>, here: &[(usize, &Change)]| {
        let wrong = here[0].1.wrong.as_ref();
        wrong.map_or_else(String::new, |wrong| {
            [&line[..expression.start], wrong, &line[expression.end..]].concat()
        })
    };
    rewritten(file, root, std::slice::from_ref(mutant), rewrite, "")
}

/// With every error, each behind a test of the MUTANT variable, so that one build serves for all.
pub fn all(file: &str, root: &str, mutants: &[Mutant]) -> String {
    let rewrite = |line: &str, form, expression: Range<usize>, here: &[(usize, &Change)]| {
        let (mut before, mut value) = (
            line[..expression.start].to_owned(),
            line[expression.clone()].to_owned(),
        );
        for (number, change) in here {
            match &change.wrong {
                Some(wrong) => value = format!("mutant == {number} ? ({wrong}) : ({value})"),
                None => before = format!("if (mutant != {number}) {before}"),
            }
        }
        if form == Form::Parameter {
            before = before.replacen("localparam", "wire", 1);
        }
        [&before, &value, &line[expression.end..]].concat()
    };
    let prelude = r#"  integer mutant; initial mutant = $c32("(getenv(\"MUTANT\") ? atoi(getenv(\"MUTANT\")) : 0)");
"#;
    rewritten(file, root, mutants, rewrite, prelude)
}

pub fn touches(module: &Module<'_>, mutant: &Mutant) -> bool {
    module
        .lines()
        .any(|place| mutant.iter().any(|change| change.is_at(module, place)))
}
