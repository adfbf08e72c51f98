//! The register map against the RTL, and against the files made from it.

use crate::MINI;
use lartvio::emit::registers;
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::Bus;
use lartvio_regmap::{field, offset, Access, Bank, Channel, Register, SLOW_CLOCK_KEY};
use lartvio_sim::{Board, Setup};
use lartvio_testbench::{designs, folder_with, run};

#[test]
fn each_register_reads_back_through_either_bus_and_a_write_changes_no_other() {
    // Those that act on the core or its pins have tests of their own.
    let acts = |register: &&Register| {
        ["COMMAND", "CONTROL", "I2C"]
            .iter()
            .any(|end| register.name.ends_with(end))
    };
    let mut all = Vec::new();
    for register in lartvio_regmap::registers().filter(|register| !acts(register)) {
        let pages = if Channel::at(register.offset).is_some() {
            8
        } else {
            1
        };
        all.extend(
            Channel::all()
                .take(pages)
                .map(|channel| (channel.offset(register.offset), register)),
        );
    }
    for design in [
        designs::television_processing(),
        designs::monitor_processing(),
    ] {
        let mut board = Board::new(Setup::for_design(&design, MINI).unwrap()).unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        let mut expected = Vec::new();
        for (at, register) in &all {
            let (value, mask) = (random.u32(..), register.mask(Access::ReadWrite));
            board.write(*at, u32::MAX);
            expected.push(board.read(*at) & mask & value);
            board.write(*at, value);
        }
        let kept = expected.iter().filter(|value| **value != 0).count();
        assert!(kept > 60, "{kept}");
        let read = all
            .iter()
            .map(|(at, register)| board.read(*at) & register.mask(Access::ReadWrite));
        assert_eq!(Vec::from_iter(read), expected);
        assert_eq!(
            [offset::ID, offset::VERSION, 0xFC, 0x700].map(|at| board.read(at)),
            [0x4C56_4932, 0x2_0000, 0, 0]
        );
    }
}

#[test]
fn the_feature_register_says_what_each_design_holds() {
    for design in Design::all() {
        let mut board = Board::new(Setup::of(design.name, MINI).unwrap()).unwrap();
        let sources = [
            Source::Saa7113,
            Source::Videc,
            Source::Composite,
            Source::Ov7660,
        ];
        let expected = [
            field::HAS_DISPLAY.put(design.sink.is_some().into()),
            field::HAS_ANY_SIZE.put(design.crop_and_scale.into()),
            field::HAS_PAGE_TABLES.put(design.page_tables.into()),
            field::HAS_AXI.put((design.memory == Memory::Axi).into()),
            field::FIFO_DEPTH_LOG2.put(design.fifo_words().ilog2()),
            field::IS_LEAN.put(design.single_job.into()),
            field::CHANNEL_MASK.put(1 | u32::from(design.sink.is_some()) << 4),
        ];
        assert_eq!(board.read(offset::FEATURES), expected.iter().sum::<u32>());
        assert_eq!(
            board.read(offset::FORMATS),
            design.formats.iter().map(|f| 1 << f.code()).sum::<u32>()
        );
        let kind = sources
            .iter()
            .position(|s| *s == design.source_kind())
            .unwrap() as u32;
        assert_eq!(
            [offset::CAPTURE_FEATURES, offset::DISPLAY_FEATURES].map(|at| board.read(at)),
            [
                field::SOURCE_KIND.put(kind)
                    | field::SOURCE_IS_PROGRESSIVE.put((kind == 3).into())
                    | field::HAS_AREA_FILTER
                        .put((!["lart", "lart-mini"].contains(&design.name)).into()),
                0
            ]
        );
    }
}

