//! The help, and users' text in what we write.

use crate::TestDir;

#[test]
fn each_commands_help_shows_only_what_it_takes() {
    let dir = TestDir::new();
    let commands = ["capture", "display", "loopback", "linux", "emit"];
    let helps = commands.map(|command| dir.sh(&format!("lartvio {command} --help")));
    for (option, value, takers) in [
        ("--crop", "8x8", "capture loopback emit"),
        ("--fields", "alternate", "capture"),
        ("--border", "white", "display loopback emit"),
        ("--pan", "2,2", "display"),
        ("--graphics", "x.png", "loopback"),
        ("--enlarge", "fit", "display loopback linux emit"),
        ("--format", "grey", "capture display loopback emit"),
    ] {
        for (command, help) in commands.iter().zip(&helps) {
            let is_shown = help.contains(&format!("  {option} <"));
            assert_eq!(is_shown, takers.contains(command), "{command} {option}");
            if !is_shown && commands[..3].contains(command) {
                dir.refuses(
                    &format!("lartvio {command} x.png -o y.png {option} {value}"),
                    "is only for",
                );
            }
        }
    }
}

#[test]
fn no_control_character_of_a_name_or_a_file_reaches_the_terminal() {
    let dir = TestDir::new();
    dir.write("in.y4m", b"YUV4MPEG2 W96 H32 C\x1B]0;title\x07\nFRAME\n");
    for arguments in [
        "capture in.y4m -o x.png",
        r"capture $'no\e[2J.png' -o x.png",
        r"loopback --format $'\e[2J'",
        r"edid --mode 640x480 -o $'\e[2J.bin'",
    ] {
        let (_, log) = dir.try_sh(&format!("lartvio {arguments}"));
        assert!(
            !log.is_empty() && !log.contains(['\x1B', '\x07']),
            "{log:?}"
        );
    }
}

#[test]
fn a_waves_name_adds_no_command_to_gtkwaves_file() {
    let save_file =
        TestDir::new().sh(r"lartvio loopback $M --wave $'w\n^>1 rm.vcd' 2>&-; cat *.gtkw");
    assert!(
        save_file.starts_with("[dumpfile]") && !save_file.contains("\n^>"),
        "{save_file}"
    );
}

#[test]
fn a_pictures_size_is_checked_before_it_is_read() {
    let dir = TestDir::new();
    for (side, words) in [
        (30_000_u64, "100 megapixels"),
        (10_000, "more memory than there is"),
    ] {
        let make = format!(
            "echo P6 {side} {side} 255 > big.ppm; truncate -s +{} big.ppm",
            3 * side * side
        );
        dir.refuses(
            &format!("{make}; ulimit -v 400000; lartvio capture big.ppm $M -o x.png"),
            words,
        );
    }
}
