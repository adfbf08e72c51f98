//! The way of an 8080 panel's lines: from the buffer and the shadow, through the comparer.

use lartvio_testbench::{blocks::*, Block};
use std::collections::VecDeque;

/// The writes that open a window on an SSD1963.
const WINDOW: u32 = 11;

#[test]
fn a_survey_finds_the_box_of_its_runs_and_prefers_it_unless_it_costs_more() {
    let mut survey = Block::new(&UPDATE_COST, 1);
    let mut random = survey.random.fork();
    for round in 0..100 {
        assert!(!survey.abuse().ticks(4).pulse("clear").high("any"));
        let mut runs = Vec::new();
        for line in (0..512)
            .filter(|_| random.u8(..) < 9)
            .chain([511])
            .collect::<Vec<u32>>()
        {
            let mut ends = [(); 2].map(|()| random.u32(..1024) >> (round % 11));
            ends.sort();
            survey.set_all(
                "",
                &[
                    ("line", line),
                    ("run_first", ends[0]),
                    ("run_last", ends[1]),
                ],
            );
            survey.pulse("found").scramble("run").tick();
            runs.push((line, ends));
        }
        let left = runs.iter().map(|run| run.1[0]).min().unwrap();
        let right = runs.iter().map(|run| run.1[1]).max().unwrap();
        let found = survey.scramble("line").ticks(3).all([
            "any",
            "columns_first",
            "columns_last",
            "rows_first",
            "rows_last",
        ]);
        assert_eq!(found, [1, left, right, runs[0].0, 511]);
        let cost: u32 = runs
            .iter()
            .map(|(_, [first, last])| WINDOW + last - first + 1)
            .sum();
        for lines in 0..40 {
            assert_eq!(
                survey.high("prefers_box"),
                WINDOW + lines * (right - left + 1) <= cost
            );
            survey.pulse("count_line").ticks(2);
        }
    }
}

#[test]
fn the_row_address_finds_the_pictures_part_of_some_rows() {
    let mut address = Block::new(&ROW_ADDRESS, 1);
    let mut random = address.random.fork();
    for round in 0..100 {
        let [[first, last], [top, bottom]] = [(); 2].map(|()| {
            let mut ends = [(); 2].map(|()| random.u32(..512) >> (round % 8));
            ends.sort();
            ends
        });
        let (start, stride) = (
            (1 << 30) - 1 - (random.u32(..1 << 30) >> (round % 20)),
            random.u32(..8192),
        );
        address.set_all(
            "",
            &[
                ("top", top),
                ("bottom", bottom),
                ("first_word", start),
                ("stride", stride),
            ],
        );
        address
            .set("rows_first", first)
            .set("rows_last", last)
            .pulse("start");
        let (mut counted, mut beyond) = (0, 0);
        for _ in 0..3 * (last + 1) {
            assert!(!address.high("idle"));
            (counted, beyond) = (
                counted + address.tick().get("counted"),
                beyond + address.get("beyond"),
            );
        }
        let found = start + stride * (first.clamp(top, bottom) - top);
        let lines = (first..=last)
            .filter(|row| (top..bottom).contains(row))
            .count();
        assert_eq!(
            [counted, beyond],
            [last - first + 1, (last - first + 1) * (found >> 30)]
        );
        assert_eq!(
            address.ticks(2).all(["idle", "lines", "address"]),
            [1, lines as u32, found % (1 << 30)]
        );
    }
}

