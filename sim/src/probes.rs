//! Which of a model's signals go into the waves, and under what names.

use crate::verilator::Model;
use crate::wave::Waves;

/// Pin prefixes and their groups. LART's bus is drawn by its wires, with their delays.
const GROUPS: [(&str, &str); 9] = [
    ("dec_", "source"),
    ("adc_", "source"),
    ("sep_", "source"),
    ("cam_", "source"),
    ("enc_", "encoder"),
    ("scl_in", "i2c"),
    ("sda_in", "i2c"),
    ("m_axi_", "bus"),
    ("s_axil_", "registers"),
];

pub(crate) fn declare(model: &Model, waves: &mut Waves) {
    for (info, pin) in model.pins() {
        let name = info.name;
        let group = match GROUPS.iter().find(|(prefix, _)| name.starts_with(prefix)) {
            _ if ["_out", "_oe", "_clock", "_pclk"]
                .iter()
                .any(|suffix| name.ends_with(suffix)) =>
            {
                continue
            }
            _ if !info.states.is_empty() => "states",
            _ if name == "irq" => "states",
            Some((_, group)) => group,
            None => continue,
        };
        let name = name
            .trim_end_matches("_in")
            .trim_end_matches(".state")
            .replace('.', "_");
        let signal = waves.declare(group, &name, info.width, info.states);
        waves.watch(signal, pin.clone());
    }
    for side in ["capture", "display"] {
        if let [Some(pushed), Some(popped)] =
            ["w", "r"].map(|end| model.find(&format!("{side}.fifo.{end}_count")))
        {
            let signal = waves.declare("fifos", &format!("{side}_level"), 12, &[]);
            waves.watch_difference(
                signal,
                pushed,
                popped,
                2 * lartvio_hdl::Design::lart().fifo_depth,
            );
        }
    }
}
