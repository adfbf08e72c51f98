//! Y4M files as ffmpeg writes them: layouts, fields, shapes and colours.

use crate::{largest_difference, TestDir};
use lartvio::frame::Frame;
use lartvio::input::{open, Hints, Input};
use lartvio_host::Size;

const PAL: Size = Size::new(720, 576);

fn first_frame(dir: &TestDir) -> Frame {
    let Ok(Input::Video(mut video)) = open(&dir.path("in.y4m"), Hints::default()) else {
        panic!("no video")
    };
    video.frames.next().unwrap().unwrap()
}

/// A grey frame.
fn write(dir: &TestDir, size: Size, tags: &str, luma: impl Fn(u32, u32) -> u8) -> Frame {
    let header = format!(
        "YUV4MPEG2 W{} H{} F25:1 {tags} Cmono\nFRAME Ibii\n",
        size.width, size.height
    );
    let pixels = (0..size.width * size.height).map(|n| luma(n % size.width, n / size.width));
    dir.write("in.y4m", &header.bytes().chain(pixels).collect::<Vec<_>>());
    first_frame(dir)
}

fn column(frame: &Frame) -> Vec<u8> {
    frame
        .pixels
        .rows()
        .map(|mut row| row.nth(frame.size().width as usize / 2).unwrap()[0])
        .collect()
}

#[test]
fn every_layout_that_ffmpeg_writes_is_read() {
    let dir = TestDir::new();
    dir.paint("in.png", 94, 31);
    let deep = ["9le", "10le", "12le", "14le", "16le"];
    let mut formats = [
        "yuv411p", "yuvj422p", "yuvj444p", "yuva444p", "gray9le", "gray10le", "gray12le",
        "gray16le",
    ]
    .map(String::from)
    .to_vec();
    formats.extend(
        ["yuv420p", "yuv422p", "yuv444p"]
            .iter()
            .flat_map(|kind| deep.map(|depth| format!("{kind}{depth}"))),
    );
    let outputs: String = formats
        .iter()
        .map(|format| format!(" -strict -1 -pix_fmt {format} {format}.y4m"))
        .collect();
    dir.sh(&format!("$F -i in.png -pix_fmt gray grey.png {outputs}"));
    for format in formats {
        std::fs::rename(dir.path(&format!("{format}.y4m")), dir.path("in.y4m")).unwrap();
        let right = dir.rgb(if format.starts_with("gray") {
            "grey.png"
        } else {
            "in.png"
        });
        assert!(
            largest_difference(&first_frame(&dir).rgb(), &right) <= 8,
            "{format}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_earlier_field_becomes_the_top_one_and_no_size_mixes_the_two() {
    let dir = TestDir::new();
    for size in [
        PAL,
        Size::new(720, 480),
        Size::new(1440, 1080),
        Size::new(320, 242),
    ] {
        for (order, earlier) in [("It", 0), ("Ib", 1), ("Im", 1)] {
            let frame = write(
                &dir,
                size,
                order,
                |_, y| if y % 2 == earlier { 200 } else { 60 },
            );
            let fitted = column(&frame.clone().fit(PAL, 4.0 / 3.0));
            let right = |(y, code): (usize, &u8)| {
                *code == [200, 60][y % 2] || (*code == 16 && !(40..536).contains(&y))
            };
            assert!(fitted.iter().enumerate().all(right), "{size} {order}");
            let single = column(&frame.fit_fields(Size::new(360, 288), 4.0 / 3.0, false));
            assert!(
                single[20..268].iter().all(|code| *code == 200),
                "{size} {order}"
            );
        }
    }
    // A still slope stays straight, so neither field has moved against the other.
    for order in ["It", "Ib"] {
        let slope = write(&dir, Size::new(64, 48), order, |_, y| 20 + 4 * y as u8)
            .fit(Size::new(128, 96), 4.0 / 3.0);
        assert!(
            column(&slope)[8..88]
                .windows(2)
                .all(|pair| pair[1] - pair[0] == 2),
            "{order}"
        );
    }
}

#[test]
fn of_486_rows_480_are_taken_as_they_are() {
    let frame = write(&TestDir::new(), Size::new(720, 486), "It A10:11", |_, y| {
        (y % 200) as u8 + 20
    });
    let rows: Vec<u8> = (4..484).map(|y| (y % 200) as u8 + 20).collect();
    assert_eq!(column(&frame.fit(Size::new(720, 480), 4.0 / 3.0)), rows);
}

#[test]
fn anamorphic_video_keeps_its_shape_and_4_to_3_fills_the_screen() {
    let dir = TestDir::new();
    for (aspect, rows) in [
        ("A64:45", 432),
        ("A16:11", 422),
        ("A16:15", 576),
        ("A12:11", 576),
        ("A0:0", 576),
        ("A1:1", 576),
    ] {
        let fitted =
            column(&write(&dir, PAL, &format!("It {aspect}"), |_, _| 200).fit(PAL, 4.0 / 3.0));
        assert_eq!(
            fitted.iter().filter(|code| **code == 200).count(),
            rows,
            "{aspect}"
        );
    }
}

#[test]
fn hd_is_taken_as_bt709_unless_the_option_says_otherwise() {
    let dir = TestDir::new();
    for (size, matrix, option) in [
        ("1280x720", "bt709", ""),
        ("1280x720", "bt601", "--matrix 601"),
        ("640x360", "bt709", "--matrix BT.709"),
    ] {
        dir.sh(&format!("$F -f lavfi -i color=0x20BF40:{size},format=rgb24 -frames 1 -vf scale=out_color_matrix={matrix},format=yuv420p in.y4m; lartvio capture $M in.y4m {option} -o out.png"));
        assert!(
            largest_difference(
                &dir.rgb("out.png")[3 * (16 * 96 + 48)..][..3],
                &[0x20, 0xBF, 0x40]
            ) <= 4,
            "{size} {matrix}"
        );
    }
    dir.refuses(
        "lartvio capture $M out.png --matrix bt709 -o x.png",
        "only for YCbCr",
    );
}

#[test]
fn chroma_that_lay_between_two_pixels_is_moved_onto_the_first() {
    let dir = TestDir::new();
    for (layout, due) in [
        ("420mpeg2", [100, 108, 116, 124]),
        ("420jpeg", [100, 106, 114, 122]),
    ] {
        let header = format!("YUV4MPEG2 W8 H2 F25:1 C{layout}\nFRAME\n");
        dir.write(
            "in.y4m",
            &[
                header.as_bytes(),
                &[128; 16],
                &[100, 108, 116, 124],
                &[128; 4],
            ]
            .concat(),
        );
        let uyvy = first_frame(&dir).into_picture(false).uyvy;
        assert_eq!([0, 4, 8, 12].map(|at| uyvy[at]), due, "{layout}");
    }
}
