//! Planes, HSV, edges, statistics, the key and the output's controls.

use crate::{largest_difference, noise, TestDir};

const PHOTO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../testbench/coffee.png");
/// One design for all, so that one model is compiled.
pub const ALL: &str = "--with planar,rgb555,hsv,edges,statistics,key,adjuster";

/// ffmpeg's own comparison of each plane, in dB.
fn scores(dir: &TestDir, format: &str, size: &str) -> Vec<f64> {
    let log = dir.sh(&format!(
        "ffmpeg -f rawvideo -pix_fmt {format} -s {size} -i {format}.raw -f rawvideo -pix_fmt uyvy422 -s {size} -i in.uyvy \
        -lavfi '[0]scale=interl=1,format=yuv422p[a];[1]format=yuv422p[b];[a][b]psnr' -f null - 2>&1 | grep -o 'PSNR.*'"
    ));
    let words = log.split(' ').skip(1).take(3);
    words.map(|word| word[2..].parse().unwrap()).collect()
}

#[test]
#[ignore = "long: make test-all"]
fn ffmpeg_reads_each_planar_format_of_a_photograph_as_the_source() {
    let dir = TestDir::new();
    // BT.656 has no codes 0 and 255.
    dir.sh(&format!("$F -i {PHOTO} -vf 'scale=720:576,format=yuv422p,limiter=1:254' -pix_fmt uyvy422 -f rawvideo in.uyvy"));
    for (format, least) in [
        ("yuv422p", f64::INFINITY),
        ("yuv420p", 42.0),
        ("nv12", 42.0),
    ] {
        dir.sh(&format!(
            "lartvio capture in.uyvy {ALL} --bus-clock 55.296 --format {format} -o {format}.raw"
        ));
        let scores = scores(&dir, format, "720x576");
        assert!(
            scores[0].is_infinite() && scores[1].min(scores[2]) >= least,
            "{format}: {scores:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn planes_come_back_through_a_loopback_and_ffmpeg_knows_rgb555() {
    let (dir, frame) = (TestDir::new(), noise(2 * 96 * 32));
    dir.write("in.uyvy", &frame);
    dir.paint("in.png", 96, 32);
    dir.sh(&format!(
        "lartvio loopback in.uyvy $M {ALL} --format yuv422p -o out.uyvy
        lartvio capture in.uyvy $M {ALL} --format yuv422p -o yuv422p.raw
        for format in rgb24 rgb555; do lartvio capture in.png $M {ALL} --format $format -o $format.raw; done
        for format in nv12 hsv24; do lartvio capture in.png $M {ALL} --format $format -o $format.png; done
        lartvio display in.png $M {ALL} --format yuv420p -o shown.png
        $F -f rawvideo -pix_fmt rgb555le -s 96x32 -i rgb555.raw rgb555.png"
    ));
    assert!(dir.read("out.uyvy") == frame);
    assert_eq!(scores(&dir, "yuv422p", "96x32"), [f64::INFINITY; 3]);
    for (name, most) in [
        ("rgb555.png", 7),
        ("hsv24.png", 3),
        ("nv12.png", 9),
        ("shown.png", 9),
    ] {
        let difference = largest_difference(&dir.rgb(name), &dir.read("rgb24.raw"));
        assert!(difference <= most, "{name}: {difference}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn edges_are_bytes_lines_and_vectors_and_the_sums_come_with_each_frame() {
    let dir = TestDir::new();
    let is_bright = |x: u32, y: u32| (10..20).contains(&x) && (8..16).contains(&y);
    let square = image::GrayImage::from_fn(96, 32, |x, y| {
        image::Luma([255 * u8::from(is_bright(x, y))])
    });
    square.save(dir.path("in.png")).unwrap();
    dir.sh(&format!(
        "for kind in raw png svg; do lartvio capture in.png $M {ALL} --format edges --edge-filter pattern -o out.$kind; done
        lartvio capture in.png $M {ALL} --format edges --edge-threshold 219 --frames 2 --statistics sums.json -o none.raw
        xmllint --noout out.svg"
    ));
    // A pixel's neighbour below is the next line of its own field.
    let expected = Vec::from_iter(square.enumerate_pixels().map(|(x, y, _)| {
        u8::from(is_bright(x, y) != is_bright(x, y + 2))
            | u8::from(is_bright(x, y) != is_bright(x + 1, y)) << 1
    }));
    assert!(dir.read("out.raw") == expected && dir.read("none.raw") == [0; 2 * 96 * 32]);
    let drawn = dir.rgb("out.png");
    assert!(drawn
        .iter()
        .step_by(3)
        .zip(&expected)
        .all(|(level, edges)| (*level == 255) == (*edges == 0)));
    let paths = dir.sh("grep ^M out.svg | paste -s -d ' '");
    assert_eq!(
        paths,
        "M10 7h10 M10 8h10 M10 15h10 M10 16h10 M10 8v8 M20 8v8\n"
    );

    let sums = dir.report("sums.json");
    assert_eq!(
        (&sums["block"]["width"], &sums["pitch"]["width"]),
        (&4.into(), &12.into())
    );
    for (number, frame) in sums["frames"].as_array().unwrap().iter().enumerate() {
        assert_eq!(frame["sequence"], number);
        assert_eq!(
            frame["green"][2],
            serde_json::json!([0, 255, 0, 0, 0, 0, 0, 0])
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn graphics_of_another_size_get_no_fringe_of_the_key() {
    let dir = TestDir::new();
    dir.sh(&format!(
        "convert -size 128x96 xc:black -fill magenta -draw 'rectangle 32,24 95,71' graphics.png; convert -size 96x32 xc:lime in.png
        lartvio loopback in.png $M {ALL} --graphics graphics.png -o out.png"
    ));
    let shown = dir.rgb("out.png");
    let count = |is_it: fn(&[u8]) -> bool| shown.chunks(3).filter(|pixel| is_it(pixel)).count();
    assert_eq!(
        count(|pixel| pixel[0] > 60 && pixel[2] > 60 && pixel[1] < pixel[0]),
        0
    );
    assert_eq!(count(|pixel| pixel[1] > 200), 48 * 16);
}

#[test]
#[ignore = "long: make test-all"]
fn video_shows_through_the_key_and_the_outputs_controls_act() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    let is_key = |n: usize| n % 96 >= 40;
    let graphics = image::RgbImage::from_fn(96, 32, |x, _| {
        image::Rgb([0, 200 - u8::from(!is_key(x as usize)), 0])
    });
    graphics.save(dir.path("graphics.png")).unwrap();
    dir.sh(&format!(
        "lartvio loopback in.png $M {ALL} --graphics graphics.png --key 00C800 -o keyed.png
        lartvio display in.png $M {ALL} --format uyvy -o plain.uyvy
        lartvio display in.png $M {ALL} --format uyvy --output-brightness -10 --output-saturation 0 -o dull.uyvy"
    ));
    let (keyed, video) = (dir.rgb("keyed.png"), dir.rgb("in.png"));
    // The encoder's chroma mixes the two at their border.
    for n in (0..96 * 32).filter(|n| !(36..44).contains(&(n % 96))) {
        let wanted = if is_key(n) {
            &video[3 * n..][..3]
        } else {
            &[0, 199, 0]
        };
        assert!(
            largest_difference(&keyed[3 * n..][..3], wanted) <= 5,
            "pixel {n}"
        );
    }
    let dull = Vec::from_iter(
        dir.read("plain.uyvy")
            .chunks(2)
            .flat_map(|pair| [128, pair[1] - 10]),
    );
    assert!(dir.read("dull.uyvy") == dull);
}

#[test]
fn what_does_not_go_together_is_refused() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    for (words, cause) in [
        ("capture --edge-threshold 9", "--format edges"),
        ("capture --format edges --edge-pull 2", "--edge-rounds"),
        ("display --format hsv24", "only for capture"),
        ("display --statistics sums.json", "capture and loopback"),
        ("capture --statistics in.png", "also the input"),
        (
            "capture --auto exposure --source saa7113",
            "--source ov7660",
        ),
        ("capture --output-contrast 9", "display and loopback"),
        ("loopback --graphics gone.png", "gone.png"),
        ("loopback --graphics in.png --format nv12", "without planes"),
        ("capture --design lart-mini --format nv12", "single"),
        ("display --sink ssd1289 --with key", "8080"),
    ] {
        dir.refuses(&format!("lartvio {words} in.png $M -o out.png"), cause);
    }
    dir.refuses("lartvio capture in.png $M -o out.svg", "edges");
    assert_eq!(dir.names(), ["in.png"]);
}
