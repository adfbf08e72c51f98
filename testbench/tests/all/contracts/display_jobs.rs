//! The life of a displayed field, with the raster and the channel played by the test.

use lartvio_testbench::{blocks::CONTROL_2, Block};

const CAUSES: [(&str, u32); 5] = [
    ("raster_sync_lost", 4),
    ("raster_missed", 5),
    ("channel_faults_limit", 7),
    ("channel_faults_memory", 8),
    ("channel_faults_page", 9),
];

/// What the manual says that the registers show.
#[derive(Default)]
struct Model {
    pending: bool,
    has_job: bool,
    taken: bool,
    frames: u32,
    damaged: u32,
    last_faults: u32,
    faults: u32,
}

impl Model {
    /// After the clocks that it takes, in which nothing may start and no frame begin or end.
    fn check(&self, control: &mut Block) {
        for _ in 0..3 {
            assert_eq!(
                control
                    .tick()
                    .all(["command_start", "status_began", "status_ended"]),
                [0; 3]
            );
        }
        assert_eq!(
            control.all([
                "status_pending",
                "status_taken",
                "status_frames",
                "status_damaged",
                "status_faults"
            ]),
            [
                self.pending.into(),
                self.taken.into(),
                self.frames % 256,
                self.damaged % 256,
                self.last_faults
            ]
        );
    }

    fn meddle(&mut self, control: &mut Block) {
        match control.random.u8(..12) {
            0..4 => self.pending = control.pulse("DISPLAY_QUEUE").high("DISPLAY_ENABLE"),
            4 => self.pending = control.pulse("DISPLAY_WITHDRAW").high("status_pending"),
            _ => {}
        }
    }

    fn turn_off(&mut self, control: &mut Block) {
        control
            .set("DISPLAY_ENABLE", false)
            .ticks(2)
            .set("DISPLAY_ENABLE", true);
        (self.pending, self.has_job, self.faults) = (false, false, 0);
    }

    fn field(&mut self, control: &mut Block, field: u32) {
        let mut random = control.random.fork();
        control
            .set("raster_field", field)
            .scramble("raster_missed")
            .scramble("raster_sync_lost");
        self.meddle(control);
        self.check(control);
        assert_eq!(
            control.all(["status_busy", "run", "command_load"]),
            [self.has_job.into(), 0, 0]
        );

        let new = self.pending && field == 0;
        let shown = new || self.has_job;
        control
            .clear("raster")
            .set("raster_field", field)
            .set("raster_fetching", true)
            .set("running", true);
        assert_eq!(
            control.tick().all(["status_began", "status_ended"]),
            [1 - field, 0]
        );
        self.frames += 1 - field;
        if new && random.bool() {
            // It is too late to take the job back.
            control.pulse("DISPLAY_WITHDRAW");
        }
        self.check(control);
        assert!(!control.high("run"), "the video side is not in reset yet");
        control.set("running", false);
        self.check(control);
        assert_eq!(
            control.all(["run", "status_busy", "command_load"]),
            [shown, shown, new].map(u32::from)
        );
        if shown && random.u8(..20) == 0 {
            self.turn_off(control);
            assert_eq!(control.all(["run", "command_load"]), [0; 2]);
        } else if shown {
            control.set("running", true).tick();
            assert_eq!(
                control.all([
                    "command_start",
                    "command_field",
                    "command_load",
                    "command_cancel"
                ]),
                [1, field, 0, 0]
            );
            (self.has_job, self.pending, self.taken) =
                (true, self.pending && !new, self.taken ^ new);
            control.set("idle", false);
        }
        self.meddle(control);
        if let Some((name, bit)) = CAUSES
            .get(random.usize(..12))
            .filter(|(name, _)| self.has_job || name.starts_with("raster"))
        {
            control.pulse(name);
            self.faults |= u32::from(self.has_job) << bit;
        }
        self.check(control);
        assert_eq!(
            control.all(["run", "command_cancel"]),
            [self.has_job.into(), 0]
        );
        let reading = self.has_job;
        if random.u8(..20) == 0 {
            self.turn_off(control);
            assert_eq!(
                control.tick().all(["run", "command_cancel"]),
                [0, reading.into()]
            );
        }

        control.set("raster_fetching", false);
        assert_eq!(
            control.tick().all(["status_began", "status_ended"]),
            [0, field]
        );
        if field == 1 && self.faults != 0 {
            (self.damaged, self.last_faults, self.faults) = (self.damaged + 1, self.faults, 0);
        }
        self.check(control);
        assert_eq!(
            control.all(["run", "command_cancel", "status_busy"]),
            [false, reading, reading].map(u32::from)
        );
        control.set("idle", true).set("running", false);
    }
}

#[test]
fn a_job_is_taken_only_between_frames_and_a_frames_faults_are_counted_once_at_its_end() {
    let (mut control, mut model) = (Block::new(&CONTROL_2, 1), Model::default());
    control.set("DISPLAY_ENABLE", true).set("idle", true);
    (0..2_000).for_each(|n| model.field(&mut control, n % 2));
    assert!(model.damaged > 256);
}

#[test]
fn a_job_taken_on_a_fields_last_clock_cannot_be_withdrawn_on_it() {
    let mut control = Block::new(&CONTROL_2, 1);
    control
        .set("DISPLAY_ENABLE", true)
        .pulse("DISPLAY_QUEUE")
        .tick();
    // The video side is slow to enter reset, so the job waits through the whole field.
    control.set("running", true).set("raster_fetching", true);
    control.ticks(5).clear("raster").set("running", false);
    assert_eq!(
        control
            .pulse("DISPLAY_WITHDRAW")
            .all(["command_load", "status_pending"]),
        [1, 1]
    );
}

#[test]
fn a_job_queued_during_the_field_that_took_the_last_can_be_withdrawn() {
    let mut control = Block::new(&CONTROL_2, 1);
    control
        .set("DISPLAY_ENABLE", true)
        .pulse("DISPLAY_QUEUE")
        .tick();
    control.set("raster_fetching", true).ticks(5);
    assert!(control.set("running", true).tick().high("command_start"));
    assert!(control.pulse("DISPLAY_QUEUE").high("status_pending"));
    assert!(!control.pulse("DISPLAY_WITHDRAW").high("status_pending"));
}

#[test]
fn one_clock_of_reset_clears_the_status() {
    let status = [
        "pending", "busy", "taken", "frames", "damaged", "faults", "began", "ended",
    ];
    let mut control = Block::new(&CONTROL_2, 1);
    for _ in 0..1_000 {
        control.abuse().scramble("").pulse("reset");
        assert_eq!(
            status.map(|name| control.get(&format!("status_{name}"))),
            [0; 8]
        );
        assert_eq!(
            control.clear("").tick().all(["run", "command_cancel"]),
            [0; 2]
        );
    }
}
