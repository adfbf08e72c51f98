//! `lartvio emit`: the Verilog, and the files that go with it.

pub mod c_tables;
pub mod constraints;
pub mod drivers;
mod example;
mod fusesoc;
mod instance;
mod manifest;
pub(crate) mod origin;
mod pin_limits;
mod platform_designer;
pub(crate) mod ports;
mod readme;
pub mod registers;
mod sdc;
pub mod serialisers;
mod xdc;

use crate::args::EmitOptions;
use crate::choice::Choice;
use crate::output::Folder;
use crate::{tell, Result};
pub use drivers::ROOT;
use lartvio_hdl::{Design, Memory};

/// Every file of a design, by name.
pub fn files(design: &Design) -> Result<Vec<(String, String)>> {
    files_of(design, ROOT, false)
}

/// The same under another name, or with split pads.
pub fn files_of(design: &Design, name: &str, split_pads: bool) -> Result<Vec<(String, String)>> {
    files_for(&Choice::of(design), name, split_pads)
}

/// What has no stem under the usual name gets one under any other, so that two designs can share a folder.
fn own_name(stem: &str, file: &str) -> String {
    match stem {
        ROOT => file.to_owned(),
        _ => format!("{stem}_{file}"),
    }
}

fn files_for(choice: &Choice, name: &str, split_pads: bool) -> Result<Vec<(String, String)>> {
    let design = &choice.design;
    let verilog = match split_pads {
        true => design.emit_with_split_pads(name)?,
        false => design.emit(name)?,
    };
    let serialiser = design
        .emit_serialiser(&format!("{name}_serialiser"))
        .transpose()?;
    let mut files = vec![
        (".v", verilog.text.clone()),
        (
            "_inst.veo",
            instance::template(&verilog, serialiser.as_ref()),
        ),
    ];
    let has_host = design.memory != Memory::Absent;
    if has_host {
        files.extend([(".h", registers::c_header()), (".svd", registers::svd())]);
    }
    files.push((".json", manifest::json(design, &verilog)));
    files.extend(constraints::files(design, &verilog));
    files.extend(fusesoc::files(design, name, serialiser.is_some()));
    files.extend(has_host.then(|| ("_hw.tcl", platform_designer::component(design, &verilog))));
    files.extend(
        serialiser
            .as_ref()
            .map(|verilog| ("_serialiser.v", verilog.text.clone())),
    );
    let named = files
        .into_iter()
        .map(|(ending, text)| (format!("{name}{ending}"), text));
    // The module refuses a design without them.
    let module = design.page_tables.then(drivers::kernel_module);
    let folder = own_name(name, "linux");
    let module = module.into_iter().flatten();
    let vendors = serialisers::files(design, name)?.into_iter();
    let mut files = Vec::from_iter(
        named
            .chain(vendors.map(|(file, text)| {
                (
                    format!("{}/{file}", own_name(name, serialisers::FOLDER)),
                    text,
                )
            }))
            .chain(drivers::c_driver(name).into_iter().filter(|_| has_host))
            .chain(
                has_host
                    .then(|| example::program(choice, name))
                    .flatten()
                    .map(|text| (own_name(name, "main.c"), text)),
            )
            .chain(module.map(|(file, text)| (format!("{folder}/{file}"), text))),
    );
    let page = readme::page(choice, &verilog, serialiser.as_ref(), &first_steps(&files));
    files.insert(0, (own_name(name, "README.md"), page));
    Ok(files)
}

/// The files, with a folder in place of those in it.
fn first_steps(files: &[(String, String)]) -> Vec<&str> {
    let mut names = Vec::from_iter(
        files
            .iter()
            .filter_map(|(name, _)| name.split_inclusive('/').next()),
    );
    names.dedup();
    names
}

pub fn run(options: &EmitOptions) -> Result<()> {
    let (choice, folder, stem) = (
        Choice::to_build(&options.design, &options.picture)?,
        &options.output,
        &options.name,
    );
    let files = files_for(&choice, stem, options.split_pads)?;
    let mut command = origin::command("emit", &options.design, &options.picture, &choice);
    if stem != ROOT {
        command += &format!(" --name {stem}");
    }
    if options.split_pads {
        command += " --split-pads";
    }
    let stamped = |(name, text): &(String, String)| {
        (
            name.clone(),
            origin::stamp(name, text, &command).into_bytes(),
        )
    };
    let mut target = Folder::open(folder, stem, options.force);
    target.form = Some(format!("{stem}{}", constraints::PINS));
    target.write(&command, &Vec::from_iter(files.iter().map(stamped)))?;
    tell(format_args!(
        "wrote {} to {}",
        first_steps(&files).join(", "),
        folder.display()
    ));
    Ok(())
}
