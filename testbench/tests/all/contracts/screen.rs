//! A screen's raster, its colours' range and depth, and its control pins.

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

const SYNCS: [&str; 3] = ["enable", "hsync", "vsync"];

fn syncs(block: &mut Block, side: &str) -> [u32; 3] {
    SYNCS.map(|name| block.get(&format!("syncs_{side}_{name}")))
}

#[test]
fn limited_range_is_rounded_exactly_and_is_chosen_only_while_loading() {
    let mut range = Block::new(&RGB_RANGE, 1);
    for is_limited in [true, false] {
        range
            .abuse()
            .set("LIMITED_RANGE", is_limited)
            .pulse("load")
            .set("LIMITED_RANGE", !is_limited);
        let mut due = VecDeque::new();
        for level in 0..258 {
            let levels = [level, 255 - level % 256, level * 7].map(|one| one % 256);
            let scaled = levels.map(|one| (16.0 + f64::from(one) * 219.0 / 255.0).round() as u32);
            let [given, wanted] = [levels, if is_limited { scaled } else { levels }]
                .map(|[r, g, b]| r << 16 | g << 8 | b);
            range.set("rgb_in", given).scramble("syncs_in");
            due.push_back((wanted, syncs(&mut range, "in")));
            range.tick();
            assert!(
                due.len() < 2
                    || due.pop_front() == Some((range.get("rgb_out"), syncs(&mut range, "out")))
            );
        }
        let shown = range.get("rgb_out");
        assert_eq!(
            range
                .set("hold", true)
                .scramble("rgb_in")
                .ticks(3)
                .get("rgb_out"),
            shown
        );
    }
}

#[test]
fn each_2x2_block_of_a_dithered_level_has_its_mean_and_the_pattern_stands_still() {
    let mut dither = Block::new(&DITHER, 1);
    // Three rows of three, so that neither a line nor a frame ends evenly.
    let frame = |dither: &mut Block, level: u32| {
        dither
            .set("rgb_in", level * 0x01_0101)
            .pulse("syncs_in_vsync")
            .ticks(2);
        [(); 3].map(|()| {
            let row = [(); 3].map(|()| dither.set("syncs_in_enable", true).tick().get("rgb_out"));
            assert_eq!(syncs(dither, "out"), [1, 0, 0]);
            dither.set("syncs_in_enable", false).tick();
            assert!(row.iter().all(|rgb| *rgb == rgb % 256 * 0x01_0101));
            row.map(|rgb| rgb % 256)
        })
    };
    for level in 0..256 {
        dither.abuse().tick();
        assert_eq!(frame(dither.set("dithers", true), level), [[level; 3]; 3]);
        let rows = frame(dither.set("narrow", true), level);
        assert!(
            rows == frame(&mut dither, level)
                && rows[0] == rows[2]
                && rows.iter().all(|row| row[0] == row[2])
        );
        let block = [rows[0][0], rows[0][1], rows[1][0], rows[1][1]];
        let mean = f64::from(block.iter().sum::<u32>()) / 16.0;
        assert!(
            block.iter().all(|one| one % 4 == 0)
                && (mean - f64::from(level) * 63.0 / 255.0).abs() <= 0.25
        );
        assert!(level % 4 != level / 64 || block == [level & 0xFC; 4]);
        assert_eq!(
            frame(dither.set("dithers", false), level),
            [[level & 0xFC; 3]; 3]
        );
    }
}

#[test]
fn a_panel_has_no_signals_without_power_and_no_light_without_signals_and_their_clock() {
    let mut supply = Block::new(&PANEL_SUPPLY, 1);
    for case in 0..16 {
        let [power, awake, light, stopped] = [1, 2, 4, 8].map(|bit| u32::from(case & bit != 0));
        let inputs = [
            ("PANEL_POWER", power),
            ("DISPLAY_AWAKE", awake),
            ("BACKLIGHT_ON", light),
            ("clock_stopped", stopped),
            ("BACKLIGHT_LEVEL", 256),
        ];
        supply.abuse().ticks(2).set_all("", &inputs).ticks(3);
        assert_eq!(
            supply.all(["panel_power", "panel_backlight"]),
            [power | awake, awake & light & !stopped]
        );
    }
}

