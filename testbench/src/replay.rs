//! Replays a Verilator run in Icarus, with four states, and compares every pin after every step.

use lartvio_hdl::{Direction, Emitted, Port, Purpose};
use lartvio_sim::verilator::PinInfo;

/// Gives what the test bench printed: `same` and the count of steps, or the first difference.
pub fn in_icarus(
    sources: &[(&str, &str)],
    design: &Emitted,
    columns: &[PinInfo],
    trace: &[Vec<u32>],
) -> String {
    let (ports, roles) = (&design.ports, design.roles.clone());
    let columns: Vec<(usize, &PinInfo)> = columns
        .iter()
        .enumerate()
        .filter(|(_, pin)| !pin.name.contains('.'))
        .collect();
    let digits = |pin: &PinInfo| pin.width.div_ceil(4) as usize;
    let row = |step: &Vec<u32>| -> String {
        let hex = |(index, pin): &(usize, &PinInfo)| {
            format!(
                "{:01$x}",
                step[*index] & (u32::MAX >> (32 - pin.width)),
                digits(pin)
            )
        };
        columns.iter().rev().map(hex).chain(["\n".into()]).collect()
    };
    let width: usize = columns.iter().map(|(_, pin)| 4 * digits(pin)).sum();
    let column = |name: &str| {
        let index = columns
            .iter()
            .position(|(_, pin)| pin.name == name)
            .expect("a column");
        let low: usize = columns[..index]
            .iter()
            .map(|(_, pin)| 4 * digits(pin))
            .sum();
        format!("step[{low} +: {}]", columns[index].1.width)
    };

    let [mut nets, mut data, mut clocks, mut checks] = [const { String::new() }; 4];
    for Port {
        name,
        width,
        direction,
        ..
    } in ports
    {
        let range = format!("[{}:0]", width - 1);
        let mut check = |expected: String| {
            checks += &format!("if ({name} !== ({expected})) begin $display(\"step %0d: {name} is %h\", n, {name}); $finish; end\n");
        };
        match direction {
            Direction::Input => {
                nets += &format!("reg {range} {name} = 0;\n");
                *(if roles.with(Purpose::Clock).any(|role| role.port == *name) {
                    &mut clocks
                } else {
                    &mut data
                }) += &format!("{name} = {};\n", column(name));
            }
            Direction::Output => {
                nets += &format!("wire {range} {name};\n");
                check(column(name));
            }
            Direction::InOut => {
                // We drive whenever the design did not in Verilator, so a surplus driver shows as X.
                nets += &format!("reg {range} {name}_in = 0; reg {name}_oe = 0; wire {range} {name} = {name}_oe ? 'bz : {name}_in;\n");
                data += &format!("{name}_in = {};\n", column(&format!("{name}_in")));
                clocks += &format!("{name}_oe <= #1 {};\n", column(&format!("{name}_oe")));
                check(format!(
                    "{name}_oe ? {} : {name}_in",
                    column(&format!("{name}_out"))
                ));
            }
        }
    }
    let connections: Vec<_> = ports
        .iter()
        .map(|port| format!(".{0}({0})", port.name))
        .collect();
    let bench = format!(
        "`timescale 1ns/1ns\nmodule bench;\nreg [{top}:0] steps [0:{last}]; reg [{top}:0] step; integer n;\n{nets}lartvio dut ({});\n\
         initial begin\n$readmemh(\"steps.hex\", steps);\n#1;\nfor (n = 0; n <= {last}; n = n + 1) begin\n\
         step = steps[n];\n{data}#1;\n{clocks}#2;\n{checks}end\n$display(\"same %0d\", n);\n$finish;\nend\nendmodule\n",
        connections.join(", "),
        top = width - 1,
        last = trace.len() - 1
    );
    let steps: String = trace.iter().map(row).collect();
    let folder =
        crate::folder_with(&[sources, &[("bench.v", &bench), ("steps.hex", &steps)]].concat());
    let mut arguments = vec![
        "-g2012",
        "-DNO_ICE40_DEFAULT_ASSIGNMENTS",
        "-s",
        "bench",
        "-o",
        "bench",
        "bench.v",
    ];
    arguments.extend(sources.iter().map(|(name, _)| *name));
    crate::run(folder.path(), "iverilog", &arguments);
    crate::run(folder.path(), "vvp", &["-n", "bench"])
}
