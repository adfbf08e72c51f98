//! Every design that can be built works, or is refused.

use lartvio_hdl::Source;
use lartvio_testbench::soak::{any_design, Tally};
use lartvio_testbench::{mixtures, Language};

#[test]
fn what_the_manual_rules_out_is_refused_with_a_remedy() {
    let errors: Vec<_> = mixtures::refused()
        .take(2_000)
        .map(|design| design.emit("lartvio").unwrap_err().cause)
        .collect();
    assert!(errors
        .iter()
        .all(|cause| cause.contains("; set ") && cause.contains('`')));
}

/// By source, so that the cores can share them.
macro_rules! sources {
    ($($test:ident: $source:ident),*) => {
        mod every_two_choices_work_together_from {
            $(#[test] #[ignore = "long: make test-all"] fn $test() { super::check_all(super::Source::$source); })*
        }

        #[test]
        fn each_source_meets_each_sink() {
            let all = mixtures::covering();
            let pairs = std::collections::BTreeSet::from_iter(all.iter().map(|one| (logic_of(one.source_kind()).name(), one.sink_name())));
            assert_eq!([$(Source::$source),*][1..], mixtures::SOURCES.map(|chips| chips[0]));
            assert!(Source::ALL.iter().all(|source| all.iter().any(|one| one.source_kind() == *source)));
            assert_eq!(pairs.len(), (mixtures::SOURCES.len() + 1) * (lartvio_hdl::Sink::ALL.len() + 1) - 1);
            assert!(all.len() < 95, "{}", all.len());
        }
    };
}

sources!(none: Absent, saa7113: Saa7113, videc: Videc, composite: Composite, ov7660: Ov7660, rgb: Rgb, axis: Axis, composite_colour: CompositeColour);

fn logic_of(source: Source) -> Source {
    let found = mixtures::SOURCES
        .into_iter()
        .find(|chips| chips.contains(&source));
    found.map_or(source, |chips| chips[0])
}

fn check_all(source: Source) {
    let designs = mixtures::covering().into_iter().enumerate();
    designs
        .filter(|(_, design)| logic_of(design.source_kind()) == source)
        .for_each(|(turn, design)| {
            any_design::run(
                Language::BOTH[turn / 2 % 2],
                &design,
                turn,
                &mut Tally::default(),
            )
        });
}
