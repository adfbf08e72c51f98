//! The register map against the RTL, and against the files made from it.

use crate::MINI;
use lartvio::emit::{self, registers};
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::Bus;
use lartvio_regmap::{field, offset, Access, Bank, REGISTERS, SLOW_CLOCK_KEY};
use lartvio_sim::{Board, Setup};
use lartvio_testbench::{bench_parts, folder_with, run};
use std::path::Path;

#[test]
fn each_register_stores_its_own_fields_and_no_other_bit() {
    let mut ever_stored = [0; 64];
    // No source here has settings of its own.
    ever_stored[offset::OWN_SOURCE as usize / 4] = u32::MAX;
    // The screens' tests have the rest, on their own designs.
    let later = offset::ENLARGE_SOURCE;
    for design in Design::all().into_iter().chain([bench_parts::waiting()]) {
        let mut board = Board::new(Setup::for_design(&design, MINI).unwrap()).unwrap();
        let plain = || {
            REGISTERS
                .iter()
                .filter(|r| ![offset::COMMAND, offset::CONTROL, offset::I2C].contains(&r.offset))
        };
        for register in plain() {
            let others = |board: &mut Board| {
                plain()
                    .map(|r| board.read(r.offset) & !r.mask(Access::ReadOnly))
                    .collect::<Vec<_>>()
            };
            board.write(register.offset, u32::MAX);
            for (other, value) in plain().zip(others(&mut board)) {
                assert_eq!(
                    value
                        & !if other.offset == register.offset {
                            other.mask(Access::ReadWrite)
                        } else {
                            0
                        },
                    0,
                    "{}",
                    other.name
                );
                ever_stored[other.offset as usize / 4] |= value;
            }
            board.write(register.offset, 0);
        }
        assert_eq!((board.read(offset::ID), board.read(0xFC)), (0x4C56_494F, 0));
    }
    for register in REGISTERS
        .iter()
        .filter(|r| ![offset::CONTROL, offset::I2C].contains(&r.offset) && r.offset < later)
    {
        let of_rgb_source =
            field::SOURCE_KEEP_RGB.mask() * u32::from(register.offset == offset::SOURCE_MODE);
        assert_eq!(
            ever_stored[register.offset as usize / 4] | of_rgb_source,
            register.mask(Access::ReadWrite),
            "{}",
            register.name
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
            field::HAS_DISPLAY.put(design.display.into()),
            field::HAS_ANY_SIZE.put(design.any_size.into()),
            field::HAS_PAGE_TABLES.put(design.page_tables.into()),
            field::HAS_AXI.put((design.memory == Memory::Axi).into()),
            field::SOURCE_KIND
                .put(sources.iter().position(|s| *s == design.source).unwrap() as u32),
            field::FIFO_DEPTH_LOG2.put(design.fifo_words().ilog2()),
            field::IS_LEAN.put(design.lean.into()),
            field::FORMAT_MASK.put(design.formats.iter().map(|f| 1 << f.code()).sum()),
        ];
        assert_eq!(board.read(offset::FEATURES), expected.iter().sum::<u32>());
        let is_camera = design.source == Source::Ov7660;
        assert_eq!(
            board.read(offset::PARTS),
            field::SOURCE_IS_PROGRESSIVE.put(is_camera.into())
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
    assert!(!slow_after(offset::CAPTURE_STRIDE, SLOW_CLOCK_KEY));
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
    board.write(
        offset::CONTROL,
        field::CAPTURE_ENABLE.mask() | field::DISPLAY_ENABLE.mask() | field::DISPLAY_AWAKE.mask(),
    );
    board.write(
        offset::COMMAND,
        field::CAPTURE_QUEUE.mask() | field::DISPLAY_QUEUE.mask(),
    );
    for register in REGISTERS.iter().filter(|r| r.bank != Bank::General) {
        board.write(register.offset, u32::MAX);
        assert_eq!(
            board.read(register.offset) & register.mask(Access::ReadWrite),
            0,
            "{}",
            register.name
        );
    }
    board.write(offset::COMMAND, field::DISPLAY_WITHDRAW.mask());
    board.write(offset::DISPLAY_BORDER, 7);
    assert_eq!(
        (
            board.read(offset::STATUS) & 0xFF,
            board.read(offset::DISPLAY_BORDER)
        ),
        (field::CAPTURE_PENDING.mask(), 7)
    );
}

#[test]
fn the_c_header_compiles_and_the_svd_is_well_formed_and_both_agree_with_the_map() {
    let fields = || {
        REGISTERS
            .iter()
            .flat_map(|r| r.fields.iter().map(move |f| (r, f)))
    };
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
    assert!(widths
        .split_whitespace()
        .eq(fields().map(|(_, f)| f.width.to_string())));
}

/// `make generated` runs this with `LARTVIO_REWRITE` set.
#[test]
fn generated_files_are_not_stale() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let constraints = emit::files(&Design::lart())
        .unwrap()
        .into_iter()
        .filter(|(name, _)| {
            ["pcf", "qpf", "qsf", "lartvio.sdc", "_pins.tcl"]
                .iter()
                .any(|e| name.ends_with(e))
        });
    for (name, text) in constraints
        .map(|(name, text)| (format!("constraints/{name}"), text))
        .chain([
            ("docs/registers.md".into(), registers::reference_page()),
            ("c/lartvio.h".into(), registers::c_header()),
            ("c/parts/tables.c".into(), emit::c_tables::tables()),
        ])
    {
        if std::env::var_os("LARTVIO_REWRITE").is_some() {
            std::fs::write(root.join(&name), &text).unwrap();
        }
        assert!(
            std::fs::read_to_string(root.join(&name)).is_ok_and(|old| old == text),
            "{name} is stale; run `make generated`"
        );
    }
}
