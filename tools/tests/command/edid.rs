//! `lartvio edid`, and the options that need no simulation.

use crate::TestDir;

/// An EDID for 720p50 with an empty CTA-861 block, whose rows of zeros `od` leaves out.
fn two_blocks(dir: &TestDir) -> Vec<u8> {
    dir.sh("lartvio edid --mode 720P50 -o one.bin");
    let mut bytes = dir.read("one.bin");
    (bytes[126], bytes[127]) = (1, bytes[127].wrapping_sub(1));
    bytes.extend([2, 3, 4].into_iter().chain([0; 124]).chain([247]));
    dir.write("two.bin", &bytes);
    bytes
}

#[test]
fn binary_files_and_the_dumps_that_people_paste_give_the_same_report() {
    let dir = TestDir::new();
    let bytes = two_blocks(&dir);
    let text = dir.sh("lartvio edid two.bin --report binary.json");
    assert!(
        text.contains("preferred  1280x720 at 50.00 Hz (74.250 MHz)"),
        "{text}"
    );
    let report = dir.report("binary.json");
    for key in ["preferred", "chosen"] {
        assert_eq!(
            ["width", "height", "pixel_khz"].map(|figure| &report[key][figure]),
            [1280, 720, 74_250]
        );
    }
    let rows = |start: &str, each: fn(u8) -> String, end: &str| {
        String::from_iter(bytes.chunks(16).map(|row| {
            format!(
                "{start}{}{end}\n",
                String::from_iter(row.iter().copied().map(each))
            )
        }))
    };
    let xrandr = rows("\t\t", |byte| format!("{byte:02x}"), "");
    let xrandr = format!("HDMI-1 connected 1280x720+0+0 (0x48) normal\n\tIdentifier: 0x42\n\tCRTC:       0\n\tEDID: \n{xrandr}\tnon-desktop: 0 \n  1280x720 (0x48) 74.250MHz\n");
    dir.write("xrandr.txt", xrandr.as_bytes());
    dir.write(
        "array.c",
        format!(
            "const uint8_t edid[256] = {{\n{}}};\n",
            rows("  ", |byte| format!("0x{byte:02X}, "), "// row")
        )
        .as_bytes(),
    );
    for dump in [
        "edid-decode two.bin",
        "edid-decode two.bin | sed 's/$/\\r/'",
        "cat xrandr.txt",
        "tr '\\n' '\\r' < xrandr.txt",
        "cat xrandr.txt xrandr.txt",
        "printf '\\xff\\xfe'; iconv -t UTF-16LE xrandr.txt",
        "printf '\\xef\\xbb\\xbf'; grep -E '[0-9a-f]{32}' xrandr.txt | tr -d '\\n\\t' | tr a-f A-F",
        "cat array.c",
        "od -A x -t x1z two.bin",
        "od -A n -t x1 -v two.bin | sed 's/^/> /'",
        "cat two.bin two.bin",
        "od -An -v -tx1 two.bin | tr -d ' ' | sed 's/^/[    23.456] (II) modeset(0): \t/'",
        r#"echo "  | \"IODisplayEDID\" = <$(od -An -v -tx1 two.bin | tr -d ' \n')>""#,
        r#"printf '"EDID"=hex:'; od -An -v -tx1 two.bin | sed 's/^ //; s/ /,/g; $!s/$/,\\/'"#,
    ] {
        dir.sh(&format!("({dump}) > dump.txt; lartvio edid dump.txt --report file.json; lartvio edid - --report - < dump.txt > pipe.json"));
        assert!(
            dir.report("file.json") == report && dir.report("pipe.json") == report,
            "{dump}"
        );
    }
}

#[test]
fn a_bad_extension_is_named_and_a_bad_edid_is_refused_with_the_cause() {
    let dir = TestDir::new();
    let mut bytes = two_blocks(&dir);
    bytes[200] = 1;
    dir.write("extension.bin", &bytes);
    bytes[100] ^= 1;
    dir.write("bad.bin", &bytes);
    for (make, words) in [
        ("cat extension.bin", "block 1 has a bad checksum"),
        ("head -c 128 two.bin", "truncated at 128 bytes"),
    ] {
        let log = dir.sh(&format!("{make} | lartvio edid - 2>&1"));
        assert!(log.contains(words) && log.contains("chosen     1280x720"));
    }
    for (make, words) in [
        ("cat bad.bin", "block 0 has a bad checksum"),
        ("head -c 100 two.bin", "truncated at 100 bytes"),
        ("od -A n -t x1 -v two.bin | sed 6q", "truncated at 96 bytes"),
        ("tail -c 250 two.bin", "header"),
        ("echo hello", "holds no EDID"),
        ("true", "empty"),
    ] {
        dir.sh(&format!("({make}) > in.edid"));
        dir.refuses("lartvio edid in.edid --report r.json", words);
        dir.refuses("lartvio loopback --memory axi --edid in.edid", words);
    }
    assert!(!dir.path("r.json").exists());
    dir.refuses("lartvio edid two.bin --report two.bin", "overwritten");
    dir.sh("lartvio edid one.bin --memory lart --report r.json");
    assert!(dir.report("r.json")["chosen"].is_null());
    dir.refuses(
        "lartvio loopback --memory lart --edid one.bin --size 1280x720",
        "none of its modes can be used",
    );
}

