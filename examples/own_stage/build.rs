//! Builds `lart` with the stage in it, for the simulated board.

#[path = "src/lib.rs"]
mod stage;

fn main() -> Result<(), lartvio_hdl::Error> {
    println!("cargo::rerun-if-changed=src/lib.rs");
    let mut design = lartvio_hdl::Design::lart();
    design.stage = Some(|| Box::new(stage::Negative::default()));
    lartvio_verilate::Build::default()
        .model(design.emit("with_negative")?)
        .finish();
    Ok(())
}
