//! Monitors and panels, through the command. The recordings' decoders share nothing with the models.

use crate::{largest_difference, TestDir};
use image::imageops::{self, FilterType};
use image::{Rgb, RgbImage};
use lartvio_host::Standard;
use lartvio_sim::video::Lines;

const MONITOR: &str = "--memory axi --sink dvi";

pub fn write_noise(dir: &TestDir, width: u32, height: u32) -> Vec<u8> {
    let mut bytes = vec![0; (3 * width * height) as usize];
    fastrand::Rng::with_seed(2).fill(&mut bytes);
    image::save_buffer(
        dir.path("in.png"),
        &bytes,
        width,
        height,
        image::ColorType::Rgb8,
    )
    .unwrap();
    bytes
}

/// For each clock of a frame from VSYNC's leading edge: DE, and whether HSYNC and VSYNC are active.
fn raster(across: [usize; 4], down: [usize; 4]) -> impl Iterator<Item = [bool; 3]> {
    let levels = |[active, front, sync, back]: [usize; 4]| {
        (0..active + front + sync + back)
            .map(move |at| ((sync + back..sync + back + active).contains(&at), at < sync))
    };
    levels(down).flat_map(move |(rows, vsync)| {
        levels(across).map(move |(columns, hsync)| [rows && columns, hsync, vsync])
    })
}

#[test]
#[ignore = "long: make test-all"]
fn a_picture_passes_both_streams_exactly() {
    let dir = TestDir::new();
    dir.paint("in.png", 64, 48);
    let design = "--design axi --source axis --sink axis --mode '10 64 72 80 100 48 50 52 56'";
    for command in ["capture", "display", "loopback"] {
        dir.sh(&format!("lartvio {command} in.png {design} -o out.png"));
        assert!(dir.rgb("out.png") == dir.rgb("in.png"), "{command}");
    }
    let log = dir.sh(&format!(
        "lartvio capture in.png {design} --frames 3 --fault add-byte@100us -o out.raw"
    ));
    assert!(log.contains("TLAST came late"), "{log}");
    dir.refuses(
        &format!("lartvio display in.png {design} --enlarge fit -o x.png"),
        "a monitor or a panel",
    );
}

#[test]
#[ignore = "long: make test-all"]
fn a_tmds_recording_of_720p60_has_every_pixel_ceas_raster_and_a_bounded_balance() {
    let dir = TestDir::new();
    let sent = write_noise(&dir, 1280, 720);
    dir.sh(&format!(
        "lartvio display in.png {MONITOR} --mode 720p60 --format xbgr32 -o out.tmds"
    ));
    let (file, mut rgb, mut balances) = (dir.read("out.tmds"), Vec::new(), [0; 3]);
    assert_eq!(file.len(), 6 * 1650 * 750);
    for (clock, [de, hsync, vsync]) in file
        .chunks(6)
        .zip(raster([1280, 110, 40, 220], [720, 5, 5, 20]))
    {
        let words = [0, 2, 4].map(|at| u16::from_le_bytes([clock[at], clock[at + 1]]));
        if !de {
            let control = [0x354, 0x0AB, 0x154, 0x2AB][2 * usize::from(vsync) + usize::from(hsync)];
            assert_eq!(words, [control, 0x354, 0x354]);
            balances = [0; 3];
            continue;
        }
        for (word, balance) in words.into_iter().zip(&mut balances).rev() {
            let bit = |n: usize| (word >> n & 1 == 1) != (n < 8 && word >> 9 == 1);
            rgb.push(
                (0..8)
                    .map(|n| {
                        u8::from(if n == 0 {
                            bit(0)
                        } else {
                            (bit(n) != bit(n - 1)) == bit(8)
                        }) << n
                    })
                    .sum::<u8>(),
            );
            *balance += 2 * word.count_ones() as i32 - 10;
            assert!(word < 1024 && balance.abs() <= 8);
        }
    }
    assert!(rgb == sent);
}

