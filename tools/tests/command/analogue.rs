//! Composite signals that hacktv makes.

use crate::{noise, TestDir};

/// Captures a few frames of a hacktv signal with both analogue sources, and checks each picture's
/// brightness down a column. The column is wide enough to average the subcarrier out.
fn judge_hacktv(dir: &TestDir, mode: &str, rate: u32, input: &str, right: impl Fn(&[u32]) -> bool) {
    dir.sh(&format!(
        "(hacktv -m {mode} -s {rate} -t int16 -o file:- {input} || true) | head -c {} > tv.s16",
        rate / 4
    ));
    for source in ["videc", "composite"] {
        dir.sh(&format!("lartvio capture tv.s16 --source {source} --sample-rate {rate} --bus-clock 55.296 --format grey --frames 1 -o out.raw"));
        let mean = |line: &[u8]| line[660..672].iter().map(|y| u32::from(*y)).sum::<u32>() / 12;
        let column: Vec<_> = dir.read("out.raw").chunks(720).map(mean).collect();
        assert!(right(&column), "{source} {mode} {rate}: {column:?}");
    }
}

/// Leaves `tv.s16` sampled at 16 MHz.
fn assert_fields_in_order(dir: &TestDir, mode: &str, lines: usize, frames: &str) {
    // The test pattern's edges lie on even rows, where swapped fields would not show. Stripes show them.
    dir.sh(&format!("$F -f lavfi -i \"nullsrc=s={}x{lines}:r={frames}:d=1,geq='if(mod(Y,2),235,16)':128:128\" stripes.y4m", lines * 4 / 3));
    judge_hacktv(dir, mode, 13_500_000, "stripes.y4m", |column| {
        (0..lines - 1).all(|y| column[y].abs_diff([16, 235][y % 2]) < 4)
    });
    for rate in [13_500_000, 16_000_000] {
        // Below the bars lie a red strip and a ramp. PAL's last line is half a line.
        judge_hacktv(dir, mode, rate, "test", |column| {
            let edges = (1..lines - 1).filter(|y| column[*y].abs_diff(column[y - 1]) > 30);
            column.len() == lines && edges.eq([lines - 140, lines - 120])
        });
    }
}

#[test]
#[ignore = "long: make test-all"]
fn hacktvs_pal_is_captured_with_its_fields_in_order() {
    assert_fields_in_order(&TestDir::new(), "pal", 576, "25");
}

#[test]
#[ignore = "long: make test-all"]
fn hacktvs_ntsc_is_captured_and_a_wrong_sample_rate_or_no_sync_is_named() {
    let dir = TestDir::new();
    assert_fields_in_order(&dir, "ntsc", 480, "30000/1001");
    dir.refuses(
        "lartvio capture tv.s16 --standard ntsc --sample-rate 13.5M -o x.png",
        "line rate is 1327",
    );
    dir.refuses(
        "lartvio capture tv.s16 --standard ntsc -o x.png",
        "--sample-rate 16.00M",
    );
    dir.write("hiss.s16", &noise(100_000));
    dir.refuses(
        "lartvio capture hiss.s16 --sample-rate 13.5M -o x.png",
        "no sync",
    );
    dir.refuses("head -c 100001 /dev/zero > flat.s16; lartvio capture flat.s16 --sample-rate 13.5M -o x.png", "no sync");
}

fn hacktv(dir: &TestDir, options: &str, bytes: usize) -> Vec<i16> {
    dir.sh(&format!(
        "(hacktv {options} -s 13500000 -t int16 -o file:- test || true) | head -c {bytes} > tv.s16"
    ));
    dir.read("tv.s16")
        .chunks(2)
        .map(|pair| i16::from_le_bytes([pair[0], pair[1]]))
        .collect()
}

const CAPTURE: &str = "lartvio capture in.s16 --sample-rate 13.5M --bus-clock 55.296 --format grey -o out.raw --report r.json";

/// The middle of a row through the ramp at the bottom of hacktv's test pattern.
fn ramp(dir: &TestDir, lines: usize) -> Vec<u8> {
    dir.read("out.raw")[720 * (lines - 110)..][..720]
        .chunks(8)
        .map(|eight| (eight.iter().map(|y| u32::from(*y)).sum::<u32>() / 8) as u8)
        .collect()
}

