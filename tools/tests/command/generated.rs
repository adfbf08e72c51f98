//! The files in the tree that `make generated` writes.

use lartvio::emit::{self, registers};
use lartvio_hdl::Design;
use std::path::Path;

/// `make generated` runs this with `LARTVIO_REWRITE` set.
#[test]
fn generated_files_are_not_stale() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let constraints = emit::files(&Design::lart())
        .unwrap()
        .into_iter()
        .filter(|(name, _)| {
            ["pcf", "qpf", "qsf", "lartvio.sdc", "_pins.tcl"]
                .iter()
                .any(|e| name.ends_with(e))
        });
    for (name, text) in constraints
        .map(|(name, text)| (format!("constraints/{name}"), text))
        .chain([
            ("docs/registers.md".into(), registers::reference_page()),
            ("c/lartvio.h".into(), registers::c_header()),
            ("c/parts/tables.c".into(), emit::c_tables::tables()),
        ])
    {
        if std::env::var_os("LARTVIO_REWRITE").is_some() {
            std::fs::write(root.join(&name), &text).unwrap();
        }
        assert!(
            std::fs::read_to_string(root.join(&name)).is_ok_and(|old| old == text),
            "{name} is stale; run `make generated`"
        );
    }
}
