//! What Yosys is told to do with a whole design.

use lartvio_hdl::{Design, Memory, Source};

/// ABC's slow script, which saves a few cells.
const THOROUGH: &str = "scratchpad -copy abc9.script.flow3 abc9.script";

/// Stands in for `synth_ice40`'s stage `coarse`, with one loop of simplifications for its five.
const WORDS: &str = "memory_collect; opt_clean -purge; opt_merge; \
    opt -fast -purge -mux_undef -undriven -fine; wreduce; peepopt; \
    techmap -map +/cmp2lut.v -D LUT_WIDTH=4; alumacc; memory -nomap";

/// Stands in for `map_ffram` and `map_gates`. A constant moves along a carry chain by one cell a
/// round, so those rounds look at the carry cells alone.
const GATES: &str =
    "memory_map; ice40_wrapcarry; techmap -map +/techmap.v -map +/ice40/arith_map.v; \
    opt_expr -mux_undef -undriven; opt_clean -purge; opt_merge; opt_dff; opt_clean -purge; \
    ice40_opt t:$__ICE40_CARRY_WRAPPER";

/// A tile's flip-flops share one enable and one reset, so one with its own lands far from its logic;
/// rare ones go into the LUTs. And telling ABC how slow the wires are keeps the logic shallow.
const FOR_SPEED: &str = "dfflegalize -cell $_DFF_?_ 0 -cell $_DFFE_?P_ 0 -cell $_DFF_?P?_ 0 \
    -cell $_DFFE_?P?P_ 0 -cell $_SDFF_?P?_ 0 -cell $_SDFFCE_?P?P_ 0 -mince 5 -minsrst 5; \
    scratchpad -set synth_ice40.abc9.W 750";

/// The same for only the rarest enables, and a pass of ABC over the gates before it makes LUTs.
const FOR_SIZE: &str = "-dffe_min_ce_use 4 -abc2";

/// Selects the gates that feed the flip-flops of `pixel_clock`.
const DISPLAY_LOGIC: &str = "w:pixel_clock %a %co1:+[CLK] t:TRELLIS_FF %i %ci1 \
    %ci*:-TRELLIS_FF:-DP16KD:-MULT18X18D:-TRELLIS_DPR16X4 t:$_* t:CCU2C %u %i";

/// Turns `lartvio.v` into gates and flip-flops, for `synth_ice40` to go on with from `map_ffs`.
pub fn to_ice40_gates(top: &str) -> String {
    format!("read_verilog lartvio.v; {}", gates_of(top))
}

fn gates_of(top: &str) -> String {
    let stages = format!("synth_ice40 -abc9 -top {top} -run");
    format!("{stages} :coarse; {WORDS}; {stages} map_ram:map_ffram; {GATES}")
}

/// Turns `lartvio.v` into `lartvio.json`.
pub fn for_ice40(design: &Design, top: &str) -> String {
    let stages = format!("synth_ice40 -abc9 -top {top} -run");
    // ABC lets any path grow as deep as the deepest, whatever its clock. The colour decoder's are too deep for the bus master.
    if design.source_kind() == Source::CompositeColour && design.memory == Memory::Lart {
        return format!(
            "read_verilog lartvio.v; setattr -mod -set keep_hierarchy 1 {top}_master; {}; {FOR_SPEED}; \
             {stages} map_ffs:check; setattr -mod -unset keep_hierarchy; flatten; {stages} check: -json lartvio.json",
            gates_of(top)
        );
    }
    // The long way takes nearly twice the time to save 1%, which matters only in an ACEX part.
    let gates = match design.name {
        "lart" | "lart-mini" => format!("read_verilog lartvio.v; {THOROUGH}; {stages} :map_ffs"),
        _ => to_ice40_gates(top),
    };
    let last = format!("{stages} map_ffs: -json lartvio.json");
    // Speed costs 1%, which a single-job design cannot spare. Enables must be counted only once: after
    // that, each inverted one has a net of its own and would pass for rare.
    match design.single_job {
        true => format!("{gates}; {last} {FOR_SIZE}"),
        false => format!("{gates}; {FOR_SPEED}; {last}"),
    }
}

/// The same for the ECP5. Its wide multiplexers would save levels of LUTs, but cost more in wires.
pub fn for_ecp5(design: &Design, top: &str) -> String {
    let read = "read_verilog -DLARTVIO_ECP5 lartvio.v";
    let synth = format!("synth_ecp5 -abc9 -nowidelut -top {top}");
    if !design.has_fast_display() {
        return format!("{read}; {synth} -json lartvio.json");
    }
    // In a module of its own, the display's logic cannot grow as deep as that of the slower clocks.
    format!(
        "{read}; {synth} -run :map_luts; submod -name display_logic {DISPLAY_LOGIC}; \
         {synth} -run map_luts:check; flatten; {synth} -run check: -json lartvio.json"
    )
}
