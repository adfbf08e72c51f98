//! Emits every named design, and compiles it with Verilator.

use lartvio_hdl::Design;
use lartvio_verilate::Build;
use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let mut build = Build::default().with_runtime();
    let mut table = String::new();
    for design in Design::all() {
        let root = format!("design_{}", design.name.replace('-', "_"));
        table += &format!("({:?}, &{}), ", design.name, root.to_uppercase());
        build = build.model(design.emit(&root)?);
    }
    build.finish();
    let out = env::var("OUT_DIR")?;
    Ok(fs::write(
        Path::new(&out).join("designs.rs"),
        format!("&[{table}]"),
    )?)
}
