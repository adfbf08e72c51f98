//! The dividers of each family's PLL, and its instance.

use super::board::Fpga;

/// A clock may be this far off, which is a fifth of what DVI allows.
const TOLERANCE: f64 = 0.001;

/// The output is the input times `multiplier`, over `input_divider`. The oscillator runs `output_divider` times as fast.
#[derive(Clone, Copy)]
struct Dividers {
    input_divider: u32,
    multiplier: u32,
    output_divider: u32,
}

/// Of the nearest, that with the fastest phase detector, which jitters least.
fn dividers(fpga: &Fpga, from: f64, to: f64) -> Option<Dividers> {
    let (least_detector, oscillator, outputs): (f64, _, Vec<u32>) = match fpga {
        Fpga::Ecp5 { .. } => (3.125e6, 400e6..=800e6, (1..=25).collect()),
        Fpga::Gowin { .. } => (3e6, 500e6..=1_250e6, vec![2, 4, 8, 16, 32]),
    };
    let each = (1..=(from / least_detector) as u32)
        .flat_map(|input| outputs.iter().map(move |output| (input, *output)));
    let candidates = each
        .filter(|(_, output)| oscillator.contains(&(to * f64::from(*output))))
        .filter_map(|(input, output)| {
            // The ECP5's feedback is divided from the oscillator, and Gowin's from the output.
            let (over, most) = if matches!(fpga, Fpga::Ecp5 { .. }) {
                (output, 128.0)
            } else {
                (1, 64.0)
            };
            let exact = to * f64::from(input * over) / from;
            let error = (exact.round() / exact - 1.0).abs();
            let dividers = Dividers {
                input_divider: input,
                multiplier: exact.round() as u32,
                output_divider: output,
            };
            (error <= TOLERANCE && exact <= most).then_some(((error * 1e7) as u32, dividers))
        });
    candidates
        .min_by_key(|(error, _)| *error)
        .map(|(_, dividers)| dividers)
}

/// Verilog that makes the net `clock` from `input`, and `{clock}_locked`. With `fifth`, also that net at a fifth of the rate.
pub fn instance(
    fpga: &Fpga,
    (input, from): (&str, u32),
    (clock, to): (&str, u32),
    fifth: Option<&str>,
) -> Option<String> {
    let Dividers {
        input_divider,
        multiplier,
        output_divider,
    } = dividers(fpga, from.into(), to.into())?;
    let wires = format!(
        "  (* keep *) wire {clock}, {clock}_locked{};\n",
        fifth.map(|net| format!(", {net}")).unwrap_or_default()
    );
    Some(wires + &match fpga {
        Fpga::Ecp5 { .. } => {
            let output = |name: &str, by: u32| format!(".{name}_ENABLE(\"ENABLED\"), .{name}_DIV({by}), .{name}_CPHASE({})", by - 1);
            format!(
                "  wire {clock}_feedback;\n  \
                 (* ICP_CURRENT = \"12\", LPF_RESISTOR = \"8\", MFG_ENABLE_FILTEROPAMP = \"1\", MFG_GMCREF_SEL = \"2\" *)\n  \
                 EHXPLLL #(.CLKI_DIV({input_divider}), .CLKFB_DIV(1), .FEEDBK_PATH(\"CLKOP\"),\n    {},\n    {}{}\n  \
                 ) {clock}_pll (.CLKI({input}), .CLKFB({clock}_feedback), .CLKOP({clock}_feedback), .CLKOS({clock}), .CLKOS2({}),\n    \
                 .RST(1'b0), .STDBY(1'b0), .LOCK({clock}_locked));\n",
                output("CLKOP", multiplier),
                output("CLKOS", output_divider),
                fifth.map(|_| format!(",\n    {}", output("CLKOS2", 5 * output_divider))).unwrap_or_default(),
                fifth.unwrap_or_default(),
            )
        }
        Fpga::Gowin { series, .. } => format!(
            "  rPLL #(.FCLKIN(\"{}\"), .IDIV_SEL({}), .FBDIV_SEL({}), .ODIV_SEL({output_divider}), .DEVICE(\"{}\")) {clock}_pll (\n    \
             .CLKIN({input}), .CLKOUT({clock}), .LOCK({clock}_locked), .CLKFB(1'b0), .RESET(1'b0), .RESET_P(1'b0),\n    \
             .FBDSEL(6'd0), .IDSEL(6'd0), .ODSEL(6'd0), .PSDA(4'd0), .DUTYDA(4'd0), .FDLY(4'd0));\n{}",
            f64::from(from) / 1e6,
            input_divider - 1,
            multiplier - 1,
            series.escape_default(),
            fifth.map(|net| format!("  CLKDIV #(.DIV_MODE(\"5\")) {net}_divider (.HCLKIN({clock}), .RESETN({clock}_locked), .CALIB(1'b0), .CLKOUT({net}));\n")).unwrap_or_default(),
        ),
    })
}
