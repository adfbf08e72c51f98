//! The generated code round a model: a Verilog harness, a C++ shim and a Rust table.
//!
//! Every harness port is 32 bits wide, so that one pointer type serves for all. A three-state pin
//! `p` becomes `p_in`, `p_out` and `p_oe`. State machines and FIFO counts are brought out under
//! their paths, for the waves.

use lartvio_verilog::{Direction, Emitted};

struct Wire {
    name: String,
    width: usize,
    /// The expression that an output shows.
    shows: Option<String>,
    states: Vec<String>,
}

fn wires(model: &Emitted) -> Vec<Wire> {
    let wire = |name: String, width: usize, shows: Option<String>| Wire {
        name,
        width,
        shows,
        states: Vec::new(),
    };
    let mut all = Vec::new();
    for port in &model.ports {
        let (name, net) = (&port.name, Some(format!("net_{}", port.name)));
        match port.direction {
            Direction::Input => all.push(wire(name.clone(), port.width, None)),
            Direction::Output => all.push(wire(name.clone(), port.width, net)),
            Direction::InOut => all.extend([
                wire(format!("{name}_in"), port.width, None),
                wire(
                    format!("{name}_out"),
                    port.width,
                    Some(format!("dut.{}drive", port.owner)),
                ),
                wire(
                    format!("{name}_oe"),
                    1,
                    Some(format!("dut.{}enable", port.owner)),
                ),
            ]),
        }
    }
    for register in model
        .registers
        .iter()
        .filter(|r| !r.states.is_empty() || r.path.ends_with("_count"))
    {
        all.push(Wire {
            states: register.states.clone(),
            ..wire(
                register.path.clone(),
                register.width,
                Some(format!("dut.{}", register.path)),
            )
        });
    }
    all
}

pub fn verilog(model: &Emitted) -> String {
    let wires = wires(model);
    let pin = |name: &str| wires.iter().position(|w| w.name == name).unwrap_or(0);
    let declare = |(n, wire): (usize, &Wire)| match wire.shows {
        Some(_) => format!("output wire [31:0] p{n}"),
        None => format!("input wire [31:0] p{n}"),
    };
    let header: Vec<_> = wires.iter().enumerate().map(declare).collect();
    let mut text = format!(
        "\n/* verilator lint_off WIDTH */\nmodule harness ({});\n",
        header.join(", ")
    );
    for port in &model.ports {
        let (name, top) = (&port.name, port.width - 1);
        text += &format!("  wire [{top}:0] net_{name};\n");
        text += &match port.direction {
            Direction::Input => format!("  assign net_{name} = p{}[{top}:0];\n", pin(name)),
            Direction::Output => String::new(),
            Direction::InOut => format!(
                "  assign net_{name} = dut.{}enable ? {}'bz : p{}[{top}:0];\n",
                port.owner,
                port.width,
                pin(&format!("{name}_in"))
            ),
        };
    }
    for (n, wire) in wires.iter().enumerate() {
        if let Some(source) = &wire.shows {
            text += &format!("  assign p{n} = {source};\n");
        }
    }
    let connections: Vec<_> = model
        .ports
        .iter()
        .map(|p| format!(".{0}(net_{0})", p.name))
        .collect();
    text + &format!(
        "  {} dut ({});\nendmodule\n",
        model.root,
        connections.join(", ")
    )
}

pub fn shim(model: &Emitted) -> String {
    let name = &model.root;
    let pointers: String = (0..wires(model).len())
        .map(|n| format!("  pins[{n}] = &made->model.p{n};\n"))
        .collect();
    format!(
        "namespace {{\n\
         struct Context : VerilatedContext {{ Context() {{ threads(1); }} }};\n\
         struct Instance {{ Context context; V{name} model{{&context}}; }};\n\
         }}\n\
         extern \"C\" void* {name}_create(uint32_t** pins) {{\n  \
           Instance* made = new Instance;\n{pointers}  return made;\n}}\n\
         extern \"C\" __attribute__((flatten)) void {name}_eval(void* it) {{ static_cast<Instance*>(it)->model.eval(); }}\n\
         extern \"C\" void {name}_destroy(void* it) {{\n  \
           Verilated::threadContextp(&static_cast<Instance*>(it)->context);\n  \
           delete static_cast<Instance*>(it);\n}}\n"
    )
}

pub fn rust(model: &Emitted) -> String {
    let name = &model.root;
    let describe = |wire: &Wire| {
        format!(
            "lartvio_sim::verilator::PinInfo {{ name: {:?}, width: {}, input: {}, states: &{:?} }},\n",
            wire.name,
            wire.width,
            wire.shows.is_none(),
            wire.states
        )
    };
    let pins: String = wires(model).iter().map(describe).collect();
    format!(
        "/// The Verilated `{name}`.\n\
         pub static {upper}: lartvio_sim::verilator::Compiled = {{\n\
         extern \"C\" {{\n\
         fn {name}_create(pins: *mut *mut u32) -> *mut std::ffi::c_void;\n\
         fn {name}_eval(model: *mut std::ffi::c_void);\n\
         fn {name}_destroy(model: *mut std::ffi::c_void);\n\
         }}\n\
         // SAFETY: the shim was generated from the same list of pins.\n\
         unsafe {{ lartvio_sim::verilator::Compiled::new(&[{pins}], {name}_create, {name}_eval, {name}_destroy) }}\n\
         }};\n",
        upper = name.to_uppercase()
    )
}
