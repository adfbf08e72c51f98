//! What Yosys is told to do with a whole design.

use lartvio_hdl::Design;

/// Stands in for `synth_ice40`'s stage `coarse`, and simplifies until nothing changes only once.
const WORDS: &str = "memory_collect; opt_clean -purge; opt_merge; \
    opt -fast -purge -mux_undef -undriven -fine; wreduce; peepopt; \
    techmap -map +/cmp2lut.v -D LUT_WIDTH=4; alumacc; memory -nomap";

/// Stands in for `map_ffram` and `map_gates`. A constant moves along a carry chain by one cell a
/// round, so those rounds look at the carry cells alone.
const GATES: &str =
    "memory_map; ice40_wrapcarry; techmap -map +/techmap.v -map +/ice40/arith_map.v; \
    opt_expr -mux_undef -undriven; opt_clean -purge; opt_merge; opt_dff; opt_clean -purge; \
    ice40_opt t:$__ICE40_CARRY_WRAPPER";

/// Turns `lartvio.v` into `lartvio.json`.
pub fn script(design: &Design, top: &str) -> String {
    // ABC9 knows the delays, and a clock enable is slow unless it serves more than a state register.
    let synth = format!("synth_ice40 -abc9 -dffe_min_ce_use 5 -top {top}");
    // The long way takes nearly twice the time to save 1%, which matters only in an ACEX part.
    let steps = if super::device(design).0.starts_with("EP1K") {
        format!("scratchpad -copy abc9.script.flow3 abc9.script; {synth}")
    } else {
        format!(
            "{synth} -run :coarse; {WORDS}; {synth} -run map_ram:map_ffram; {GATES}; {synth} -run map_ffs:"
        )
    };
    // Wires are slower than Yosys reckons. Saying so makes the logic shallower, for a few cells
    // that a lean design cannot spare.
    let wire_ps = if design.lean { 250 } else { 750 };
    format!("read_verilog lartvio.v; scratchpad -set synth_ice40.abc9.W {wire_ps}; {steps} -json lartvio.json")
}
