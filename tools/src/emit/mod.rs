//! `lartvio emit`: the Verilog, and the files that go with it.

pub mod c_tables;
pub mod constraints;
pub mod drivers;
pub mod registers;
mod sdc;

use crate::output::write_creating_folders;
use crate::{tell, Result};
use lartvio_hdl::Design;
use std::path::Path;

/// The root module's name, and the stem of every file.
pub const ROOT: &str = "lartvio";

/// Every file of a design, by name.
pub fn files(design: &Design) -> Result<Vec<(String, String)>> {
    let verilog = design.emit(ROOT)?;
    let mut files = vec![
        ("v", verilog.text.clone()),
        ("h", registers::c_header()),
        ("svd", registers::svd()),
    ];
    files.extend(constraints::files(design, &verilog));
    let named = files
        .into_iter()
        .map(|(extension, text)| (format!("{ROOT}.{extension}"), text));
    let serialiser = design
        .emit_serialiser(&format!("{ROOT}_serialiser"))
        .transpose()?;
    // The module refuses a design without them.
    let module = design.page_tables.then(drivers::kernel_module);
    Ok(named
        .chain(serialiser.map(|verilog| (verilog.root + ".v", verilog.text)))
        .chain(drivers::c_driver())
        .chain(
            module
                .into_iter()
                .flatten()
                .map(|(name, text)| (format!("linux/{name}"), text)),
        )
        .collect())
}

pub fn run(design: &Design, folder: &Path) -> Result<()> {
    let files = files(design)?;
    for (name, text) in &files {
        write_creating_folders(&folder.join(name), text.as_bytes())?;
    }
    let first_step = |name: &str| name.split_inclusive('/').next().map(str::to_owned);
    let mut names = Vec::from_iter(files.iter().filter_map(|(name, _)| first_step(name)));
    names.dedup();
    tell(format_args!(
        "wrote {} to {}",
        names.join(", "),
        folder.display()
    ));
    Ok(())
}
