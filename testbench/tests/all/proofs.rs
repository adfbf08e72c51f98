//! The proofs. `docs/verification.md` says what each assumes.

use lartvio::extras::Extra;
use lartvio_hdl::{emit, Design, Memory, Sink};
use lartvio_primitives::prelude::Fifo;
use lartvio_testbench::fifo_bench::FifoBench;
use lartvio_testbench::prover::{prove, Method};

fn verilog(design: &str) -> String {
    Design::named(design).unwrap().emit("lartvio").unwrap().text
}

#[test]
fn pins_are_driven_only_while_granted_the_hold_is_bounded_and_neither_channel_starves() {
    let properties = include_str!("../../proofs/bus_master.sv");
    prove(&verilog("lart"), properties, "", Method::Pdr).unwrap();
}

#[test]
#[ignore = "long: make test-all"]
fn the_fifo_loses_repeats_and_reorders_nothing_on_any_two_clocks() {
    for (fifo, writer_is_master, defines) in [
        (Fifo::new(4), true, "-DMASTER_CLOCK=w_clock"),
        (Fifo::new(4), false, "-DMASTER_CLOCK=r_clock"),
        (Fifo::lean(4), false, "-DMASTER_CLOCK=r_clock -DLEAN"),
    ] {
        let bench = emit("bench", &FifoBench::new(fifo, writer_is_master)).unwrap();
        let properties = include_str!("../../proofs/fifo.sv");
        prove(&bench.text, properties, defines, Method::PdrAnyClocks).unwrap();
    }
}

#[test]
fn both_axi_ports_keep_the_handshake_rules() {
    let properties = include_str!("../../proofs/axi.sv");
    prove(&verilog("axi"), properties, "", Method::Pdr).unwrap();
}

#[test]
#[ignore = "long: make test-all"]
fn both_streams_keep_the_handshake_rules_and_the_proofs_see_an_error() {
    let text = lartvio_testbench::screens::streams()
        .emit("lartvio")
        .unwrap()
        .text;
    for (properties, right, wrong) in [
        (
            include_str!("../../proofs/stream_in.sv"),
            "(~held_valid) | using",
            "(~held_valid) | may_go",
        ),
        (
            include_str!("../../proofs/stream_out.sv"),
            "if (stream_reset) begin\n      offering",
            "if (flush) begin\n      offering",
        ),
    ] {
        prove(&text, properties, "", Method::Pdr).unwrap();
        assert!(text.contains(right), "{right}");
        let log = prove(&text.replace(right, wrong), properties, "", Method::Pdr).expect_err(wrong);
        assert!(log.contains("was asserted"), "{log}");
    }
}

/// The host, the video clock, the display and the data may do anything at all.
const FREE: &[&str] = &[
    "port_access_write",
    "port_access_active",
    "port_access_index",
    "port_register_data",
    "port_write_data",
    "general_tick",
    "capture.news_q_*",
    "capture.flags_q_*",
    "capture.notes_q_*",
    "capture.job.acknowledge_q",
    "capture.fifo_r_pushed",
    "display_burst_valid",
    "display_burst_address",
    "display_burst_length",
    "display_status_*",
];

/// So may an 8080 panel's update, with any line of its shadow.
const FREE_WITH_SHADOW: &[&str] = &[
    "display.keeper.mover_start",
    "display.keeper.mover_write",
    "display.keeper.mover_line",
    "display.keeper.mover_last_word",
];

/// And so may all that parts the planes' data.
const FREE_WITH_PLANES: &[&str] = &[
    "capture.planes_channel_fifo_count",
    "capture.planes_waiting",
    "capture.planes.steps_idle",
];