#[test]
#[ignore = "long: make test-all"]
fn an_lvds_recording_of_800x480_on_lart_has_every_bit_in_its_slot() {
    let dir = TestDir::new();
    let sent = write_noise(&dir, 800, 480);
    for (option, turn) in [("", 0), ("--panel jeida", 2)] {
        dir.sh(&format!("lartvio display in.png --sink lvds --mode 800x480 {option} -o out.lvds --report r.json"));
        let (file, mut rgb) = (dir.read("out.lvds"), Vec::new());
        assert_eq!(file.len(), 4 * 1056 * 525);
        for (lanes, [de, hsync, vsync]) in file
            .chunks(4)
            .zip(raster([800, 168, 48, 40], [480, 13, 3, 29]))
        {
            assert_eq!(
                [lanes[2] >> 4, lanes[3] >> 6],
                [
                    u8::from(de) << 2 | u8::from(!vsync) << 1 | u8::from(!hsync),
                    0
                ]
            );
            let sixes = [
                lanes[0] & 63,
                lanes[0] >> 6 | (lanes[1] & 31) << 1,
                lanes[1] >> 5 | (lanes[2] & 15) << 2,
            ];
            let colours = (0..3).map(|c| (sixes[c] | lanes[3] >> (2 * c) << 6).rotate_left(turn));
            rgb.extend(colours.filter(|_| de));
        }
        assert!(rgb == sent, "{option}");
    }
    dir.sh("lartvio fifo --mode 800x480 --report fifo.json");
    let [measured, predicted] =
        ["r.json", "fifo.json"].map(|name| dir.report(name)["bus_occupancy"].as_f64().unwrap());
    assert!(
        (measured - predicted).abs() < 0.005,
        "{measured} for {predicted}"
    );
}

/// Detail at every scale, falling off with frequency as a photograph's does, and some hard edges.
pub fn photograph() -> RgbImage {
    let mut random = fastrand::Rng::with_seed(3);
    let octaves = [4, 12, 36, 108, 324].map(|cells: u32| {
        let coarse = RgbImage::from_fn(cells * 5 / 4, cells, |_, _| {
            let grey = random.u8(40..216);
            Rgb([(); 3].map(|()| grey + random.u8(..40) - 20))
        });
        imageops::resize(&coarse, 720, 576, FilterType::CatmullRom)
    });
    RgbImage::from_fn(720, 576, |x, y| {
        let sum = |c: usize| {
            octaves
                .iter()
                .zip([5, 4, 3, 2, 2])
                .map(|(octave, weight)| weight * u32::from(octave.get_pixel(x, y)[c]))
                .sum::<u32>()
        };
        let edge = if (x / 90 + y / 72) % 3 == 0 { 50 } else { 0 };
        Rgb([0, 1, 2].map(|c| (sum(c) / 16 + edge).saturating_sub(25).min(255) as u8))
    })
}

