//! The generated code round a model: a Verilog harness and a C++ shim.
//!
//! Every harness port is 32 bits wide, so that one pointer type serves for all. A three-state pin
//! `p` becomes `p_in`, `p_out` and `p_oe`. A wider port goes on in `p_word1` and up. State machines and FIFO counts are brought out under
//! their paths, for the waves.

use lartvio_verilog::{Direction, Emitted, Port};

/// A signal that the harness brings out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signal {
    /// A port's name, or a register's path.
    pub name: String,
    /// Bits.
    pub width: usize,
    /// For a state machine, the names of its values.
    pub states: Vec<String>,
    /// The expression that an output shows.
    shows: Option<String>,
}

impl Signal {
    /// Whether it is the board's to set.
    pub fn is_input(&self) -> bool {
        self.shows.is_none()
    }
}

/// Each 32 bits of a port: their signal's name, their width, and their part of the net.
fn words(port: &Port) -> impl Iterator<Item = (String, usize, String)> + '_ {
    let name = &port.name;
    (0..port.width).step_by(32).map(move |low| {
        let width = 32.min(port.width - low);
        match (low, port.width) {
            (_, ..=32) => (name.clone(), width, format!("net_{name}")),
            (0, _) => (name.clone(), width, format!("net_{name}[31:0]")),
            _ => (
                format!("{name}_word{}", low / 32),
                width,
                format!("net_{name}[{low} +: {width}]"),
            ),
        }
    })
}

/// A model's signals, in the order in which its `create` function fills in their addresses.
pub fn signals(model: &Emitted) -> Vec<Signal> {
    let wire = |name: String, width: usize, shows: Option<String>| Signal {
        name,
        width,
        shows,
        states: Vec::new(),
    };
    let mut all = Vec::new();
    for port in &model.ports {
        let name = &port.name;
        match port.direction {
            Direction::Input => {
                all.extend(words(port).map(|(own, width, _)| wire(own, width, None)))
            }
            Direction::Output => {
                all.extend(words(port).map(|(own, width, net)| wire(own, width, Some(net))))
            }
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
        all.push(Signal {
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
    let wires = signals(model);
    let pin = |name: &str| wires.iter().position(|w| w.name == name).unwrap_or(0);
    let declare = |(n, wire): (usize, &Signal)| match wire.shows {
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
            Direction::Input => String::from_iter(words(port).map(|(own, width, net)| {
                format!("  assign {net} = p{}[{}:0];\n", pin(&own), width - 1)
            })),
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

/// The function within Verilator 5's `eval` that does the work.
pub fn inner_eval(model: &Emitted) -> String {
    format!("V{}___024root___eval", model.root)
}

/// After the first call, `eval` adds only the passing of messages between threads, of which a
/// model has none. So if Verilator's output `has_inner_eval`, the shim calls that directly.
pub fn shim(model: &Emitted, has_inner_eval: bool) -> String {
    let name = &model.root;
    let pointers: String = (0..signals(model).len())
        .map(|n| format!("  pins[{n}] = &made->model.p{n};\n  made->model.p{n} = 0;\n"))
        .collect();
    let eval = match has_inner_eval {
        true => format!(
            "{}(static_cast<Instance*>(it)->model.rootp)",
            inner_eval(model)
        ),
        false => "static_cast<Instance*>(it)->model.eval()".to_owned(),
    };
    format!(
        "namespace {{\n\
         struct Context : VerilatedContext {{ Context() {{ threads(1); }} }};\n\
         struct Instance {{ Context context; V{name} model{{&context}}; }};\n\
         }}\n\
         #pragma GCC visibility push(default)\n\
         extern \"C\" void* {name}_create(uint32_t** pins) {{\n  \
           Instance* made = new Instance;\n{pointers}  made->model.eval();\n  return made;\n}}\n\
         extern \"C\" __attribute__((flatten)) void {name}_eval(void* it) {{ {eval}; }}\n\
         extern \"C\" void {name}_destroy(void* it) {{\n  \
           Verilated::threadContextp(&static_cast<Instance*>(it)->context);\n  \
           delete static_cast<Instance*>(it);\n}}\n"
    )
}
