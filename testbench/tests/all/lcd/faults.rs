//! After any fault the panel is sent whole, with no help from the host.

use super::{noise, panel, COUNT};
use fastrand::Rng;
use lartvio_host::*;
use lartvio_regmap::{field, offset, Channel};
use lartvio_sim::{Fault, US};

const WHOLE: u32 = 11 + COUNT as u32;

#[test]
fn a_forced_refresh_mends_what_the_core_cannot_see() {
    let mut panel = panel();
    panel.update_rows(0..0);
    panel.model().spoil(95, 31, 0);
    assert!(panel.writes_of(3).iter().all(|writes| *writes == 0));
    panel.refresh_panel().unwrap();
    assert_eq!(panel.writes_of(4).iter().sum::<u32>(), WHOLE);
    panel.assert_holds();
}

#[test]
fn a_memory_error_in_any_read_or_write_is_counted_and_followed_by_a_whole_frame() {
    let (mut panel, random) = (panel(), &mut Rng::with_seed(6));
    for round in 0..16 {
        let (damaged, which) = (panel.display_counters().damaged, round % 2);
        // The rows are named, so only the fault can have them read again.
        panel.queue_frame(&noise(1 + round as u64, COUNT), Some(0..32));
        let select_n = panel.board().model().pin("lcd_cs_n");
        while panel.bus_mut().read(offset::DISPLAY_STATUS) & field::DISPLAY_PENDING.mask() != 0 {}
        panel.board().run_for(random.u64(..200 * US));
        assert!(!select_n.high());
        panel.model().spoil(0, 0, 0);
        panel.board().axi_memory().unwrap().errors[which] = Some(2);
        let writes = panel.writes_of(4);
        assert_eq!(writes[writes.len() - 3..], [WHOLE, 0, 0]);
        panel.assert_holds();
        let counters = panel.display_counters();
        assert_eq!(counters.damaged, damaged + 1);
        assert_eq!(counters.last_damage, Some(Damage::MEMORY));
    }
}

#[test]
fn memory_that_stalls_only_delays_an_update() {
    let mut panel = panel();
    for (seed, at) in [(1, 90), (2, 250)] {
        let at = panel.board().now() + at * US;
        panel.board().inject(at, Fault::WithholdBus(500 * US));
        assert_eq!(panel.show(&noise(seed, COUNT), None), WHOLE as usize);
    }
    assert_eq!(panel.display_counters().damaged, 0);
}

#[test]
fn a_job_that_cannot_be_read_is_named_and_the_next_is_exact() {
    let mut panel = panel();
    let start = panel
        .bus_mut()
        .read(Channel::DISPLAY.offset(offset::CHANNEL_START0));
    let extent = panel
        .bus_mut()
        .read(Channel::DISPLAY.offset(offset::CHANNEL_LINE));
    for (writes, cause) in [
        (
            vec![(Channel::DISPLAY.offset(offset::CHANNEL_LIMIT), start + 4000)],
            Damage::LIMIT,
        ),
        (
            vec![(Channel::DISPLAY.offset(offset::CHANNEL_LINE), extent - 32)],
            Damage::FIFO,
        ),
        // Zeros are no valid entries.
        (
            vec![
                (Channel::DISPLAY.offset(offset::CHANNEL_TABLE), 0x3100_0001),
                (Channel::DISPLAY.offset(offset::CHANNEL_START0), 0),
            ],
            Damage::PAGE,
        ),
        // Its named rows lie past the last address.
        (
            vec![
                (Channel::DISPLAY.offset(offset::CHANNEL_START0), 0xFFFF_FF00),
                (
                    offset::DISPLAY_CHANGES,
                    field::CHANGES_NAMED.put(1) | 0x001F_0010,
                ),
            ],
            Damage::LIMIT,
        ),
    ] {
        panel.board().poke(0x3100_0000, &[0; 16]);
        for (register, value) in writes {
            panel.bus_mut().write(register, value);
        }
        panel
            .bus_mut()
            .write(offset::DISPLAY_COMMAND, field::DISPLAY_QUEUE.put(1));
        panel.writes_of(3);
        panel.service();
        assert_eq!(panel.display_counters().last_damage, Some(cause));
        // The driver takes up the core's count of jobs again.
        panel.stop_display();
        panel.display_on().unwrap();
        panel.queue_frame(&noise(7, COUNT), None);
        panel.writes_of(4);
        panel.assert_holds();
    }
}

#[test]
fn nothing_is_written_beyond_a_shadow_that_is_too_short() {
    let mut panel = panel();
    let address = panel.panel_shadow().unwrap().address;
    let control = panel.bus_mut().read(offset::DISPLAY_CONTROL);
    for bytes in [31 << 10, 0] {
        let bus = panel.bus_mut();
        bus.write(
            offset::DISPLAY_CONTROL,
            control & !field::DISPLAY_AWAKE.mask() & !field::DISPLAY_ENABLE.mask(),
        );
        bus.run_for(30 * US);
        bus.write(
            Channel::SHADOW.offset(offset::CHANNEL_LIMIT),
            address + bytes,
        );
        bus.allow_writes(vec![Segment { address, bytes }]);
        bus.write(offset::DISPLAY_CONTROL, control);
        panel.writes_of(3);
        panel.service();
        assert_eq!(panel.display_counters().last_damage, Some(Damage::LIMIT));
        assert_eq!(
            field::LCD_STALE.get(panel.bus_mut().read(offset::LCD_WRITE)),
            1
        );
    }
}

#[test]
fn a_stop_or_a_reset_at_any_time_leaves_no_command_half_sent() {
    let (mut panel, random) = (panel(), &mut Rng::with_seed(8));
    for round in 0..12 {
        let mut pixels = panel.pixels.clone();
        pixels.iter_mut().step_by(13).for_each(|pixel| *pixel ^= 1);
        panel.queue_frame(&pixels, None);
        panel.board().run_for(random.u64(150 * US..500 * US));
        if round % 4 == 3 {
            panel.board().inject(0, Fault::Reset(0));
            panel.board().run_for(US);
            assert_eq!(panel.refresh_panel(), Err(Error::CoreReset));
        } else {
            panel.stop_display();
            panel.writes_of(3);
            assert!(panel.model().pixels() == [0; COUNT]);
            panel.queue_frame(&pixels, Some(0..0));
        }
        panel.display_on().unwrap();
        panel.writes_of(4);
        panel.assert_holds();
    }
}
