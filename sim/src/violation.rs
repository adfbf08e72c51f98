//! Broken rules.

use crate::{Time, NS};
use std::fmt;

/// How many violations are kept in full.
const KEPT: usize = 100;

/// One broken rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The chip and the rule, such as `DRAM tRCD`.
    pub rule: &'static str,
    /// When.
    pub time: Time,
    /// What happened.
    pub measured: String,
    /// What should have.
    pub allowed: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            rule,
            time,
            measured,
            allowed,
        } = self;
        write!(
            f,
            "{rule} at {}: measured {measured}, allowed {allowed}",
            nanoseconds(*time)
        )
    }
}

fn nanoseconds(time: Time) -> String {
    format!("{:.3} ns", time as f64 / NS as f64)
}

/// The violations of a run.
#[derive(Debug, Default)]
pub struct Log {
    first: Vec<Violation>,
    count: u64,
}

impl Log {
    /// The first hundred.
    pub fn first(&self) -> &[Violation] {
        &self.first
    }

    /// How many there were.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether there were none.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Notes a broken rule.
    #[cold]
    pub fn report(
        &mut self,
        rule: &'static str,
        time: Time,
        measured: impl fmt::Display,
        allowed: impl fmt::Display,
    ) {
        self.count += 1;
        if self.first.len() < KEPT {
            let (measured, allowed) = (measured.to_string(), allowed.to_string());
            self.first.push(Violation {
                rule,
                time,
                measured,
                allowed,
            });
        }
    }

    /// Checks that `ns` have passed between `since` and `now`.
    #[inline]
    pub(crate) fn at_least(&mut self, rule: &'static str, since: Time, now: Time, ns: u64) {
        if now < since + ns * NS {
            self.span(rule, since, now, "at least", ns);
        }
    }

    /// Checks that no more than `ns` have passed between `since` and `now`.
    #[inline]
    pub(crate) fn at_most(&mut self, rule: &'static str, since: Time, now: Time, ns: u64) {
        if now > since + ns * NS {
            self.span(rule, since, now, "at most", ns);
        }
    }

    #[cold]
    fn span(&mut self, rule: &'static str, since: Time, now: Time, bound: &str, ns: u64) {
        self.report(
            rule,
            now,
            nanoseconds(now.saturating_sub(since)),
            format_args!("{bound} {ns} ns"),
        );
    }
}