#[test]
fn a_comparer_finds_the_cheapest_runs_and_keeps_what_the_panel_will_hold() {
    let mut comparer = Block::new(&COMPARER, 1);
    let mut random = comparer.random.fork();
    for round in 0..120 {
        let width = if round < 2 {
            1024
        } else {
            2 * random.usize(1..40)
        };
        let (boxed, left) = (round % 3 == 0, random.usize(..width));
        let columns = left..=random.usize(left..width);
        let old: Vec<u32> = (0..width).map(|_| random.u32(..1 << 16)).collect();
        let fresh: Vec<u32> = old
            .iter()
            .map(|pixel| pixel ^ u32::from(random.u8(..8) == 0) << random.u32(..16))
            .collect();
        let is_sent = |x: &usize| {
            if boxed {
                columns.contains(x)
            } else {
                old[*x] != fresh[*x]
            }
        };
        let mut runs: Vec<[u32; 2]> = Vec::new();
        for x in (0..width).filter(is_sent).map(|x| x as u32) {
            match runs.last_mut() {
                Some(run) if x - run[1] - 1 <= WINDOW => run[1] = x,
                _ => runs.push([x, x]),
            }
        }
        comparer
            .abuse()
            .pulse("clear")
            .ticks(4)
            .scramble("line")
            .set("boxed", boxed);
        comparer
            .set("columns_first", left as u32)
            .set("columns_last", *columns.end() as u32);
        comparer
            .set("last_pixel", width as u32 - 1)
            .pulse("granted");
        let (mut bank, mut found, mut asked) = (old.clone(), Vec::new(), 0);
        let mut coming = VecDeque::from([0; 8]);
        for clock in 0.. {
            assert!(clock < 9_000);
            let asks = comparer.high("scan_ask");
            assert_eq!(asks, comparer.high("ready") && clock > 0 && asked < width);
            assert_eq!(comparer.high("scan_in_line"), clock > 0 && asked < width);
            assert_eq!(comparer.get("scan_row"), comparer.get("line"));
            assert!(!asks || comparer.get("scan_column") == asked as u32);
            coming.push_back(if asks { fresh[asked] } else { random.u32(..) });
            asked += usize::from(asks);
            found.extend(
                comparer
                    .high("found")
                    .then(|| comparer.all(["run_first", "run_last"])),
            );
            if comparer.high("done") {
                break;
            }
            let at = 2 * comparer.get("access_read_at") as usize % width;
            let read = bank[at] | bank[at + 1] << 16;
            if let [1, at, pair] = comparer.all(["access_write", "access_write_at", "access_pair"])
            {
                bank[2 * at as usize..][..2].copy_from_slice(&[pair & 0xFFFF, pair >> 16]);
            }
            let pixel = coming.pop_front().unwrap();
            comparer.set_all(
                "pixel_",
                &[
                    ("y_r", pixel >> 11 << 3),
                    ("cb_g", pixel >> 5 << 2),
                    ("cr_b", pixel << 3),
                ],
            );
            comparer
                .set("ready", round % 2 == 0 || random.bool())
                .tick()
                .set("pair", read);
        }
        assert_eq!((found, comparer.count("done", 30)), (runs, 0));
        assert_eq!(
            bank,
            (0..width)
                .map(|x| if is_sent(&x) { fresh[x] } else { old[x] })
                .collect::<Vec<_>>()
        );
    }
}

#[derive(Clone, Default)]
struct Bank {
    /// The keeper, the comparer or the sender.
    holder: usize,
    line: Option<u32>,
    runs: Vec<[u32; 2]>,
    dirty: bool,
    pairs: [Option<u32>; 4],
}

#[test]
fn each_bank_goes_from_the_shadow_dma_to_the_comparer_and_the_sender_with_its_line() {
    let mut lines = Block::new(&LINE_BANKS, 1);
    let mut random = lines.random.fork();
    for _ in 0..20 {
        lines.abuse().pulse("clear");
        let (mut banks, mut turns) = ([(); 2].map(|()| Bank::default()), [0; 3]);
        for _ in 0..300 {
            assert_eq!(
                lines.high("at_rest"),
                banks.iter().all(|bank| bank.holder == 0 && !bank.dirty)
            );
            let worker = random.usize(..3);
            let (name, bank) = (
                ["shadow", "comparer", "sender"][worker],
                &mut banks[turns[worker]],
            );
            let view = |lines: &mut Block, part: &str| lines.get(&format!("for_{name}_{part}"));
            assert_eq!(view(&mut lines, "granted") == 1, bank.holder == worker);
            if bank.holder != worker {
                continue;
            }
            assert_eq!(view(&mut lines, "dirty") == 1, bank.dirty);
            let place = random.usize(..4);
            let at = [0_u32, 1, 256, 511][place];
            lines
                .scramble("shadow")
                .scramble("comparer")
                .clear("shadow_write")
                .clear("comparer_write");
            lines.set(
                ["shadow_read_at", "comparer_read_at", "sender_at"][worker],
                at,
            );
            let number = random.usize(..bank.runs.len().max(1));
            lines.set("run_number", number as u32).tick();
            assert!(bank.pairs[place].is_none_or(|pair| pair == view(&mut lines, "pair")));
            if let Some(line) = bank.line {
                assert_eq!(
                    ["line", "runs"].map(|part| view(&mut lines, part)),
                    [line, bank.runs.len() as u32]
                );
            }
            match (worker, random.u8(..4)) {
                (0 | 1, 0 | 1) => {
                    bank.pairs[place] = Some(lines.get(&format!("{name}_pair")));
                    lines
                        .set(&format!("{name}_write_at"), at)
                        .pulse(&format!("{name}_write"));
                }
                (0, 2) => bank.dirty = lines.pulse("stored").high("stored"),
                (1, 2) => {
                    bank.runs.push(
                        lines
                            .scramble("found_run")
                            .all(["found_run_first", "found_run_last"]),
                    );
                    bank.dirty = !lines.pulse("found").high("found");
                }
                (2, 0..=2) => assert!(bank
                    .runs
                    .get(number)
                    .is_none_or(|run| *run == lines.all(["run_first", "run_last"]))),
                _ => {
                    if worker == 0 {
                        (bank.line, bank.runs) = (
                            Some(lines.scramble("loaded_line").get("loaded_line")),
                            Vec::new(),
                        );
                    }
                    lines
                        .set("loaded", worker == 0)
                        .pulse(["kept", "compared", "sent"][worker])
                        .clear("loaded");
                    (bank.holder, turns[worker]) = ((worker + 1) % 3, 1 - turns[worker]);
                }
            }
        }
    }
}

