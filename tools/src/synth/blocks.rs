//! LUT4 by block.

use super::flow::{read_json, scratch};
use super::programs::Program;
use super::Target;
use crate::emit::ROOT;
use crate::output::write_creating_folders;
use crate::Result;
use lartvio_hdl::Design;
use serde_json::Value;
use std::collections::BTreeMap;

/// How far down the hierarchy blocks are listed, and the smallest that is.
const DEPTH: usize = 2;
const SMALLEST: u32 = 20;

/// Each block's LUTs under the family's own synthesis, its sub-blocks included, by instance path.
///
/// Each block is flattened inside but keeps its border, so none gains from constants or unused outputs round it, and
/// their sum is above the whole design's.
pub fn luts_by_block(design: &Design, target: Target) -> Result<BTreeMap<String, u32>> {
    let (work, family) = (scratch()?, target.family());
    write_creating_folders(
        &work.path().join("lartvio.v"),
        design.emit(ROOT)?.text.as_bytes(),
    )?;
    let script = format!(
        "read_verilog lartvio.v; hierarchy -top {ROOT}; select -set sides {ROOT}/* %M; \
         setattr -mod -set keep_hierarchy 1 @sides @sides %M; {} -top {ROOT} -json blocks.json",
        family.synthesis
    );
    Program::YOSYS.run(work.path(), &["-q", "-p", &script])?;
    let mut blocks = BTreeMap::new();
    count(
        &read_json(&work.path().join("blocks.json"))?["modules"],
        ROOT,
        "",
        family.luts,
        &mut blocks,
    );
    Ok(blocks)
}

fn count(
    modules: &Value,
    module: &str,
    path: &str,
    cells: &[(&str, u32)],
    blocks: &mut BTreeMap<String, u32>,
) -> u32 {
    let mut total = 0;
    for (instance, cell) in modules[module]["cells"].as_object().into_iter().flatten() {
        match cell["type"].as_str() {
            Some(kind) if kind.starts_with(ROOT) => {
                let luts = count(modules, kind, &format!("{path}{instance}."), cells, blocks);
                if path.matches('.').count() < DEPTH && luts >= SMALLEST {
                    blocks.insert(format!("{path}{instance}"), luts);
                }
                total += luts;
            }
            kind => {
                total += cells
                    .iter()
                    .find(|(own, _)| Some(*own) == kind)
                    .map_or(0, |(_, luts)| *luts)
            }
        }
    }
    total
}
