//! Compiles the C driver.

fn main() {
    println!("cargo::rerun-if-changed=../c");
    let mut build = cc::Build::new();
    if std::env::var_os("CARGO_CFG_FUZZING").is_some() {
        build
            .compiler("clang")
            .flag("-fsanitize=address,fuzzer-no-link");
    }
    build
        .file("../c/lartvio_driver.c")
        .std("c99")
        .flags(["-ffreestanding", "-pedantic", "-Wall", "-Werror"])
        // Undefined behaviour stops the test.
        .flags(["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"])
        .opt_level(0)
        .compile("lartvio_driver");
}
