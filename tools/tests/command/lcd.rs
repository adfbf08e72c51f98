//! Panels on an 8080 bus, through the command. The recording's decoder shares nothing with the models.

use crate::{largest_difference, TestDir};

/// As a panel shows it.
pub fn in_rgb565(rgb: &[u8]) -> Vec<u8> {
    let bits = [5, 6, 5].into_iter().cycle();
    let cut = |(level, bits): (&u8, u8)| level >> (8 - bits) << (8 - bits) | level >> bits;
    rgb.iter().zip(bits).map(cut).collect()
}

/// A panel's memory, and the last data of each command.
struct Decoder {
    sink: &'static str,
    width: usize,
    pixels: Vec<u16>,
    command: usize,
    data: Vec<Vec<usize>>,
}

impl Decoder {
    /// Left, right and top, if the command is that for pixels.
    fn window(&self) -> Option<[usize; 3]> {
        let data = |command: usize| &self.data[command];
        let pair = |command: usize, at: usize| data(command)[at] << 8 | data(command)[at + 1];
        match (self.sink, self.command) {
            ("ssd1963", 0x2C) => Some([pair(0x2A, 0), pair(0x2A, 2), pair(0x2B, 0)]),
            ("ssd1289", 0x22) => {
                assert_eq!([data(0x45), data(0x46)], [data(0x4F); 2]);
                Some([data(0x4E)[0], data(0x44)[0] >> 8, data(0x4F)[0]])
            }
            ("md050sd", 0x0F) => Some([3, 7, 2].map(|command| data(command)[0])),
            _ => None,
        }
    }

    fn take(&mut self, write: &[u8]) {
        let word = u16::from_le_bytes([write[0], write[1]]);
        assert!(write[2] < 2 && write[3] == 0);
        if write[2] == 0 {
            self.command = word.into();
            return self.data[self.command].clear();
        }
        if let Some([left, right, top]) = self.window() {
            let (n, across) = (self.data[self.command].len(), right + 1 - left);
            self.pixels[(top + n / across) * self.width + left + n % across] = word;
        }
        self.data[self.command].push(word.into());
    }
}

/// Shows frames of RGB565, and gives the report's writes, by which the recording must part into them.
fn show(sink: &'static str, options: &str, width: usize, frames: &[Vec<u16>]) -> Vec<usize> {
    let dir = TestDir::new();
    let bytes = frames
        .iter()
        .flatten()
        .flat_map(|pixel| pixel.to_le_bytes());
    dir.write("in.raw", &Vec::from_iter(bytes));
    dir.sh(&format!(
        "lartvio display in.raw --sink {sink} {options} --format rgb565 -o out.8080 --report r.json"
    ));
    let (report, recording) = (dir.report("r.json"), dir.read("out.8080"));
    let counts: Vec<usize> = serde_json::from_value(report["display_writes"].clone()).unwrap();
    assert_eq!(counts.len(), frames.len());
    let mut decoder = Decoder {
        sink,
        width,
        pixels: vec![1; frames[0].len()],
        command: 0,
        data: vec![Vec::new(); 256],
    };
    let set_up = report["display_setup_writes"].as_u64().unwrap() as usize;
    let (mut writes, black) = (recording.chunks(4), vec![0; frames[0].len()]);
    for (count, frame) in [(&set_up, &black)]
        .into_iter()
        .chain(counts.iter().zip(frames))
    {
        (0..*count).for_each(|_| decoder.take(writes.next().unwrap()));
        assert!(decoder.pixels == *frame);
    }
    assert_eq!(writes.len(), 0);
    counts
}

/// Noise; the same again; its first and last pixel changed; and a block of 3x4 changed.
fn clip(width: usize, height: usize) -> Vec<Vec<u16>> {
    let mut random = fastrand::Rng::with_seed(18);
    let mut frames = vec![Vec::from_iter((0..width * height).map(|_| random.u16(1..))); 4];
    for frame in &mut frames[2..] {
        [0, width * height - 1]
            .into_iter()
            .for_each(|at| frame[at] ^= 1);
    }
    (0..12).for_each(|n| frames[3][(9 + n / 3) * width + 20 + n % 3] ^= 0x8000);
    frames
}

#[test]
#[ignore = "long: make test-all"]
fn the_reports_writes_part_the_recording_into_the_frames() {
    for (sink, options, [width, height], writes) in [
        (
            "ssd1963",
            "$M --source none",
            [96, 32],
            [11 + 3072, 0, 24, 23],
        ),
        (
            "ssd1289",
            "--source ov7660",
            [240, 320],
            [320 * 251, 0, 24, 4 * 14],
        ),
        (
            "md050sd",
            "--source none --memory axi --bus-clock 15",
            [800, 480],
            [384_009, 0, 20, 21],
        ),
    ] {
        assert_eq!(show(sink, options, width, &clip(width, height)), writes);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_camera_is_seen_on_a_panel_on_its_side_and_an_unchanged_scene_costs_nothing() {
    let dir = TestDir::new();
    dir.paint("in.png", 640, 480);
    dir.paint("small.png", 320, 240);
    dir.sh("lartvio loopback in.png --source ov7660 --sink ssd1289 --mode 320x240 --frames 2 -o out.png --report r.json");
    assert!(largest_difference(&dir.rgb("out-0002.png"), &dir.rgb("small.png")) <= 10);
    let report = dir.report("r.json");
    assert_eq!(report["display_writes"], serde_json::json!([240 * 331, 0]));
    assert_eq!(
        (&report["frames_damaged"], &report["frames_lost"]),
        (&0.into(), &0.into())
    );
}

#[test]
#[ignore = "long: make test-all"]
fn after_sleep_the_panel_is_set_up_and_cleared_again_within_the_next_frames_writes() {
    let still = vec![clip(96, 32).remove(0); 6];
    let writes = show("ssd1963", "$M --source none --sleep-at 1ms", 96, &still);
    assert_eq!(writes.iter().sum::<usize>(), 3083 + 57 + 2 * 3083);
}

#[test]
fn a_size_that_the_chip_lacks_and_what_it_cannot_do_are_refused() {
    let dir = TestDir::new();
    for (options, why) in [
        (
            "loopback --sink ssd1289 --mode 800x480 -o out.png",
            "240x320",
        ),
        ("loopback --mode 720p60 -o out.8080", "864x480"),
        (
            "emit --sink md050sd --mode 480x272 -o out",
            "the MD050SD is 800x480",
        ),
        (
            "loopback --sink dvi -o out.8080",
            ".8080 needs --sink ssd1963",
        ),
        (
            "loopback --sink ssd1963 --enlarge fit -o out.png",
            "--sink dvi",
        ),
        (
            "loopback --sink ssd1289 --panel 18-bit -o out.png",
            "--sink rgb, lvds or ssd1963",
        ),
    ] {
        dir.refuses(&format!("lartvio {options}"), why);
    }
    assert_eq!(dir.names(), [""; 0]);
}
