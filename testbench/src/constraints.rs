//! Holds the emitted constraints against a design's netlist.

use crate::crossings::Verdict;
use crate::{folder_with, run};
use lartvio_hdl::{Design, Emitted};

/// Stands in for a vendor's commands. Each prints its words, and gives its last, or a number.
const RECORDER: &str = r#"
proc package args {}
proc unknown args {
  puts [join $args \t]
  if {[lindex $args 0] in {get_property get_clock_info}} { return 10 }
  return [lindex $args end]
}
source script.tcl
"#;

/// XDC has these, and no control flow.
const XDC_COMMANDS: [&str; 6] = [
    "create_generated_clock",
    "set",
    "set_max_delay",
    "set_false_path",
    "set_input_delay",
    "set_output_delay",
];

/// The commands that Tcl makes of a script, the inner ones first.
pub fn calls(script: &str) -> Vec<Vec<String>> {
    let folder = folder_with(&[("script.tcl", script), ("recorder.tcl", RECORDER)]);
    let log = run(folder.path(), "tclsh", &["recorder.tcl"]);
    let words = |line: &str| line.split('\t').map(str::to_owned).collect();
    log.lines().map(words).collect()
}

/// With `*` for anything.
fn matches(pattern: &str, name: &str) -> bool {
    match pattern.split_once('*') {
        None => pattern == name,
        Some((head, tail)) => name
            .strip_prefix(head)
            .is_some_and(|rest| (0..=rest.len()).any(|at| matches(tail, &rest[at..]))),
    }
}

/// Each pattern of a `get_ports` must name a port.
pub fn assert_ports_exist(script: &str, verilog: &Emitted) {
    let bits = Vec::from_iter(verilog.ports.iter().map(|port| match port.width {
        1 => port.name.clone(),
        _ => format!("{}[0]", port.name),
    }));
    let asked = Vec::from_iter(
        calls(script)
            .into_iter()
            .filter(|call| call[0] == "get_ports"),
    );
    assert!(asked.len() > 3);
    for call in asked {
        let mut patterns = call[1].split(' ');
        assert!(
            patterns.all(|pattern| bits.iter().any(|bit| matches(pattern, bit))),
            "{call:?}"
        );
    }
}

/// The paths of the registers that have both vendors' attributes.
fn synchronisers(verilog: &Emitted) -> Vec<String> {
    let script = format!(
        "read_verilog in.v; hierarchy -top {}; delete p:*; flatten; select -write list a:ASYNC_REG=TRUE a:altera_attribute=*SYNCHRONIZER_IDENTIFICATION* %i",
        verilog.root
    );
    let folder = folder_with(&[("in.v", &verilog.text)]);
    run(folder.path(), "yosys", &["-q", "-p", &script]);
    let list = std::fs::read_to_string(folder.path().join("list")).expect("a list");
    list.lines()
        .filter_map(|line| Some(line.split_once('/')?.1.to_owned()))
        .collect()
}

/// The pin at which each crossing of a netlist ends, as Vivado names it.
fn pins_of(verdict: &Verdict, verilog: &Emitted) -> Vec<String> {
    let marked = synchronisers(verilog);
    let settings = verilog.registers.iter().map(|register| &register.path);
    let known = Vec::from_iter(
        marked
            .iter()
            .chain(settings.filter(|path| path.contains("cdc_held"))),
    );
    let pin = |(names, is_clear): &(Vec<String>, bool)| {
        let is_it = |path: &&&String| {
            // Synthesis may keep only the name of a reset's output.
            let stem = path.strip_suffix(".cleared").filter(|_| *is_clear);
            names
                .iter()
                .any(|name| stem.map_or(name.ends_with(path.as_str()), |stem| name.contains(stem)))
        };
        let path = known.iter().find(is_it);
        let path = path.unwrap_or_else(|| panic!("{names:?} lacks a synchroniser's attributes"));
        if let Some(second) = path
            .contains("cdc_first")
            .then(|| path.replace("cdc_first", "settled"))
        {
            assert!(marked.contains(&second), "{second}");
        }
        format!(
            "core/{}_reg[0]/{}",
            path.replace('.', "/"),
            if *is_clear { "CLR" } else { "D" }
        )
    };
    verdict.ends.iter().map(pin).collect()
}

/// What is wrong with an XDC file: a command that XDC lacks, a pattern that matches nothing, or a
/// crossing without a bound from every clock.
pub fn faults_of(xdc: &str, verilog: &Emitted, verdict: &Verdict) -> Vec<String> {
    let (calls, pins, roles) = (calls(xdc), pins_of(verdict, verilog), verilog.roles.clone());
    let commands = xdc.lines().filter_map(|line| line.split(' ').next());
    let mut faults = Vec::from_iter(
        commands
            .filter(|word| !["", "#"].contains(word) && !XDC_COMMANDS.contains(word))
            .map(|word| format!("XDC has no `{word}`")),
    );
    let mut bounded = Vec::new();
    for call in &calls {
        let words = Vec::from_iter(call.iter().map(String::as_str));
        if let ["set_max_delay", "-datapath_only", "-from", clocks, "-to", filter, _] = words[..] {
            let is_named = |port: &str| clocks.split(' ').any(|clock| clock == port);
            if roles
                .with(lartvio_hdl::Purpose::Clock)
                .all(|clock| is_named(&clock.port))
            {
                bounded.extend(filter.strip_prefix("NAME =~ "));
            }
        }
    }
    let idle = bounded
        .iter()
        .filter(|pattern| !pins.iter().any(|pin| matches(pattern, pin)));
    faults.extend(idle.map(|pattern| format!("{pattern} matches nothing")));
    let free = pins
        .iter()
        .filter(|pin| !bounded.iter().any(|pattern| matches(pattern, pin)));
    faults.extend(free.map(|pin| format!("{pin} has no bound")));
    faults
}

/// A design's Verilog, and one of the files that go with it.
pub fn emitted(design: &Design, ending: &str) -> (Emitted, String) {
    let files = lartvio::emit::files(design).expect("a design");
    let found = files
        .into_iter()
        .find(|(name, _)| *name == format!("lartvio{ending}"));
    (
        design.emit("lartvio").expect("a design"),
        found.expect("the file").1,
    )
}

/// `verdict` is that of the design's netlist.
pub fn assert_covered(design: &Design, verdict: &Verdict) {
    let (verilog, xdc) = emitted(design, ".xdc");
    assert_eq!(faults_of(&xdc, &verilog, verdict), [""; 0]);
    assert_ports_exist(&xdc, &verilog);
    assert_ports_exist(&emitted(design, ".sdc").1, &verilog);
}