#[test]
fn hot_plug_must_hold_for_1024_clocks_and_each_plugging_is_counted() {
    let mut ddc = Block::new(&DDC, 1);
    for turn in 1..40_u32 {
        let is_in = turn % 2 == 1;
        ddc.set("hot_plug", is_in)
            .ticks(1_000)
            .set("hot_plug", !is_in)
            .ticks(3);
        let clocks = ddc.set("hot_plug", is_in).until("HOT_PLUG", is_in, 1_030);
        assert!(clocks > Some(1_024) && ddc.get("PLUG_COUNT") == turn.div_ceil(2) % 16);
        ddc.scramble("DDC_").scramble("ddc_").ticks(2);
        for (pin, field) in [("ddc_scl", "DDC_SCL"), ("ddc_sda", "DDC_SDA")] {
            let [pulls, outside] =
                [format!("{field}_LOW"), format!("{pin}_in")].map(|name| ddc.get(&name));
            let shown = [
                format!("{pin}_oe"),
                format!("{pin}_out"),
                format!("{field}_LEVEL"),
            ]
            .map(|name| ddc.get(&name));
            assert_eq!(shown, [pulls, 0, outside & !pulls]);
        }
    }
}

#[test]
fn a_stopped_pixel_clock_shows_after_1024_clocks_and_marks_the_frame_that_it_fell_in() {
    let mut watch = Block::new(&CLOCK_WATCH, 1);
    let run = |watch: &mut Block, ratio: u32| {
        (0..2_000 / ratio).for_each(|_| _ = watch.tick_on("far_clock").ticks(ratio));
        watch.all(["PIXEL_CLOCK_STOPPED", "was_stopped"])
    };
    for (ratio, is_awake) in [(1, true), (300, true), (2, false)] {
        assert_eq!(run(watch.set("awake", is_awake), ratio), [0, 0]);
        run(&mut watch, 1);
        assert!(watch.until("PIXEL_CLOCK_STOPPED", true, 1_030) > Some(1_015));
        assert_eq!(
            watch.ticks(3_000).pulse("frame_ended").high("was_stopped"),
            is_awake
        );
        assert_eq!(run(&mut watch, ratio), [0, is_awake.into()]);
        assert!(!watch.pulse("frame_ended").high("was_stopped"));
    }
}

#[test]
fn each_lvds_slot_carries_its_bit_in_vesas_order_and_in_jeidas() {
    // By lane, in the order of sending.
    let vesa =
        "G0 R5 R4 R3 R2 R1 R0, B1 B0 G5 G4 G3 G2 G1, DE VS HS B5 B4 B3 B2, -- B7 B6 G7 G6 R7 R6";
    let jeida =
        "G2 R7 R6 R5 R4 R3 R2, B3 B2 G7 G6 G5 G4 G3, DE VS HS B7 B6 B5 B4, -- B1 B0 G1 G0 R1 R0";
    let mut order = Block::new(&LVDS_WORDS, 1);
    for _ in 0..200 {
        let table = [vesa, jeida][order.scramble("").get("jeida") as usize];
        for (lane, slots) in table.split(", ").enumerate() {
            let word = order.get(&format!("words_{lane}"));
            for (slot, name) in slots.split(' ').enumerate() {
                let due = match name.as_bytes() {
                    b"DE" => order.get("syncs_enable"),
                    b"VS" => order.get("syncs_vsync"),
                    b"HS" => order.get("syncs_hsync"),
                    [b'R', bit] => order.get("rgb") >> (16 + bit - b'0'),
                    [b'G', bit] => order.get("rgb") >> (8 + bit - b'0'),
                    [b'B', bit] => order.get("rgb") >> (bit - b'0'),
                    _ => 0,
                };
                assert_eq!(word >> slot & 1, due & 1, "{name}");
            }
        }
    }
}
