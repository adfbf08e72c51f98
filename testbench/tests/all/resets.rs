//! The reset pin.

use crate::MINI;
use lartvio_host::*;
use lartvio_regmap::{offset, registers};
use lartvio_sim::{Board, Fault, Setup, NS, US};
use lartvio_testbench::{expect, Rig};

/// Every register but the time, and the outputs that do not wait for a video clock.
fn state(board: &mut Board) -> Vec<(&'static str, u32)> {
    assert!(board.read(offset::TIME) <= 1);
    let pins = [
        "irq",
        "mbreq",
        "m_axi_awvalid",
        "m_axi_wvalid",
        "m_axi_arvalid",
        "dec_clock_enable",
        "dec_reset_n",
        "enc_clock_enable",
        "enc_reset_n",
        "enc_hsync_n_oe",
        "scl_oe",
        "sda_oe",
    ];
    let mut state = pins
        .map(|name| (name, board.model().optional(name).get()))
        .to_vec();
    let registers = registers().filter(|register| register.offset != offset::TIME);
    state.extend(registers.map(|register| (register.name, board.read(register.offset))));
    state
}

fn pulse_reset(board: &mut Board) {
    // On LART it would break a burst, as the manual says.
    while board.model().optional("mbreq").high() {
        board.run_for(5 * NS);
    }
    board.inject(0, Fault::Reset(0));
    board.run_for(200 * NS);
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn one_clock_of_reset_at_any_moment_leaves_all_as_after_power_up_and_the_driver_goes_on() {
    for (design, moments) in [("axi", 12), ("lart-paged", 3), ("lart-mini", 3)] {
        let mut setup = Setup::of(design, MINI).unwrap();
        (setup.bus_hz, setup.decoder_deaf, setup.decoder_lock) = (55_296_000, 100 * US, 100 * US);
        let at_power_up = state(&mut Board::new(setup.clone()).unwrap());
        let mut rig = Rig::without_wave(setup);
        rig.scatter = rig
            .features()
            .page_tables
            .then(|| fastrand::Rng::with_seed(1));
        let expected = rig.features().display.then(|| {
            rig.start_display(DisplayFormat::new(MINI).with_size(Size::new(60, 20)));
            rig.flip_to(1, 1)
        });
        rig.start_capture(CaptureFormat::new(MINI), 2);
        rig.play();
        for moment in 0..moments {
            // This leaves faults, results and an interrupt behind.
            rig.board().inject(0, Fault::WithholdBus(300 * US));
            (0..2).for_each(|_| _ = rig.next_frame());
            rig.board().run_for(100 * US + moment * 523 * US / moments);
            let before = rig.now();
            pulse_reset(rig.board());
            assert_eq!(state(rig.board()), at_power_up, "{design} {moment}");
            rig.board().write(offset::INTERRUPT_MASK, 15);
            rig.board().run_for(50 * US);
            assert_eq!(rig.board().read(offset::INTERRUPT), 0);

            assert_eq!(
                rig.dequeue_capture(MINI.frame_time()).unwrap_err(),
                Error::CoreReset
            );
            assert!(rig.now() - before < 3 * MINI.frame_time());
            if let Some(expected) = &expected {
                assert_eq!(rig.wait_for_vsync(MINI.frame_time()), Err(Error::CoreReset));
                rig.wake_display().unwrap();
                assert_eq!(
                    rig.board().read(offset::INTERRUPT) & 8,
                    0,
                    "no frame has ended yet"
                );
                expect::assert_shows(&rig.fresh_shown(), expected, Format::Rgb24);
            }
            rig.capture_on().unwrap();
            let frame = rig.next_frame();
            rig.identify(&frame);
        }
    }
}

#[test]
fn after_a_reset_the_job_registers_hold_zero_and_not_only_read_as_it() {
    let mut rig = Rig::new(Setup::of("axi", MINI).unwrap());
    rig.start_capture(CaptureFormat::new(MINI), 1);
    rig.play();
    let (_, _buffer) = rig.take();
    let control = rig.board().read(offset::CAPTURE_CONTROL);
    pulse_reset(rig.board());
    rig.board().write(offset::CAPTURE_CONTROL, control & !1);
    rig.board().run_for(2_000 * US);
    let [lartvio_regmap::Step::Write(set_up)] = lartvio_regmap::chips::saa7113::DECODER.chip.start
    else {
        panic!()
    };
    embedded_hal::i2c::I2c::write(&mut rig.i2c(), 0x25, set_up).unwrap();
    rig.board().await_source();
    // The old job would write to its buffer, which the rig no longer allows.
    rig.board().write(offset::CAPTURE_CONTROL, control);
    rig.board().write(offset::CAPTURE_COMMAND, 1);
    rig.board().run_for(1_200 * US);
    assert_ne!(rig.board().read(offset::RESULT0) & 0x7FF, 0);
}
