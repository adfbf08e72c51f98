//! LUT4 by block.

use super::flow::{read_json, scratch, tool};
use crate::emit::ROOT;
use crate::output::write_creating_folders;
use crate::Result;
use lartvio_hdl::Design;
use serde_json::Value;
use std::collections::BTreeMap;

/// How far down the hierarchy blocks are listed, and the smallest that is.
const DEPTH: usize = 2;
const SMALLEST: u32 = 20;

/// Each block's LUTs under `synth_ice40`, its sub-blocks included, by instance path.
///
/// Each block is flattened inside but keeps its border, so none gains from constants or unused outputs round it, and
/// their sum is above the whole design's.
pub fn luts_by_block(design: &Design) -> Result<BTreeMap<String, u32>> {
    let work = scratch()?;
    write_creating_folders(
        &work.path().join("lartvio.v"),
        design.emit(ROOT)?.text.as_bytes(),
    )?;
    let script =
        format!("read_verilog lartvio.v; hierarchy -top {ROOT}; select -set sides {ROOT}/* %M; \
         setattr -mod -set keep_hierarchy 1 @sides @sides %M; synth_ice40 -top {ROOT} -json blocks.json");
    tool("yosys", "yosys", work.path(), &["-q", "-p", &script])?;
    let mut blocks = BTreeMap::new();
    count(
        &read_json(&work.path().join("blocks.json"))?["modules"],
        ROOT,
        "",
        &mut blocks,
    );
    Ok(blocks)
}

fn count(modules: &Value, module: &str, path: &str, blocks: &mut BTreeMap<String, u32>) -> u32 {
    let mut total = 0;
    for (instance, cell) in modules[module]["cells"].as_object().into_iter().flatten() {
        match cell["type"].as_str() {
            Some("SB_LUT4") => total += 1,
            Some(kind) if kind.starts_with(ROOT) => {
                let luts = count(modules, kind, &format!("{path}{instance}."), blocks);
                if path.matches('.').count() < DEPTH && luts >= SMALLEST {
                    blocks.insert(format!("{path}{instance}"), luts);
                }
                total += luts;
            }
            _ => {}
        }
    }
    total
}
