//! Synthesised netlists, made once for all the tests that look at them.

use lartvio::synth::{measure, to_ice40_gates, Figures, Target};
use lartvio_hdl::Design;
use serde_json::Value;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

/// A design, placed and routed.
pub struct Built {
    pub figures: Figures,
    /// Yosys's iCE40 netlist.
    pub json: String,
}

pub fn built(design: &Design) -> Arc<Built> {
    type Cached = Arc<OnceLock<Arc<Built>>>;
    static CACHE: Mutex<BTreeMap<&str, Cached>> = Mutex::new(BTreeMap::new());
    let entry = CACHE
        .lock()
        .expect("the cache")
        .entry(design.name)
        .or_default()
        .clone();
    let build = || {
        let folder = crate::folder_with(&[]);
        let figures = measure(design, Target::Ice40, folder.path(), None).expect("synthesis");
        assert!(folder
            .path()
            .join("lartvio.bin")
            .metadata()
            .is_ok_and(|bitstream| bitstream.len() > 100_000));
        Arc::new(Built {
            figures,
            json: std::fs::read_to_string(folder.path().join("lartvio.json")).expect("the netlist"),
        })
    };
    entry.get_or_init(build).clone()
}

/// The iCE40 netlist of some Verilog.
pub fn synthesise(verilog: &str, top: &str) -> String {
    let folder = crate::folder_with(&[("lartvio.v", verilog)]);
    let script = to_ice40_gates(top) + "; synth_ice40 -run map_ffs: -json out.json";
    crate::run(folder.path(), "yosys", &["-q", "-p", &script]);
    std::fs::read_to_string(folder.path().join("out.json")).expect("the netlist")
}

/// The top module of a netlist.
pub fn top_of(json: &str) -> Value {
    let mut netlist: Value = serde_json::from_str(json).expect("JSON");
    let mut modules = netlist["modules"]
        .as_object_mut()
        .expect("modules")
        .values_mut();
    modules
        .find(|module| !module["attributes"]["top"].is_null())
        .expect("a top module")
        .take()
}

/// The LUTs of `axi`'s write path and of its read path, from those of its blocks. Each has half of what they share.
pub fn axi_paths(luts: &BTreeMap<String, u32>) -> [u32; 2] {
    let shared = (luts["registers"] + luts["port.lite"] + luts["arbiter"]).div_ceil(2);
    let reader = luts["port"] - luts["port.writer"] - luts["port.lite"];
    [("capture", luts["port.writer"]), ("display", reader)].map(|(side, port)| {
        let own = ["dma", "fifo", "control"].map(|block| luts[&format!("{side}.{block}")]);
        own.iter().sum::<u32>() + port + shared
    })
}