#[test]
fn a_shadows_line_moves_in_whole_rows_and_never_beyond_the_shadow() {
    let mut dma = Block::new(&SHADOW_DMA, 1).with_prefix("shadow_channel_");
    let mut random = dma.random.fork();
    for round in 0..150 {
        assert!(dma
            .abuse()
            .set("reset", true)
            .ticks(12)
            .clear("reset")
            .high("idle"));
        let (words, line, write) = (random.u32(1..513), random.u32(..511), random.bool());
        let rows_a_line = words.div_ceil(256);
        let rows = line * rows_a_line + random.u32(..4);
        // The shadow ends at the top of memory, or before the line begins.
        let first = [random.u32(..1 << 21), (1 << 22) - 1 - rows / 2][usize::from(round % 5 == 0)];
        let limit = (first + rows).min((1 << 22) - 1);
        dma.set_all(
            "SHADOW_",
            &[("START0_WORD", first << 8), ("LIMIT_WORD", limit << 8)],
        );
        dma.set_all(
            "",
            &[
                ("last_pixel", 2 * words - 1),
                ("rows_first", line),
                ("bank_line", line),
            ],
        )
        .tick();
        dma.set("bank_dirty", write)
            .set("running", true)
            .pulse("bank_granted");
        // The second row is refused while the first still moves.
        let mut refusals = 0;
        for half in 0..rows_a_line {
            let (row, length) = (
                first + line * rows_a_line + half,
                (words - 256 * half).min(256),
            );
            if row >= limit {
                assert_eq!(refusals + dma.count("faults_limit", 30), 1);
                break;
            }
            assert!(dma.until("burst_valid", true, 30).is_some());
            let burst = dma
                .ticks(round % 3)
                .all(["burst_write", "burst_address", "burst_length"]);
            assert_eq!(burst, [write.into(), row << 8, length - 1]);
            dma.pulse("reply_accept");
            for word in (0..length).map(|n| 256 * half + n) {
                refusals += dma.count("faults_limit", random.u32(..2));
                dma.set(if write { "take" } else { "reply_word" }, true);
                assert_eq!(
                    dma.all([
                        "access_write_at",
                        "access_read_at",
                        "access_write",
                        "burst_valid",
                        "idle"
                    ]),
                    [word, (word + 1) % 512, (!write).into(), 0, 0]
                );
                refusals += dma.count("faults_limit", 1);
                dma.clear("take").clear("reply");
            }
            refusals += dma.set("reply_done", true).count("faults_limit", 1);
            dma.clear("reply");
        }
        assert!(dma.until("idle", true, 12).is_some() && !dma.high("burst_valid"));
    }
}

#[test]
fn a_window_is_opened_with_each_data_sheets_commands_upright_or_turned() {
    const DATA: u32 = 1 << 16;
    type Writes = fn([u32; 4]) -> [u32; 11];
    let ssd1963: Writes = |edges| {
        let [left, right, top, bottom] = edges.map(|at| [DATA | at >> 8, DATA | at & 0xFF]);
        [
            0x2A, left[0], left[1], right[0], right[1], 0x2B, top[0], top[1], bottom[0], bottom[1],
            0x2C,
        ]
    };
    let ssd1289: Writes = |edges| {
        let [left, right, top, bottom] = edges.map(|at| DATA | at);
        [
            0x44,
            (right & 0xFF) << 8 | left,
            0x45,
            top,
            0x46,
            bottom,
            0x4E,
            left,
            0x4F,
            top,
            0x22,
        ]
    };
    for (compiled, writes, width) in [(&LCD_WINDOW, ssd1963, 512), (&LCD_WINDOW_2, ssd1289, 240)] {
        let mut window = Block::new(compiled, 1);
        for is_turned in [false, true].repeat(20) {
            let edges = [width, width, 512, 512].map(|most| window.random.u32(..most));
            let names = ["columns_first", "columns_last", "rows_first", "rows_last"];
            for (n, edge) in edges.into_iter().enumerate() {
                window.set(names[n ^ (2 * usize::from(is_turned))], edge);
            }
            for (step, write) in (0_u32..).zip(writes(edges)) {
                window.set("turned", is_turned).set("step", step).ticks(2);
                let got = window.all(["word_is_data", "word_value", "is_last"]);
                assert_eq!(got, [write >> 16, write & 0xFFFF, (step == 10).into()]);
            }
        }
    }
}
