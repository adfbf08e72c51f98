//! Compiles the covering mixtures, if the feature `models` asks for them.

#[path = "src/lib.rs"]
#[allow(dead_code)] // The refused ones have no model.
mod mixtures;

use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/lib.rs");
    if env::var_os("CARGO_FEATURE_MODELS").is_none() {
        return Ok(());
    }
    let (mut build, mut table) = (lartvio_verilate::Build::default(), String::new());
    for (number, design) in mixtures::covering().iter().enumerate() {
        build = build.model(design.emit(&format!("mixture_{number}"))?);
        table += &format!("&MIXTURE_{number}, ");
    }
    build.finish();
    let path = Path::new(&env::var("OUT_DIR")?).join("mixtures.rs");
    Ok(fs::write(path, format!("[{table}]"))?)
}