fn prove_bounds(text: &str, defines: &str) -> Result<(), String> {
    let lists = [
        ("", FREE),
        ("SHADOW", FREE_WITH_SHADOW),
        ("PLANES", FREE_WITH_PLANES),
    ];
    let free = lists.into_iter().filter(|(word, _)| defines.contains(word));
    let free = Vec::from_iter(free.flat_map(|(_, wires)| wires).copied()).leak();
    let method = Method::LemmasThenInduction { free };
    prove(
        text,
        include_str!("../../proofs/bounds.sv"),
        defines,
        method,
    )
}

mod every_write_at_the_pins_lies_inside_its_buffer {
    use super::{prove_bounds, verilog};

    #[test]
    #[ignore = "long: make test-all"]
    fn on_lart() {
        prove_bounds(&verilog("lart"), "").unwrap();
    }

    #[test]
    #[ignore = "long: make test-all"]
    fn on_axi_with_page_tables() {
        prove_bounds(&verilog("axi"), "-DAXI -DPAGED").unwrap();
    }

    #[test]
    #[ignore = "long: make test-all"]
    fn on_lart_with_page_tables() {
        prove_bounds(&verilog("lart-paged"), "-DPAGED").unwrap();
    }

    #[test]
    #[ignore = "long: make test-all"]
    fn in_a_wide_design() {
        let design = lartvio_testbench::bench_parts::high_definition();
        prove_bounds(
            &design.emit("lartvio").unwrap().text,
            "-DAXI -DPAGED -DWIDE",
        )
        .unwrap();
    }

    #[test]
    #[ignore = "long: make test-all"]
    fn in_a_lean_design() {
        prove_bounds(&verilog("lart-mini"), "").unwrap();
    }
}

#[test]
#[ignore = "long: make test-all"]
fn with_an_8080_panel_every_write_lies_inside_a_buffer_or_the_shadow() {
    for (memory, defines) in [(Memory::Lart, "-DSHADOW"), (Memory::Axi, "-DSHADOW -DAXI")] {
        let mut design = Design::lart().with_sink(Sink::Ssd1963.part());
        design.memory = memory;
        prove_bounds(&design.emit("lartvio").unwrap().text, defines).unwrap();
    }
}

#[test]
#[ignore = "long: make test-all"]
fn with_planes_every_write_lies_inside_its_own_and_the_proof_sees_an_error() {
    for (design, defines) in [("axi", "-DPLANES -DAXI -DPAGED"), ("lart", "-DPLANES")] {
        let design = Extra::Planar.add_to(Design::named(design).unwrap());
        let text = design.emit("lartvio").unwrap().text;
        prove_bounds(&text, defines).unwrap();
        let (right, wrong) = match design.memory {
            Memory::Axi => (
                "chosen_limit <= planes_1_limit",
                "chosen_limit <= planes_2_limit",
            ),
            _ => ("? address_mask : (", "? 30'd0 : ("),
        };
        assert!(text.contains(right), "{right}");
        prove_bounds(&text.replace(right, wrong), defines).expect_err(wrong);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_proof_of_the_bounds_fails_for_an_error_anywhere_from_the_registers_to_the_pins() {
    for (design, right, wrong) in [
        (
            "lart",
            "geometry_limit = CAPTURE_LIMIT_WORD;",
            "geometry_limit = CAPTURE_START1_WORD;",
        ),
        ("lart", "if (~below) begin", "if (1'b0) begin"),
        (
            "lart",
            "pad_a_drive = master_a;",
            "pad_a_drive = master_a ^ 26'h1000000;",
        ),
        ("axi", "known <= read_data[0];", "known <= 1'b1;"),
        (
            "axi",
            "m_axi_awlen = asked_length;",
            "m_axi_awlen = asked_length | 8'd1;",
        ),
    ] {
        let text = verilog(design);
        assert!(text.contains(right), "{right}");
        let defines = if design == "axi" { "-DAXI -DPAGED" } else { "" };
        let log = prove_bounds(&text.replace(right, wrong), defines).expect_err(wrong);
        assert!(
            log.contains("was asserted") || log.contains("UNDECIDED"),
            "{log}"
        );
    }
}