#[test]
fn only_the_key_selects_the_slow_timing_and_a_reset_forgets_it() {
    let mut board = Board::new(Setup::new(MINI)).unwrap();
    let mut slow_after = |register, value| {
        board.write(register, value);
        field::SLOW_CLOCK.get(board.read(offset::BUS_TIMING)) == 1
    };
    for bit in 0..16 {
        assert!(slow_after(offset::BUS_TIMING, SLOW_CLOCK_KEY));
        assert!(!slow_after(offset::BUS_TIMING, SLOW_CLOCK_KEY ^ 1 << bit));
    }
    assert!(!slow_after(offset::CHANNEL_STRIDE, SLOW_CLOCK_KEY));
    assert!(slow_after(offset::BUS_TIMING, SLOW_CLOCK_KEY));
    assert!(!slow_after(offset::COMMAND, field::RESET.mask()));
}

#[test]
fn control_bits_reach_their_pins() {
    let mut board = Board::new(Setup::new(MINI)).unwrap();
    let pins = [
        (field::SOURCE_CLOCK, "dec_clock_enable"),
        (field::SOURCE_RUN, "dec_reset_n"),
        (field::ENCODER_CLOCK, "enc_clock_enable"),
        (field::ENCODER_RUN, "enc_reset_n"),
        (field::SCL_LOW, "scl_oe"),
        (field::SDA_LOW, "sda_oe"),
    ];
    for (field, name) in pins {
        board.write(field.offset, field.mask());
        assert_eq!(field.get(board.read(field.offset)), 1);
        assert!(
            pins.iter()
                .all(|(_, other)| board.model().pin(other).high() == (*other == name)),
            "{name}"
        );
        board.write(field.offset, 0);
    }
}

#[test]
fn a_pending_job_cannot_be_half_changed() {
    let mut board = Board::new(Setup::new(MINI)).unwrap();
    // With the video clocks off, no job is ever taken.
    board.write(offset::CAPTURE_CONTROL, field::CAPTURE_ENABLE.mask());
    board.write(
        offset::DISPLAY_CONTROL,
        field::DISPLAY_ENABLE.mask() | field::DISPLAY_AWAKE.mask(),
    );
    board.write(offset::CAPTURE_COMMAND, field::CAPTURE_QUEUE.mask());
    board.write(offset::DISPLAY_COMMAND, field::DISPLAY_QUEUE.mask());
    for register in lartvio_regmap::registers().filter(|r| r.bank != Bank::General) {
        board.write(register.offset, u32::MAX);
        assert_eq!(
            board.read(register.offset) & register.mask(Access::ReadWrite),
            0,
            "{}",
            register.name
        );
    }
    board.write(offset::DISPLAY_COMMAND, field::DISPLAY_WITHDRAW.mask());
    board.write(offset::DISPLAY_BORDER, 7);
    assert_eq!(
        (
            board.read(offset::CAPTURE_STATUS) & 0xFF,
            board.read(offset::DISPLAY_BORDER)
        ),
        (field::CAPTURE_PENDING.mask(), 7)
    );
}

#[test]
fn the_c_header_compiles_and_the_svd_is_well_formed_and_both_agree_with_the_map() {
    let fields = || lartvio_regmap::registers().flat_map(|r| r.fields.iter().map(move |f| (r, f)));
    let check = |(r, f): (&lartvio_regmap::Register, &lartvio_regmap::Field)| {
        format!(
            "_Static_assert(LARTVIO_{} == {} && LARTVIO_{}_MASK == {}u, \"\");\n",
            r.name,
            r.offset,
            f.name,
            f.mask()
        )
    };
    let program =
        String::from("#include \"lartvio.h\"\n") + &fields().map(check).collect::<String>();
    let folder = folder_with(&[
        ("lartvio.h", &registers::c_header()),
        ("check.c", &program),
        ("lartvio.svd", &registers::svd()),
    ]);
    run(
        folder.path(),
        "cc",
        &["-std=c11", "-Wall", "-Werror", "-c", "check.c"],
    );
    let widths = run(
        folder.path(),
        "xmllint",
        &[
            "--xpath",
            "//register/fields/field/bitWidth/text()",
            "lartvio.svd",
        ],
    );
    // The channels' cluster comes last.
    let (channels, others): (Vec<_>, Vec<_>) =
        fields().partition(|(r, _)| Channel::at(r.offset).is_some());
    assert!(widths.split_whitespace().eq(others
        .iter()
        .chain(&channels)
        .map(|(_, f)| f.width.to_string())));
}
