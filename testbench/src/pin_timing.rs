//! OpenSTA reads the pins' constraints against a netlist whose cells take no time.
//!
//! Any real device is slower than that, so each pin must have time to spare, and a delay must exist
//! that meets both its setup and its hold.

use crate::{folder_with, run};
use lartvio_hdl::Emitted;
use tempfile::TempDir;

/// No pad is faster than this, or steadier.
const LEAST_NS: f64 = 1.0;

/// Yosys's gates, with their inputs, and then its flip-flops, with their edge.
const GATES: [(&str, &str); 6] = [
    ("AND", "A B"),
    ("OR", "A B"),
    ("XOR", "A B"),
    ("NOT", "A"),
    ("MUX", "A B S"),
    ("TBUF", "A E"),
];
const FLIP_FLOPS: [(&str, &str); 4] = [
    ("DFF_P", "rising"),
    ("DFF_N", "falling"),
    ("DFF_PN0", "rising"),
    ("DFF_NN0", "falling"),
];

const SCRIPT: &str = include_str!("pin_timing.tcl");

fn library() -> String {
    let zero = |tables: &[&str]| {
        String::from_iter(
            tables
                .iter()
                .map(|name| format!("{name}(scalar) {{ values(\"0\"); }} ")),
        )
    };
    let delays = zero(&[
        "cell_rise",
        "cell_fall",
        "rise_transition",
        "fall_transition",
    ]);
    let limits = zero(&["rise_constraint", "fall_constraint"]);
    let arc = |from: &str, kind: &str, tables: &str| {
        format!("timing() {{ related_pin: \"{from}\"; timing_type: {kind}; timing_sense: non_unate; {tables}}}\n")
    };
    let pin =
        |name: &str, way: &str, arcs: &str| format!("pin({name}) {{ direction: {way}; {arcs} }}\n");
    let mut text = "library(ideal) { delay_model: table_lookup; time_unit: \"1ns\";\n".to_owned();
    for (name, percent) in [
        ("input", 50),
        ("output", 50),
        ("slew_lower", 20),
        ("slew_upper", 80),
    ] {
        text += &format!(
            "{name}_threshold_pct_rise: {percent}; {name}_threshold_pct_fall: {percent};\n"
        );
    }
    for (name, inputs) in GATES {
        let pins = String::from_iter(inputs.split(' ').map(|one| pin(one, "input", "")));
        let arcs = String::from_iter(
            inputs
                .split(' ')
                .map(|one| arc(one, "combinational", &delays)),
        );
        text += &format!("cell({name}) {{ {pins}{} }}\n", pin("Y", "output", &arcs));
    }
    for (name, edge) in FLIP_FLOPS {
        let checks = ["setup", "hold"].map(|check| arc("C", &format!("{check}_{edge}"), &limits));
        let pins = [
            pin("C", "input", "clock: true;"),
            pin("R", "input", ""),
            pin("D", "input", &checks.concat()),
            pin("Q", "output", &arc("C", &format!("{edge}_edge"), &delays)),
        ];
        text += &format!("cell({name}) {{ {} }}\n", pins.concat());
    }
    text + "}\n"
}

/// A design's gates, less its RAMs, which reach no pin.
pub struct Netlist(TempDir);

impl Netlist {
    pub fn of(verilog: &Emitted) -> Self {
        let folder = folder_with(&[
            ("in.v", &verilog.text),
            ("cells.lib", &library()),
            ("script.tcl", SCRIPT),
        ]);
        let cells = GATES.iter().chain(&FLIP_FLOPS);
        let names =
            String::from_iter(cells.map(|(name, _)| format!("chtype -map $_{name}_ {name}; ")));
        let script = format!(
            "read_verilog in.v; hierarchy -top lartvio; proc; tribuf; flatten; opt_expr; opt_clean -purge; techmap; \
             opt_expr; opt_clean -purge; delete t:$mem* m:*; splitnets; {names}select -assert-none t:$*; write_verilog -noattr -noexpr -simple-lhs netlist.v"
        );
        run(folder.path(), "yosys", &["-q", "-p", &script]);
        Self(folder)
    }

    /// Of an SDC or an XDC file: how many pins it times, and what the analyser objects to or no device can meet.
    pub fn judge(&self, constraints: &str) -> (usize, Vec<String>) {
        std::fs::write(self.0.path().join("constraints"), constraints).expect("room for a file");
        let log = run(self.0.path(), "sta", &["-no_splash", "-exit", "script.tcl"]);
        assert!(log.contains("finished"), "{log}");
        let (mut timed, mut faults) = (0, Vec::new());
        for line in log.lines().filter(|line| *line != "finished") {
            let slacks = Vec::from_iter(line.split(' ').skip(3).map(str::parse::<f64>));
            let is_met = match slacks[..] {
                [Ok(setup), Ok(hold)] if line.starts_with("slack") => {
                    timed += usize::from(setup < 1e6);
                    setup >= LEAST_NS && setup + hold >= LEAST_NS
                }
                _ => false,
            };
            faults.extend((!is_met).then(|| line.to_owned()));
        }
        (timed, faults)
    }
}
