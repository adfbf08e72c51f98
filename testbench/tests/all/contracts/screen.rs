//! A screen's raster and its backlight.

use lartvio_testbench::{blocks::*, Block};
use std::collections::VecDeque;

#[test]
fn a_screens_raster_starts_with_its_blanking_and_keeps_every_stretch() {
    let mut raster = Block::new(&SCREEN_RASTER, 1);
    let mut random = raster.random.fork();
    for round in 0..80 {
        // The reset finds it anywhere in the last round's raster.
        raster.ticks(random.u32(..200));
        // Where picture, front porch, sync and back porch end.
        let [across, down] = [("across", 0), ("down", 1)].map(|(axis, long_round)| {
            let mut sum = 0;
            ["picture", "front_porch", "sync", "back_porch"].map(|stretch| {
                sum += random.u32(2..5) + 600 * u32::from(round == long_round);
                raster.set(&format!("{axis}_{stretch}"), sum - 1);
                sum
            })
        });
        let fetch_row = random.u32(down[0] + 2..down[3]);
        raster.set("before_fetch", fetch_row - 1).pulse("reset");
        let mut syncs = VecDeque::from([[0; 3]; 8]);
        for clock in 0..across[3] * (2 * down[3] - down[0] + 4) {
            // A row begins with its HSYNC.
            let rows = down[0] - 1 + (clock + across[3] - across[1]) / across[3];
            let (x, y, has_begun) = (clock % across[3], rows % down[3], rows >= down[3]);
            let asks = has_begun && x < across[0] && y < down[0];
            let scan = raster.all(["scan_column", "scan_row", "scan_ask", "scan_in_line"]);
            assert_eq!(scan, [x, y, asks.into(), asks.into()]);
            let in_picture = has_begun && y <= down[0];
            let progress = ["fetching", "in_picture", "adrift"]
                .map(|name| raster.high(&format!("progress_{name}")));
            assert_eq!(progress, [in_picture || y >= fetch_row, in_picture, false]);
            let pulses =
                [(across, x), (down, y)].map(|(ends, at)| (ends[1]..ends[2]).contains(&at));
            syncs.push_back([asks, pulses[0], pulses[1]].map(u32::from));
            assert_eq!(
                Some(raster.all(["syncs_enable", "syncs_hsync", "syncs_vsync"])),
                syncs.pop_front()
            );
            raster.tick();
        }
    }
}

#[test]
fn the_backlight_is_lit_for_its_level_of_256_steps_and_changes_between_periods() {
    let mut backlight = Block::new(&BACKLIGHT, 1);
    for step in [1, 2, 5] {
        backlight
            .abuse()
            .set("step", step - 1)
            .set("level", 256_u32);
        assert_eq!(backlight.count("light", 9), 0);
        assert_eq!(backlight.set("enable", true).count("light", 1), 0);
        for pair in [256, 0, 1, 255, 77, 511, 128, 0].windows(2) {
            let lit = pair[0].min(256) * step;
            backlight.set("level", pair[1]);
            assert_eq!(backlight.count("light", lit), lit as usize);
            assert_eq!(backlight.count("light", 256 * step - lit), 0);
        }
    }
}
