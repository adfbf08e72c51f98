//! `lartvio emit`: the Verilog, and the files that go with it.

pub mod c_tables;
pub mod constraints;
pub mod drivers;
mod fusesoc;
mod origin;
mod pin_limits;
mod platform_designer;
pub mod registers;
mod sdc;
mod xdc;

use crate::args::EmitOptions;
use crate::output::write_creating_folders;
use crate::{mixture, tell, Result};
use lartvio_hdl::Design;

/// The root module's name, and the stem of every file, unless the user gives another.
pub const ROOT: &str = "lartvio";

/// Every file of a design, by name.
pub fn files(design: &Design) -> Result<Vec<(String, String)>> {
    files_of(design, ROOT, false)
}

/// The same under another name, or with split pads.
pub fn files_of(design: &Design, name: &str, split_pads: bool) -> Result<Vec<(String, String)>> {
    let verilog = match split_pads {
        true => design.emit_with_split_pads(name)?,
        false => design.emit(name)?,
    };
    let serialiser = design
        .emit_serialiser(&format!("{name}_serialiser"))
        .transpose()?;
    let mut files = vec![
        (".v", verilog.text.clone()),
        (".h", registers::c_header()),
        (".svd", registers::svd()),
    ];
    files.extend(constraints::files(design, &verilog));
    files.extend(fusesoc::files(design, name, serialiser.is_some()));
    files.push(("_hw.tcl", platform_designer::component(design, &verilog)));
    files.extend(serialiser.map(|verilog| ("_serialiser.v", verilog.text)));
    let named = files
        .into_iter()
        .map(|(ending, text)| (format!("{name}{ending}"), text));
    // The module refuses a design without them.
    let module = design.page_tables.then(drivers::kernel_module);
    let folder = match name {
        ROOT => "linux".into(),
        _ => format!("{name}_linux"),
    };
    let module = module.into_iter().flatten();
    Ok(named
        .chain(drivers::c_driver(name))
        .chain(module.map(|(file, text)| (format!("{folder}/{file}"), text)))
        .collect())
}

pub fn run(options: &EmitOptions) -> Result<()> {
    let (design, folder) = (mixture::choose_to_build(&options.design)?, &options.output);
    let files = files_of(&design, &options.name, options.split_pads)?;
    let command = origin::command(options, &design);
    for (name, text) in &files {
        let text = origin::stamp(name, text, &command);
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
