//! Prints a figure, and runs the command for one.

pub const SEEDS: u32 = 5;

pub fn row(what: &str, target: &str, measured: String, met: bool) {
    println!(
        "| {what} | {target} | {measured}{} |",
        if met { "" } else { " **(missed)**" }
    );
}

pub fn command() -> std::path::PathBuf {
    std::env::current_exe()
        .expect("our path")
        .with_file_name("../lartvio")
}
