//! Prints a figure, and runs the command for one.

pub const SEEDS: u32 = 5;

pub fn row(what: &str, measured: String) {
    println!("| {what} | {measured} |");
}

pub fn command() -> std::path::PathBuf {
    std::env::current_exe()
        .expect("our path")
        .with_file_name("../lartvio")
}

pub fn read_json(path: std::path::PathBuf) -> serde_json::Value {
    serde_json::from_slice(&std::fs::read(path).expect("a report")).expect("JSON")
}
