//! How parts make a design: their fields, their pins' roles, stages, and what is refused.

use crate::MINI;
use lartvio_hdl::*;
use lartvio_host::{CaptureFormat, Format, Size};
use lartvio_primitives::prelude::*;
use lartvio_regmap::{Access, Field};
use lartvio_sim::{Board, Setup, SetupError};
use lartvio_testbench::bench_parts::{self, BenchScreen};
use lartvio_testbench::{pattern, Rig};

fn refusal(design: Design) -> String {
    design.emit("lartvio").unwrap_err().cause
}

#[test]
fn the_emitter_hands_on_every_ports_role() {
    for design in Design::all().into_iter().chain([bench_parts::waiting()]) {
        let verilog = design.emit("lartvio").unwrap();
        let roles = verilog.roles.clone();
        assert!(roles
            .ports()
            .iter()
            .map(|role| &role.port)
            .eq(verilog.ports.iter().map(|port| &port.name)));
        assert_eq!(
            roles.with(Purpose::Clock).count(),
            2 + usize::from(design.sink.is_some())
        );
    }
    let role = |design: Design, port: &str| {
        let roles = design.emit("lartvio").unwrap().roles.clone();
        roles
            .of(port)
            .map(|role| (role.purpose, role.peer, role.domain))
    };
    let camera = || Design::with_source(Source::Ov7660);
    for (design, port, expected) in [
        (
            camera(),
            "cam_pclk",
            (Purpose::Clock, Peer::Source, Domain::Capture),
        ),
        (
            camera(),
            "cam_xclk",
            (Purpose::Data, Peer::Source, Domain::Bus),
        ),
        (
            camera(),
            "enc_reset_n",
            (Purpose::Control, Peer::Sink, Domain::Display),
        ),
        (camera(), "d", (Purpose::Data, Peer::Memory, Domain::Bus)),
        (camera(), "sda", (Purpose::Control, Peer::I2c, Domain::Bus)),
        (
            Design::axi(),
            "aresetn",
            (Purpose::Reset, Peer::Memory, Domain::Bus),
        ),
        (
            Design::axi(),
            "s_axil_rdata",
            (Purpose::Net, Peer::Registers, Domain::Bus),
        ),
        (
            bench_parts::waiting(),
            "out_clock",
            (Purpose::Clock, Peer::Sink, Domain::Display),
        ),
    ] {
        assert_eq!(role(design, port), Some(expected), "{port}");
    }
}

#[test]
fn the_constraints_find_a_clock_of_any_name_and_rate() {
    let files = lartvio::emit::files(&bench_parts::waiting()).unwrap();
    let file = |name: &str| &files.iter().find(|(own, _)| own == name).unwrap().1;
    assert!(file("lartvio.sdc")
        .contains("create_clock -name display -period 13.468 [get_ports out_clock]"));
    assert!(file("lartvio.pcf").contains("set_frequency in_clock 74.25"));
    assert!(!file("lartvio.sdc").contains("enc_"));
}

#[test]
fn a_side_that_is_left_out_leaves_no_pin_and_no_logic() {
    let verilog = bench_parts::display_only().emit("lartvio").unwrap();
    assert!(!verilog
        .ports
        .iter()
        .any(|port| port.name.starts_with("dec_")));
    assert!(!verilog
        .registers
        .iter()
        .any(|register| register.path.starts_with("capture")));
    let lart = Design::lart().emit("lartvio").unwrap().text;
    assert!(!lart.contains("full_rate") && !lart.contains("supply"));
}

#[test]
#[ignore = "long: make test-all"]
fn half_rate_stages_follow_each_other_in_order() {
    let mut design = Design::lart_mini();
    (design.name, design.stages) = ("chained", bench_parts::stages().to_vec());
    let mut rig = Rig::new(Setup::for_design(&design, MINI).unwrap());
    rig.start_capture(CaptureFormat::new(MINI).with_format(Format::Uyvy), 1);
    let mut picture = pattern(Size::of(MINI), 0);
    rig.board().show(picture.clone());
    for y in picture.uyvy.iter_mut().skip(1).step_by(2) {
        *y = bench_parts::after_stages(*y);
    }
    assert_eq!(
        (rig.next_frame().bytes, rig.features().stages),
        (picture.uyvy, 3)
    );
}

const STRAY: Field = Field::new("STRAY", 0x680, 0, 8, Access::ReadWrite);
register_fields! { StrayRegs: reads STRAY; shows; }

/// A stage whose field lies in no page of its own.
#[derive(LogicBlock, Default)]
struct Misreader {
    regs: StrayRegs,
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    pixel_in: Signal<In, Pixel>,
    marks_in: Signal<In, Marks>,
    pixel_out: Signal<Out, Pixel>,
    marks_out: Signal<Out, Marks>,
}

impl Logic for Misreader {
    #[hdl_gen]
    fn update(&mut self) {
        self.pixel_out.next = self.pixel_in.val();
        self.marks_out.next = self.marks_in.val();
    }
}

#[test]
fn parts_that_do_not_fit_are_refused_with_the_cause() {
    let changed = |change: fn(&mut Design)| {
        let mut design = bench_parts::high_definition();
        change(&mut design);
        refusal(design)
    };

    assert!(changed(|d| d.stages = bench_parts::stages().to_vec()).contains("on every clock"));
    assert!(changed(|d| d.sink.as_mut().unwrap().video.width = 2049).contains("at most 2048x2048"));
    assert!(changed(|d| d.sink.as_mut().unwrap().name = "my sink").contains("one word"));

    assert!(changed(|d| (d.source, d.sink) = (None, None)).contains("a source or a sink"));
    assert!(
        changed(|d| d.sink.as_mut().unwrap().timings = Sink::Adv7171.part().timings)
            .contains("`enc_data`, which is no pin")
    );
    assert!(
        changed(|d| d.sink.as_mut().unwrap().logic = || Box::<Stage>::default()).contains("slot")
    );
    let misreader = StagePart::new(|| Box::<Misreader>::default());
    assert!(refusal(Design::lart().with_stage(misreader)).contains("`STRAY` lies outside"));

    let mut board = Board::new(Setup::new(MINI)).unwrap();
    let fitted = board.fit_sink(BenchScreen::new(1_000_000, Size::new(4, 4), false));
    assert!(matches!(fitted, Err(SetupError::NoPin("out_data"))));
}
