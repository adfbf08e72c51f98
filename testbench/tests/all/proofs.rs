//! The proofs. `docs/verification.md` says what each assumes.

use lartvio_hdl::{emit, Design};
use lartvio_primitives::prelude::Fifo;
use lartvio_testbench::fifo_bench::FifoBench;
use lartvio_testbench::prover::{prove, Method};

fn verilog(design: &str) -> String {
    Design::named(design).unwrap().emit("lartvio").unwrap().text
}

#[test]
fn pins_are_driven_only_while_granted_the_hold_is_bounded_and_neither_channel_starves() {
    prove(
        &verilog("lart"),
        include_str!("../../proofs/bus_master.sv"),
        "",
        Method::Pdr,
    );
}

#[test]
fn every_write_lies_inside_its_buffer_and_its_row() {
    prove(
        &verilog("lart"),
        include_str!("../../proofs/channel.sv"),
        "-DBITS=26",
        Method::Induction(12),
    );
}

#[test]
fn the_same_holds_for_a_channel_without_its_own_copy_of_the_job() {
    prove(
        &verilog("lart-mini"),
        include_str!("../../proofs/channel.sv"),
        "-DBITS=26 -DLEAN",
        Method::Induction(12),
    );
}

#[test]
fn the_fifo_loses_repeats_and_reorders_nothing_on_any_two_clocks() {
    for (fifo, writer_is_master, defines) in [
        (Fifo::new(4), true, "-DMASTER_CLOCK=w_clock"),
        (Fifo::new(4), false, "-DMASTER_CLOCK=r_clock"),
        (Fifo::lean(4), false, "-DMASTER_CLOCK=r_clock -DLEAN"),
    ] {
        let bench = emit("bench", &FifoBench::new(fifo, writer_is_master))
            .unwrap()
            .text;
        prove(
            &bench,
            include_str!("../../proofs/fifo.sv"),
            defines,
            Method::PdrAnyClocks,
        );
    }
}

#[test]
fn the_same_holds_with_axis_wider_addresses_and_overlapping_bursts() {
    prove(
        &verilog("axi"),
        include_str!("../../proofs/channel.sv"),
        "-DBITS=30",
        Method::Induction(12),
    );
}

#[test]
fn both_axi_ports_keep_the_handshake_rules() {
    prove(
        &verilog("axi"),
        include_str!("../../proofs/axi.sv"),
        "",
        Method::Pdr,
    );
}

#[test]
fn no_write_leaves_the_mapped_pages() {
    prove(
        &verilog("axi"),
        include_str!("../../proofs/page_table.sv"),
        "",
        Method::Pdr,
    );
}