#[test]
#[ignore = "long: make test-all"]
fn samples_of_any_level_offset_sign_or_byte_order_give_the_same_picture() {
    let dir = TestDir::new();
    let samples = hacktv(&dir, "-m ntsc", 1_000_000);
    type Store = fn(i16) -> [u8; 2];
    let stores: [(Store, bool); 6] = [
        (|sample| sample.to_le_bytes(), false),
        (|sample| (sample / 2 - 9_000).to_le_bytes(), false),
        (|sample| (sample / 64 + 256).to_le_bytes(), true),
        (|sample| (sample / 256 + 64).to_be_bytes(), true),
        (|sample| (sample as u16 ^ 0x8000).to_le_bytes(), false),
        (|sample| (-sample).to_le_bytes(), false),
    ];
    let mut first = None;
    for (n, (store, is_scaled)) in stores.into_iter().enumerate() {
        dir.write(
            "in.s16",
            &samples
                .iter()
                .flat_map(|sample| store(*sample))
                .collect::<Vec<_>>(),
        );
        assert_eq!(dir.sh(CAPTURE).contains("codes high"), is_scaled, "{n}");
        let ramp = ramp(&dir, 480);
        assert!(
            crate::largest_difference(first.get_or_insert(ramp.clone()), &ramp) <= 7,
            "{n}"
        );
    }
    // With a fixed gain, half the level is half the picture.
    dir.write(
        "in.s16",
        &samples
            .iter()
            .flat_map(|sample| (sample / 2).to_le_bytes())
            .collect::<Vec<_>>(),
    );
    dir.sh(&format!("{CAPTURE} --gain fixed"));
    let brightest = |ramp: Vec<u8>| f64::from(ramp.into_iter().max().unwrap());
    assert!((0.45..0.55).contains(&(brightest(ramp(&dir, 480)) / brightest(first.unwrap()))));
}

#[test]
#[ignore = "long: make test-all"]
fn eight_bits_give_one_picture_as_u8_as_wav_and_widened_to_s16() {
    let dir = TestDir::new();
    let samples = hacktv(&dir, "-m pal", 1_200_000);
    let bytes = samples
        .iter()
        .map(|sample| (f32::from(*sample) / 256.0 * 1.5 + 88.0) as u8);
    dir.write("in.u8", &Vec::from_iter(bytes));
    dir.sh("$F -f u8 -ar 13500000 -ac 1 -i in.u8 -f s16le in.s16 -c pcm_u8 8.wav -c pcm_s24le 24.WAV -c pcm_f32le float.wav -ac 2 stereo.wav");
    // Swapped, these samples are far smoother, and still have sync.
    dir.sh(CAPTURE);
    let first = dir.read("out.raw");
    assert!(first.len() == 720 * 576 && ramp(&dir, 576).iter().max() > Some(&200));
    for input in ["in.u8 --sample-rate 13.5M", "8.wav", "24.WAV", "float.wav"] {
        dir.sh(&CAPTURE.replace("in.s16 --sample-rate 13.5M", input));
        assert!(dir.read("out.raw") == first, "{input}");
    }
    dir.refuses("lartvio capture stereo.wav -o x.png", "2 channels");
}

#[test]
#[ignore = "long: make test-all"]
fn hacktvs_copy_guard_and_secam_are_regular_after_any_silence() {
    let dir = TestDir::new();
    for (mode, lines, frame_bytes, silent) in [
        ("-m ntsc --acp", 480, 900_900, 0),
        ("-m pal --acp", 576, 1_080_000, 0),
        ("-m secam", 576, 1_080_000, 5),
    ] {
        hacktv(&dir, mode, frame_bytes * 21 / 10);
        dir.sh(&format!(
            "(head -c {} /dev/zero; cat tv.s16) > in.s16; {CAPTURE}",
            silent * frame_bytes
        ));
        let report = dir.report("r.json");
        let counts = ["captured", "irregular", "without_signal"]
            .map(|key| report[format!("frames_{key}")].as_u64().unwrap());
        assert_eq!(counts, [2, 0, silent as u64], "{mode}");
        // Within the third of its eight colour bars.
        let bar = &dir.read("out.raw")[720 * (lines / 8) + 200..][..50];
        assert!(
            bar.iter().max().unwrap() - bar.iter().min().unwrap() <= 8,
            "{mode}: {bar:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn hacktvs_bars_come_in_colour_and_follow_the_controls() {
    let dir = TestDir::new();
    hacktv(&dir, "-m pal -G 1", 1_200_000);
    let red_bar = |options: &str| {
        dir.sh(&format!("lartvio capture tv.s16 --sample-rate 13.5M --source composite-colour --sink none --bus-clock 55.296 --frames 1 {options} -o out.png"));
        dir.rgb("out.png")[3 * (720 * 200 + 490)..][..3].to_vec()
    };
    for (options, wanted) in [
        ("", [191, 0, 0]),
        ("--saturation 0 --brightness 148", [80; 3]),
    ] {
        let got = red_bar(options);
        assert!(
            crate::largest_difference(&got, &wanted) <= 8,
            "{options}: {got:?}"
        );
    }
    dir.refuses(
        "lartvio capture tv.s16 --sample-rate 13.5M --source saa7113 -o x.png",
        "composite-colour",
    );
}
