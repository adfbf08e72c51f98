//! The proofs. `docs/verification.md` says what each assumes.

use lartvio::extras::Extra;
use lartvio_hdl::{emit, Design, Memory, Sink};
use lartvio_primitives::prelude::Fifo;
use lartvio_regmap::Channel;
use lartvio_testbench::bench_parts;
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
    prove(&verilog("axi"), properties, "-DLANE_BITS=0", Method::Pdr).unwrap();
}

fn with_width(mut design: Design, bits: u32) -> Design {
    design.axi_width = bits;
    design
}

#[test]
#[ignore = "long: make test-all"]
fn a_wide_port_strobes_exactly_its_bursts_words_and_the_proof_sees_an_error() {
    let properties = include_str!("../../proofs/axi.sv");
    for (bits, defines) in [(64, "-DLANE_BITS=1"), (128, "-DLANE_BITS=2")] {
        let text = with_width(Design::axi(), bits)
            .emit("lartvio")
            .unwrap()
            .text;
        prove(&text, properties, defines, Method::Pdr).unwrap();
        let wrong = text.replace(
            "final_lane <= shape_final_lane;",
            "final_lane <= shape_first_lane;",
        );
        assert_ne!(wrong, text);
        let log = prove(&wrong, properties, defines, Method::Pdr).unwrap_err();
        assert!(log.contains("was asserted"), "{log}");
    }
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

/// The host, the video clock and the data may do anything at all.
const FREE: &[&str] = &[
    "port_access_write",
    "port_access_active",
    "port_access_index",
    "port_register_data",
    "port_write_data",
    "general_tick",
    "capture.crossed_status_q_*",
    "capture.flags_q_*",
    "capture.job.acknowledge_q",
    "display_status_*",
];

/// So may all that tells a channel how full its FIFO is, and an 8080 panel's update.
const FREE_AROUND: [(&str, &str); 4] = [
    ("capture", "capture.dma_waiting"),
    ("display", "display.shadow_dma_running display.shadow_dma_blind display.shadow_dma_bank_* display.shadow_dma_rows_*"),
    ("custom", "custom_block.mixes"),
    ("", "THE_CHANNEL.requester_fifo_count"),
];

/// Each channel that may write, with its instance path.
const WRITERS: [(&str, &str); 6] = [
    ("capture", "capture.dma.channels_0"),
    ("capture_cb", "capture.dma.channels_1"),
    ("capture_cr", "capture.dma.channels_2"),
    ("shadow", "display.shadow_dma.dma"),
    ("spare3", "custom_block.channels_3"),
    ("spare4", "custom_block.channels_4"),
];

/// `owners.sv`, after the signals of the port's three queues. The arbiter reads only the bits that tell its `channels` apart.
fn owners(channels: usize) -> String {
    let mask = channels.next_power_of_two() - 1;
    let queue = |(name, path): (&str, &str)| {
        let held = [7, 6, 5, 4, 3, 2, 1, 0].map(|n| format!("\\dut.port.{path}.places_{n} "));
        format!(
            "`REGISTER(8) \\dut.port.{path}.filled ;\n`REGISTER(4) {};\n\
             wire [7:0] {name}_filled = \\dut.port.{path}.filled , {name}_ours = {name}_filled & {{({} & {mask}) == `PLACE}};\n",
            held.join(", "),
            held.join(&format!(" & {mask}) == `PLACE, ("))
        )
    };
    let queues = [
        ("writes", "writer.owners"),
        ("first", "reader.owners_0"),
        ("second", "reader.owners_1"),
    ];
    queues.map(queue).concat() + include_str!("../../proofs/owners.sv")
}

/// For one channel of the design, with this change to its Verilog.
fn prove_bounds(design: &Design, name: &str, planted: Option<[&str; 2]>) -> Result<(), String> {
    let mut text = design.emit("lartvio").unwrap().text;
    if let Some([right, wrong]) = planted {
        assert!(text.contains(right), "{right}");
        text = text.replace(right, wrong);
    }
    let names = Channel::all().map(|channel| channel.name().to_lowercase());
    let built =
        Vec::from_iter(names.filter(|name| text.contains(&format!(" {name}_channel_take"))));
    let path_of = |name: &str| Some(WRITERS.iter().find(|(own, _)| *own == name)?.1);
    let (path, place) = (
        path_of(name).unwrap(),
        built.iter().position(|own| own == name).unwrap(),
    );
    let writers: u32 = (0..)
        .zip(&built)
        .map(|(place, name)| u32::from(path_of(name).is_some()) << place)
        .sum();

    let mut free = Vec::from_iter(FREE.iter().map(|wire| wire.to_string()));
    for (_, wires) in FREE_AROUND
        .iter()
        .filter(|(side, _)| path.starts_with(side))
    {
        free.extend(
            wires
                .split(' ')
                .map(|wire| wire.replace("THE_CHANNEL", path)),
        );
    }
    for other in built.iter().filter(|other| *other != name) {
        // Whether it writes stays as it is built, unless it may.
        let parts = ["valid", "address", "length"]
            .into_iter()
            .chain(path_of(other).map(|_| "write"));
        free.extend(parts.map(|part| format!("{other}_channel_burst_{part}")));
    }
    let is_shared = design.memory == Memory::Axi && writers.count_ones() > 1;
    let flags = [
        ("-DSHARED", is_shared),
        ("-DAXI", design.memory == Memory::Axi),
        ("-DPAGED", design.page_tables && name != "shadow"),
        (
            "-DWIDE",
            design.source.is_some_and(|part| part.video.is_wide()),
        ),
        ("-DLANE_BITS=1", design.axi_width == 64),
        ("-DLANE_BITS=2", design.axi_width == 128),
        ("-DSHADOW", name == "shadow"),
        ("-DBRIEF_COVER", built.len() > 3),
    ];
    let flags = Vec::from_iter(
        flags
            .iter()
            .filter(|(_, holds)| *holds)
            .map(|(flag, _)| *flag),
    );
    let properties = include_str!("../../proofs/bounds.sv")
        .replace(
            "THE_OWNERS",
            &if is_shared {
                owners(built.len())
            } else {
                String::new()
            },
        )
        .replace("THE_CHANNEL", path)
        .replace("THE_PAGE", &name.to_uppercase())
        .replace("THE_NET", name);
    let defines = format!("-DPLACE={place} -DWRITERS={writers} {}", flags.join(" "));
    prove(
        &text,
        &properties,
        &defines,
        Method::LemmasThenInduction { free: &free },
    )
}

fn planar(design: Design) -> Design {
    Extra::Planar.add_to(design)
}

fn with_panel(design: Design) -> Design {
    design.with_sink(Sink::Ssd1963.part())
}

macro_rules! bounds {
    ($($test:ident: $design:expr, $channel:literal;)*) => {$(
        #[test]
        #[ignore = "long: make test-all"]
        fn $test() {
            prove_bounds(&$design, $channel, None).unwrap();
        }
    )*};
}

mod every_write_at_the_pins_lies_inside_its_buffer {
    use super::*;

    bounds! {
        on_lart: Design::lart(), "capture";
        on_axi_with_page_tables: Design::axi(), "capture";
        on_64_bits: with_width(Design::axi(), 64), "capture";
        on_128_bits: with_width(Design::axi(), 128), "capture";
        on_lart_with_page_tables: Design::lart_paged(), "capture";
        in_a_wide_design: bench_parts::high_definition(), "capture";
        in_a_single_job_design: Design::lart_mini(), "capture";
        for_a_plane_of_y: planar(Design::lart()), "capture";
        for_a_plane_of_cb: planar(Design::lart()), "capture_cb";
        for_a_plane_of_cr: planar(Design::lart()), "capture_cr";
        for_a_plane_on_axi_with_page_tables: planar(Design::axi()), "capture_cb";
        for_a_shadow: with_panel(Design::lart()), "shadow";
        for_a_shadow_on_axi: with_panel(Design::axi()), "shadow";
        for_a_custom_block: bench_parts::five_channels(Memory::Lart), "spare4";
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_proof_of_the_bounds_fails_for_an_error_anywhere_from_the_registers_to_the_pins() {
    let (lart, axi) = (Design::lart, Design::axi);
    for (design, channel, planted) in [
        (
            lart(),
            "capture",
            [
                "geometry_limit = LIMIT_WORD;",
                "geometry_limit = START1_WORD;",
            ],
        ),
        (lart(), "capture", ["if (~below) begin", "if (1'b0) begin"]),
        (
            lart(),
            "capture",
            [
                "pad_a_drive = master_a;",
                "pad_a_drive = master_a ^ 26'h1000000;",
            ],
        ),
        (
            axi(),
            "capture",
            ["known <= read_data[0];", "known <= 1'b1;"],
        ),
        (
            axi(),
            "capture",
            [
                "m_axi_awlen = asked_length;",
                "m_axi_awlen = asked_length | 8'd1;",
            ],
        ),
        (
            planar(lart()),
            "capture_cb",
            [
                "channels_1_geometry_limit = pages_1_geometry_limit",
                "channels_1_geometry_limit = pages_2_geometry_limit",
            ],
        ),
        (
            with_panel(axi()),
            "shadow",
            ["starting[2] & (~wraps)", "starting[2]"],
        ),
        (
            with_panel(axi()),
            "shadow",
            ["(filled << 1) | 8'd1", "(filled << 2) | 8'd3"],
        ),
    ] {
        let log = prove_bounds(&design, channel, Some(planted)).expect_err(planted[1]);
        assert!(
            log.contains("was asserted") || log.contains("UNDECIDED"),
            "{log}"
        );
    }
}