#[test]
fn modelines_are_taken_as_cvt_and_xorg_write_them() {
    let dir = TestDir::new();
    let numbers = "74.50  1280 1344 1472 1664  720 723 728 748 -HSync +vsync";
    for line in [
        format!("# 1280x720 59.86 Hz (CVT 0.92M9) hsync: 44.77 kHz; pclk: 74.50 MHz\nModeline \"1280x720_60.00\"   {numbers}"),
        format!("\"my mode 2\" {numbers}"),
        format!("1280x720_60.00 {numbers}"),
        format!("Modeline \"1280x720\"x59.9   {numbers} (44.8 kHz eP)"),
        numbers.into(),
    ] {
        dir.sh(&format!("lartvio edid --mode '{line}' -o e.bin; lartvio edid e.bin --report r.json"));
        assert_eq!(dir.report("r.json")["preferred"]["modeline"], "74.5 1280 1344 1472 1664 720 723 728 748 -hsync +vsync");
    }
    for (line, words) in [
        ("2160p60", "from 2x2 to 2048x2048"),
        ("hd", "write a mode like 720p"),
        (
            "173 1920 2048 2248 2576 1080 1083 1088 1120",
            "from 1 to 165 MHz",
        ),
        (
            "74.25 1920 2008 2052 2200 1080 1084 1094 1124 interlace",
            "an odd total",
        ),
        ("25 640 600 752 800 480 490 492 525", "rise in fours"),
        ("25 640 656 752 800 480 490 492", "eight whole numbers"),
    ] {
        let (status, log) = dir.try_sh(&format!("lartvio edid --mode '{line}' -o x.bin"));
        assert!(
            status == 2 && log.contains(words) && !dir.path("x.bin").exists(),
            "{log}"
        );
    }
}

#[test]
fn a_mode_that_the_bus_cannot_feed_is_refused_with_the_figures_and_so_are_idle_options() {
    let dir = TestDir::new();
    dir.paint("in.png", 64, 48);
    for (options, words) in [
        (
            "display in.png --memory lart --mode 720p60 --size 1280x720 -o out.png",
            "need 121% of the bus at 110592000 Hz",
        ),
        (
            "loopback --memory lart --source rgb --sink lvds --mode 800x480",
            "need 106% of the bus",
        ),
        (
            "display in.png --memory axi --bus-clock 80 --mode 720p60 --format xbgr32 -o out.png",
            "78% of the bus at 80000000 Hz, and 75%",
        ),
        ("fifo --mode 720p60", "116% of the bus"),
        (
            "display in.png --sink adv7171 --mode 640x480 -o out.png",
            "that works is --sink dvi",
        ),
        (
            "display in.png --sink adv7171 --enlarge fit -o out.png",
            "that works is --sink dvi",
        ),
        (
            "display in.png --sink rgb -o out.tmds",
            ".tmds needs --sink dvi",
        ),
        (
            "display in.png --sink dvi --panel jeida -o out.png",
            "--panel is only for",
        ),
        (
            "display in.png --sink rgb --panel jeida -o out.png",
            "no LVDS sink",
        ),
        (
            "capture in.png --enlarge fit -o out.png",
            "only for display and loopback",
        ),
        ("loopback --source ov7660 --deinterlace bob", "needs fields"),
        ("loopback --sink lvds --fault unplug@1ms", "cannot happen"),
    ] {
        dir.refuses(&format!("lartvio {options}"), words);
    }
    assert_eq!(dir.names(), ["in.png"]);
}

#[test]
fn emit_adds_the_parts_the_clock_and_the_serialiser_that_a_mode_needs() {
    let dir = TestDir::new();
    dir.sh("lartvio emit --memory axi --mode 800x600 --enlarge fit -o a; lartvio emit --source none --sink lvds --enlarge none -o b
        verilator --lint-only -Wall a/lartvio_serialiser.v; iverilog -g2001 -Wall -o out b/lartvio.v b/lartvio_serialiser.v");
    let text = |name: &str| String::from_utf8(dir.read(name)).unwrap();
    assert!(text("a/lartvio.sdc").contains("-period 25.000 [get_ports pixel_clock]"));
    assert!(
        text("a/lartvio.v").contains("tmds_2")
            && text("a/lartvio.v").contains("module lartvio_upscaler")
    );
    assert!(
        text("b/lartvio.v").contains("lvds_3")
            && !text("b/lartvio.v").contains("module lartvio_upscaler")
    );
}
