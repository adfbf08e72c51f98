//! The files that `emit` writes, as firmware's compilers take them.

use lartvio::emit;
use lartvio_hdl::Design;
use lartvio_testbench::c_driver::types::layout_checks;
use lartvio_testbench::{folder_with, run};

fn emitted() -> tempfile::TempDir {
    let files = emit::files(&Design::lart()).unwrap();
    folder_with(&Vec::from_iter(
        files
            .iter()
            .map(|(name, text)| (name.as_str(), text.as_str())),
    ))
}

const STRICT: &str = "-std=c99 -pedantic -ffreestanding -Wall -Wextra -Wshadow -Werror";

/// Its object has only code and constants, and needs only what `allowed` matches.
fn assert_freestanding(compiler: &str, allowed: &str) {
    // Only the compiler's own headers are there.
    let script = format!(
        "{compiler} {STRICT} -Os -fno-pic -nostdinc -isystem $({compiler} -print-file-name=include) -c lartvio_driver.c
        nm lartvio_driver.o | grep -v -E ' [tTrR] |{allowed}' || true"
    );
    assert_eq!(run(emitted().path(), "sh", &["-ec", &script]), "");
}

#[test]
fn the_emitted_driver_is_freestanding_c99_with_no_state_of_its_own() {
    assert_freestanding("gcc", "memcpy|memset");
}

#[test]
#[ignore = "long: make test-all"]
fn on_arm_it_needs_no_library_for_64_bits() {
    assert_freestanding("arm-linux-gnueabihf-gcc", "memcpy|memset|__aeabi_u?idiv");
}

#[test]
fn the_tests_structs_are_the_headers_and_cpp_takes_it_too() {
    let folder = emitted();
    let checks = format!("#include \"lartvio_driver.h\"\n{}", layout_checks());
    std::fs::write(folder.path().join("checks.c"), checks).unwrap();
    run(folder.path(), "gcc", &["-fsyntax-only", "checks.c"]);
    run(
        folder.path(),
        "g++",
        &[
            "-fsyntax-only",
            "-Wall",
            "-Werror",
            "-xc++",
            "lartvio_driver.h",
        ],
    );
}

#[test]
fn the_manuals_program_compiles() {
    let folder = emitted();
    let page = include_str!("../../../../docs/c-driver.md");
    let blocks = page
        .split("```c\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let program = String::from_iter(blocks);
    assert!(program.contains("lartvio_dequeue_capture"));
    std::fs::write(folder.path().join("manual.c"), program).unwrap();
    run(
        folder.path(),
        "sh",
        &["-ec", &format!("gcc {STRICT} -c manual.c")],
    );
}