#[test]
#[ignore = "long: make test-all"]
fn a_pal_photograph_fills_720p50_within_34_db_of_lanczos_and_no_frame_is_lost() {
    let dir = TestDir::new();
    photograph().save(dir.path("photo.png")).unwrap();
    dir.sh("lartvio loopback photo.png --mode 720p50 -o out.png --report r.json
        $F -i photo.png -vf scale=960:720:flags=lanczos+accurate_rnd+full_chroma_int,pad=1280:720:160:0 -pix_fmt rgb24 judge.png");
    let (shown, judge, report) = (
        dir.rgb("out.png"),
        dir.rgb("judge.png"),
        dir.report("r.json"),
    );
    // The black sides earn it nothing.
    let psnr = crate::psnr(&shown, &judge) + 10.0 * f64::log10(960.0 / 1280.0);
    assert!(psnr >= 38.0, "{psnr} dB");
    assert_eq!(report["design"], "saa7113-axi-dvi-enlarge");
    assert_eq!(
        [
            "frames_lost",
            "frames_damaged",
            "frames_dropped",
            "frames_displayed"
        ]
        .map(|key| &report[key]),
        [0, 0, 0, 1]
    );
    assert!((39.0..61.0).contains(&report["delay_ms"][1].as_f64().unwrap()));
}

/// The luma planes of a 4:2:2 Y4M file of this size.
fn lumas(file: &[u8], width: usize, height: usize) -> Vec<&[u8]> {
    let start = file.iter().position(|byte| *byte == b'\n').unwrap() + 1;
    Vec::from_iter(
        file[start..]
            .chunks(6 + 2 * width * height)
            .map(|frame| &frame[6..][..width * height]),
    )
}

#[test]
#[ignore = "long: make test-all"]
fn a_console_is_never_woven_whatever_the_options() {
    let dir = TestDir::new();
    // Five pictures of 240p, each of its own grey, with a white line 100.
    let (lines, mut bytes, mut line) = (Lines::of(Standard::Ntsc), Vec::new(), Vec::new());
    for (picture, number) in
        (0..5).flat_map(|picture| (4..=262).chain([4; 3]).map(move |number| (picture, number)))
    {
        lines.black_line(number, &mut line);
        if let Some(row) = lines.row(number) {
            let luma = if row == 200 { 235 } else { 40 + 20 * picture };
            line[lines.picture_at()..].copy_from_slice(&[128, luma].repeat(720));
        }
        bytes.extend(&line);
    }
    for (options, cut) in [
        ("", 0),
        ("--enlarge none", 0),
        ("--deinterlace bob --enlarge integer", 100),
    ] {
        dir.write("console.656", &bytes[..bytes.len() - cut]);
        let log = dir.sh(&format!("lartvio loopback console.656 {MONITOR} --format uyvy --bus-clock 40 {options} -o out.y4m"));
        assert_eq!(log.contains("truncated"), cut > 0, "{log}");
        let file = dir.read("out.y4m");
        // Nothing can tell the first picture from a top field.
        let greys = Vec::from_iter(lumas(&file, 720, 480).into_iter().skip(1).map(|luma| {
            let is_right = |(n, level): (usize, &u8)| match n / 720 {
                // By default rows are blended by a cubic, whose outer lobes are negative.
                199..=202 if options.is_empty() => *level > luma[0],
                197..=204 if options.is_empty() => *level < luma[0],
                200 | 201 => *level == 235,
                _ => *level == luma[0],
            };
            assert_eq!(
                luma.iter().enumerate().find(|pixel| !is_right(*pixel)),
                None,
                "{options}"
            );
            luma[0]
        }));
        assert!(
            greys.len() >= 2 && greys.windows(2).all(|pair| pair[1] == pair[0] + 20),
            "{options}: {greys:?}"
        );
    }
    let header = dir.sh("lartvio capture console.656 --frames 1 -o held.y4m; head -n 1 held.y4m");
    assert!(header.contains(" Ip "), "{header}");
}

#[test]
#[ignore = "long: make test-all"]
fn video_keeps_its_time_on_a_faster_screen_and_bob_shows_every_field_in_order() {
    let dir = TestDir::new();
    // Each field is of its own grey. The source has 1,913 frames a second, and the screen 2.4 times that.
    let mut video = b"YUV4MPEG2 W96 H32 F25:1 It A4:9 Cmono\n".to_vec();
    for frame in 0..6 {
        video.extend(b"FRAME\n");
        video.extend((0..96 * 32).map(|n| 30 + 30 * frame + 15 * (n / 96 % 2) as u8));
    }
    dir.write("in.y4m", &video);
    let screen = format!("$M {MONITOR} --format grey --mode '41.3 128 132 140 160 48 49 51 56'");
    let greys = |command: &str, rows: [usize; 2]| {
        dir.sh(&format!(
            "lartvio {command} {screen} -o out.y4m --report r.json"
        ));
        let file = dir.read("out.y4m");
        Vec::from_iter(
            lumas(&file, 128, 48)
                .into_iter()
                .map(|luma| rows.map(|row| luma[128 * row + 64])),
        )
    };
    let mut woven = greys(
        "loopback in.y4m --deinterlace weave --enlarge none",
        [20, 21],
    );
    assert!((14..=15).contains(&woven.len()), "{woven:?}");
    woven.dedup();
    assert_eq!(
        woven,
        Vec::from_iter((1..=6).map(|frame| [30 * frame, 30 * frame + 15]))
    );
    let fields = Vec::from_iter((2..14).map(|field| [15 * field; 2]));
    let mut bobbed = greys("loopback in.y4m --deinterlace bob --enlarge fit", [0, 47]);
    bobbed.dedup();
    assert_eq!(bobbed, fields);
    assert_eq!(
        greys("display in.y4m --deinterlace bob --enlarge fit", [0, 47]),
        fields
    );
}

#[test]
#[ignore = "long: make test-all"]
fn a_computer_reaches_a_panel_bit_for_bit_and_its_raster_is_reported() {
    let dir = TestDir::new();
    let sent = write_noise(&dir, 320, 240);
    dir.sh("lartvio edid --mode '6.4 320 340 370 408 240 244 247 262' -o panel.edid
        lartvio loopback in.png --source rgb --sink lvds --mode 320x240 --bus-clock 55.296 -o out.png --report r.json
        lartvio display in.png --source rgb --sink lvds --edid panel.edid --size 64x48 --enlarge none --border 010280 -o framed.png");
    assert!(dir.rgb("out.png") == sent);
    let report = dir.report("r.json");
    assert_eq!(
        report["source_mode"]["modeline"],
        "6.4 320 340 370 408 240 244 247 262 -hsync -vsync"
    );
    let framed = dir.rgb("framed.png");
    assert!(framed.len() == sent.len() && framed[..3] == [1, 2, 128]);
}

#[test]
#[ignore = "long: make test-all"]
fn axi_carries_720p60_both_ways_at_once_and_on_scattered_pages() {
    let dir = TestDir::new();
    let sent = write_noise(&dir, 1280, 720);
    dir.sh(&format!("lartvio loopback in.png --source rgb {MONITOR} --mode 720p60 --scatter 1 --frames 2 -o out.png --report r.json"));
    assert!(dir.rgb("out-0001.png") == sent && dir.rgb("out-0002.png") == sent);
    assert_eq!(
        ["frames_lost", "frames_damaged"].map(|key| dir.report("r.json")[key].clone()),
        [0, 0]
    );
}

#[test]
#[ignore = "long: make test-all"]
fn hd_video_is_written_as_bt709() {
    let dir = TestDir::new();
    RgbImage::from_pixel(8, 8, Rgb([200, 30, 60]))
        .save(dir.path("in.png"))
        .unwrap();
    dir.sh(&format!("lartvio display in.png {MONITOR} --mode '30 1280 1290 1300 1320 8 9 10 16' -o out.y4m
        $F -i out.y4m -vf scale=in_color_matrix=bt709:flags=accurate_rnd+full_chroma_int -pix_fmt rgb24 judge.png"));
    assert!(largest_difference(&dir.rgb("judge.png")[3 * 640..][..3], &[200, 30, 60]) <= 2);
}

#[test]
#[ignore = "long: make test-all"]
fn hd_is_stored_and_shown_as_ffmpeg_takes_bt709_and_the_output_is_what_memory_holds() {
    let dir = TestDir::new();
    let bars = [[200, 30, 60], [40, 180, 70], [50, 60, 210], [230, 220, 40]];
    let picture = RgbImage::from_fn(1280, 4, |x, _| Rgb(bars[x as usize / 320]));
    picture.save(dir.path("in.png")).unwrap();
    let design = format!("--source rgb {MONITOR} --with pages --mode '30 1280 1290 1300 1320 4 5 6 12' --format uyvy");
    let raw = "-f rawvideo -pix_fmt uyvy422";
    for (option, matrix) in [("", "bt709"), ("--matrix bt601", "bt601")] {
        dir.sh(&format!(
            "$F -i in.png -vf scale=out_color_matrix={matrix}:flags=accurate_rnd+neighbor {raw} judge.raw
            for name in out.raw out.uyvy out.y4m; do lartvio capture in.png {design} {option} -o $name; done
            $F -i out.y4m {raw} y4m.raw; cmp out.raw out.uyvy; cmp out.raw y4m.raw"
        ));
        assert!(
            largest_difference(&dir.read("out.raw"), &dir.read("judge.raw")) <= 1,
            "{matrix}"
        );
        for name in ["judge.raw", "out.uyvy", "out.y4m"] {
            dir.sh(&format!(
                "lartvio display {name} {design} {option} -o shown.png"
            ));
            assert!(
                largest_difference(&dir.rgb("shown.png"), &picture) <= 2,
                "{name} {matrix}"
            );
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn planes_on_scattered_pages_work_at_720p60_from_the_slowest_clock_that_is_accepted() {
    let dir = TestDir::new();
    dir.paint("in.png", 1280, 720);
    let run = format!("lartvio display in.png --source none {MONITOR} --mode 720p60 --format yuv422p --scatter 1 -o out.png --report r.json");
    dir.refuses(&run, "of the bus");
    let is_taken = |mhz: &u32| dir.try_sh(&format!("{run} --bus-clock {mhz}")).0 != 2;
    assert!((101..120).any(|mhz| is_taken(&mhz)));
    assert_eq!(dir.report("r.json")["frames_damaged"], 0);
    assert!(largest_difference(&dir.rgb("out.png"), &dir.rgb("in.png")) <= 3);
}
