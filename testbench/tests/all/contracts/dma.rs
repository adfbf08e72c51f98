//! A channel and its page table, between a FIFO and a port that answer as they like.

use lartvio_sim::verilator::Compiled;
use lartvio_testbench::{blocks::*, Block};
use std::collections::VecDeque;

const DEPTH: u32 = 512;
const FAULTS: [&str; 3] = ["faults_limit", "faults_memory", "faults_page"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mishap {
    Nothing,
    Cancel,
    BurstError,
    EntryError,
    InvalidEntry,
}

#[derive(Clone, Copy)]
struct Job {
    starts: [u32; 2],
    lines: [u32; 2],
    stride: u32,
    words: u32,
    limit: u32,
    table: Option<u32>,
}

impl Job {
    /// Each burst's first word and words, and the fault that ends them.
    fn bursts(&self, field: usize) -> (VecDeque<(u32, u32)>, [u32; 3]) {
        let mut bursts = VecDeque::new();
        for line in 0..self.lines[field] {
            let first = self.starts[field] + line * self.stride;
            let words: Vec<u32> = (first..first + self.words).collect();
            for row in words.chunk_by(|a, b| a / 256 == b / 256) {
                if row[row.len() - 1] >= self.limit {
                    return (bursts, [1, 0, 0]);
                } else if self.table.is_some() && row[0] >= 4096 * 1024 {
                    return (bursts, [0, 0, 1]);
                }
                bursts.push_back((row[0], row.len() as u32));
            }
        }
        (bursts, [0; 3])
    }
}

struct Bench {
    dma: Block,
    writes: bool,
    /// It has page tables, a copy of the job, and four bursts in flight.
    full: bool,
    /// The page whose entry it has, and that entry.
    known: Option<(u32, u32)>,
    /// Words that the FIFO has been given or has room for, and those of all accepted bursts.
    supplied: u32,
    claimed: u32,
    most_in_flight: usize,
}

impl Bench {
    fn load(&mut self) -> Job {
        let random = &mut self.dma.random;
        let table = (self.full && random.bool()).then(|| random.u32(..1 << 18) << 12);
        let top: u32 = if self.full { 1 << 30 } else { 1 << 26 };
        let base = match (table, random.u8(..6)) {
            (Some(_), 0) => (1 << 22) - random.u32(..3_000),
            (Some(_), 1) => 1 << random.u32(22..30),
            (Some(_), _) => random.u32(..1 << 22) >> random.u32(..20),
            (None, 0) => top - 2_001 - random.u32(..3_000),
            (None, _) => random.u32(..top - 2_000),
        };
        let job = Job {
            starts: [(); 2].map(|()| base + random.u32(..2_000)),
            lines: [(); 2].map(|()| random.u32(..7)),
            stride: random.u32(..8_192) >> random.u32(..8),
            words: 1 + (random.u32(..1_024) >> random.u32(..6)),
            limit: (base + (random.u32(..1 << 18) >> random.u32(..8))).min(top - 1),
            table,
        };
        let Job { starts, lines, .. } = job;
        self.dma.set_all(
            "geometry_",
            &[
                ("start0", starts[0]),
                ("start1", starts[1]),
                ("lines0", lines[0]),
                ("lines1", lines[1]),
            ],
        );
        self.dma.set_all(
            "geometry_",
            &[
                ("stride", job.stride),
                ("last_word", job.words - 1),
                ("limit", job.limit),
            ],
        );
        self.dma
            .set("mapping_enabled", table.is_some())
            .set("mapping_address", table.unwrap_or(77));
        self.dma
            .set("fifo_count", 0_u32)
            .set("fifo_reset", true)
            .pulse("command_load")
            .set("fifo_reset", false);
        if self.full {
            self.dma.scramble("geometry").scramble("mapping");
        }
        assert_eq!(self.dma.high("two_fields"), lines[1] > 0);
        (self.known, self.claimed, self.supplied) = (None, 0, self.room());
        job
    }

    fn room(&self) -> u32 {
        DEPTH * u32::from(!self.writes)
    }

    /// Runs a field. Its `mishap` comes with the first chance after `chances` others.
    fn field(&mut self, job: Job, field: usize, mishap: Mishap, mut chances: u32) {
        let (mut due, mut faults_due) = job.bursts(field);
        let (mut random, room) = (self.dma.random.fork(), self.room());
        let (eager, sloth) = (random.bool(), [1, 4, 60][random.usize(..3)]);
        // For each burst in flight, the page whose entry it reads.
        let (mut flying, mut offered, mut faults) = (VecDeque::<Option<u32>>::new(), None, [0; 3]);
        let (mut struck, mut starved, mut stalled) = (None, 0, 0);
        let dma = self
            .dma
            .set("command_field", field == 1)
            .pulse("command_start");
        for clock in 0.. {
            faults = std::array::from_fn(|n| faults[n] + dma.get(FAULTS[n]));
            if dma.high("idle") {
                assert!(clock > 0 && flying.is_empty() && !dma.high("burst_valid"));
                break;
            }
            let mut strikes = |kinds: &[Mishap]| {
                let now = kinds.contains(&mishap) && chances == 0;
                chances = chances.wrapping_sub(kinds.contains(&mishap).into());
                now
            };
            dma.clear("reply").scramble("from_memory");
            if !flying.is_empty() && random.u32(..sloth) == 0 {
                let page = flying.pop_front().unwrap();
                let bad = strikes(if page.is_some() {
                    &[Mishap::EntryError, Mishap::InvalidEntry]
                } else {
                    &[Mishap::BurstError]
                });
                let (error, invalid) = (
                    bad && mishap != Mishap::InvalidEntry,
                    bad && mishap == Mishap::InvalidEntry,
                );
                let entry = dma.get("from_memory") & !1 | u32::from(!invalid);
                dma.set("reply_done", true)
                    .set("reply_error", error)
                    .set("from_memory", entry);
                dma.set("reply_word", !error && (page.is_some() || !self.writes));
                assert_eq!(
                    dma.high("moves"),
                    !self.writes && page.is_none() && !error && struck.is_none()
                );
                self.known = page.map_or(self.known, |page| (!bad).then_some((page, entry)));
                if bad {
                    (struck, faults_due) = (Some(clock), [0, error.into(), invalid.into()]);
                }
            }
            let burst = dma
                .high("burst_valid")
                .then(|| dma.all(["burst_write", "burst_address", "burst_length"]));
            assert!(
                offered.is_none() || offered == burst,
                "a request has changed"
            );
            if let Some(burst) = burst {
                let (first, words) = *due.front().expect("a burst too many");
                let entry = self.known.filter(|(page, _)| *page == first / 1024);
                let fetch = job.table.filter(|_| entry.is_none());
                let address = entry.map_or(first, |(_, entry)| entry >> 12 << 10 | (first % 1024));
                assert_eq!(
                    burst,
                    fetch.map_or([self.writes.into(), address, words - 1], |table| [
                        0,
                        table + first / 1024,
                        0
                    ])
                );
                assert!(
                    self.supplied >= self.claimed + words && (fetch.is_none() || flying.is_empty())
                );
                if offered.is_some() && random.bool() {
                    dma.set("reply_accept", true);
                    flying.push_back(fetch.map(|_| first / 1024));
                    self.most_in_flight = self.most_in_flight.max(flying.len());
                    if fetch.is_none() {
                        self.claimed += due.pop_front().unwrap().1;
                        // Only the burst that it had already decided on may follow a mishap.
                        assert!(
                            struck.is_none_or(|at| at >= clock - stalled - 1),
                            "a burst after {mishap:?}"
                        );
                        (starved, stalled) = (0, 0);
                        if strikes(&[Mishap::Cancel]) {
                            dma.set("command_cancel", true);
                            (struck, faults_due) = (Some(clock), [0; 3]);
                        }
                    }
                }
            }
            offered = burst.filter(|_| !dma.high("reply_accept"));
            // The FIFO is full, or else one word short for a while and then exactly enough.
            let words = due.front().map_or(256, |(_, words)| *words);
            starved += 1;
            let level = if eager {
                DEPTH
            } else {
                words - u32::from(starved < 20)
            };
            if starved > 2 {
                self.supplied = self.supplied.max(self.claimed + level);
            }
            if starved == 19 && !due.is_empty() && struck.is_none() {
                assert_eq!(dma.high("waiting"), self.supplied < self.claimed + words);
            }
            stalled += 1;
            assert!(stalled < 3_000, "it hangs");
            dma.set("fifo_count", (self.supplied - room) % (2 * DEPTH))
                .tick();
        }
        dma.clear("reply").set("command_cancel", false).ticks(2);
        assert_eq!(
            (dma.all(FAULTS), dma.all(["idle", "waiting"])),
            ([0; 3], [1, 0])
        );
        if struck.is_some() {
            // The field's own end may have come first.
            let (_, own) = job.bursts(field);
            assert!(
                (0..3).all(|n| (faults_due[n]..=faults_due[n] + own[n]).contains(&faults[n])),
                "{faults:?}"
            );
        } else {
            assert_eq!((due.len(), faults), (0, faults_due));
        }
    }
}

fn check(compiled: &'static Compiled, writes: bool, full: bool) {
    use Mishap::*;
    let dma = Block::new(compiled, 1)
        .with_prefix(["display_channel_", "capture_channel_"][usize::from(writes)]);
    let mut bench = Bench {
        dma,
        writes,
        full,
        known: None,
        supplied: 0,
        claimed: 0,
        most_in_flight: 0,
    };
    for round in 0..300 {
        if round % 2 == 0 {
            assert!(!bench
                .dma
                .abuse()
                .set("reset", true)
                .tick()
                .high("burst_valid"));
            assert!((0..3).all(|_| !bench.dma.tick().high("burst_valid")));
            assert!(bench.dma.set("reset", false).ticks(2).high("idle"));
        }
        let job = bench.load();
        let mishap = [
            Nothing,
            Nothing,
            Nothing,
            Cancel,
            BurstError,
            EntryError,
            InvalidEntry,
        ][round % 7];
        // Capture never goes back to its first field.
        for field in [0, 1, 1, usize::from(writes)] {
            bench.field(job, field, mishap, round as u32 % 3);
            if job.bursts(field).1 != [0; 3] || mishap != Nothing {
                break;
            }
        }
    }
    assert_eq!(bench.most_in_flight, if full { 4 } else { 1 });
}

#[test]
fn a_channel_asks_for_each_burst_as_soon_as_the_fifo_can_serve_it_and_stops_at_a_fault() {
    check(&CHANNEL, true, true);
    check(&CHANNEL_2, false, true);
    check(&CHANNEL_3, true, false);
}
