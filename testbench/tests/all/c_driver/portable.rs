//! The files that `emit` writes, as firmware's compilers take them.

use lartvio::emit;
use lartvio_hdl::Design;
use lartvio_testbench::c_driver::types::layout_checks;
use lartvio_testbench::{folder_with, run};

fn emitted() -> tempfile::TempDir {
    let files = emit::files(&Design::lart()).unwrap();
    folder_with(&Vec::from_iter(files.iter().map(|(name, text)| (name.as_str(), text.as_str()))))
}

const STRICT: &str = "-std=c99 -pedantic -ffreestanding -Wall -Wextra -Wshadow -Werror";

#[test]
fn the_emitted_driver_is_freestanding_c99_with_no_state_of_its_own() {
    let folder = emitted();
    for (compiler, allowed) in [("gcc", ""), ("arm-linux-gnueabihf-gcc", "|__aeabi_u?idiv")] {
        // Only the compiler's own headers are there, and even a freestanding compiler may call these two.
        let script = format!(
            "{compiler} {STRICT} -Os -fno-pic -nostdinc -isystem $({compiler} -print-file-name=include) -c lartvio_driver.c
            nm lartvio_driver.o | grep -v -E ' [tTrR] |memcpy|memset{allowed}' || true"
        );
        assert_eq!(run(folder.path(), "sh", &["-ec", &script]), "", "{compiler}");
    }
}

#[test]
fn the_tests_structs_are_the_headers_and_cpp_takes_it_too() {
    let folder = emitted();
    let checks = format!("#include \"lartvio_driver.h\"\n{}", layout_checks());
    std::fs::write(folder.path().join("checks.c"), checks).unwrap();
    run(folder.path(), "gcc", &["-fsyntax-only", "checks.c"]);
    run(folder.path(), "g++", &["-fsyntax-only", "-Wall", "-Werror", "-xc++", "lartvio_driver.h"]);
}

#[test]
fn the_manuals_program_compiles() {
    let folder = emitted();
    let page = include_str!("../../../../docs/c-driver.md");
    let blocks = page.split("```c\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let program = String::from_iter(blocks);
    assert!(program.contains("lartvio_dequeue_capture"));
    std::fs::write(folder.path().join("manual.c"), program).unwrap();
    run(folder.path(), "sh", &["-ec", &format!("gcc {STRICT} -c manual.c")]);
}
