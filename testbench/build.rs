//! Compiles the C driver.

fn main() {
    println!("cargo::rerun-if-changed=../c");
    cc::Build::new()
        .file("../c/lartvio_driver.c")
        .std("c99")
        .flags(["-ffreestanding", "-pedantic", "-Wall", "-Werror"])
        // Undefined behaviour stops the test.
        .flags(["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"])
        .opt_level(0)
        .compile("lartvio_driver");
}
