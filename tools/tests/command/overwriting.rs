//! No command loses a file.

use crate::{noise, TestDir};

/// `in.y4m`, of so many miniature frames.
fn clip(dir: &TestDir, frames: usize) {
    let frame = [&b"FRAME\n"[..], &noise(96 * 32)].concat();
    dir.write(
        "in.y4m",
        &[b"YUV4MPEG2 W96 H32 Cmono\n".to_vec(), frame.repeat(frames)].concat(),
    );
}

/// Each file's checksum.
fn contents(dir: &TestDir) -> String {
    dir.sh("find . -type f | sort | xargs cksum")
}

#[test]
fn emit_writes_nothing_if_a_file_is_the_users_or_was_changed_unless_it_is_forced() {
    let (dir, emit) = (TestDir::new(), "lartvio emit --design lart-paged -o .");
    dir.sh("mkdir linux; echo mine | tee linux/Makefile lartvio.v notes.txt");
    let before = contents(&dir);
    dir.refuses(emit, "./lartvio.v, ./linux/Makefile; move them");
    assert_eq!(contents(&dir), before);

    // Git may change line ends.
    dir.sh(&format!(
        "{emit} --force; sed -i 's/$/\\r/' lartvio.sdc; {emit}; echo '# mine' >> lartvio.qsf"
    ));
    let before = contents(&dir);
    dir.refuses(emit, "changed: ./lartvio.qsf; move them");
    dir.refuses("lartvio emit --design axi -o .", "lartvio.qsf");
    assert!(contents(&dir) == before && dir.text("notes.txt") == "mine\n");
}

#[test]
fn the_users_pins_stay_and_a_designs_stale_files_go_but_not_another_designs() {
    let dir = TestDir::new();
    dir.sh("lartvio emit --design lart-mini --name other -o .; lartvio emit --source none --sink lvds --with pages -o .
        echo 'set_location_assignment PIN_79 -to bus_clock' >> lartvio_pins.tcl; test -e linux/Makefile -a -e lartvio_serialiser.v
        lartvio emit --design lart-mini --force -o .; sha256sum --quiet -c other.sha256 lartvio.sha256");
    assert!(
        dir.text("lartvio_pins.tcl").contains("PIN_79")
            && dir.text("lartvio.qsf").contains("lartvio_pins.tcl")
    );
    assert!(!dir.path("linux").exists() && !dir.path("lartvio_serialiser.v").exists());
}

#[test]
fn synth_refuses_the_users_files_before_its_work() {
    let dir = TestDir::new();
    dir.refuses(
        "echo mine > lartvio.v; lartvio synth -o .",
        "lartvio.v; move them",
    );
    assert_eq!(dir.names(), ["lartvio.v"]);
}

#[test]
fn no_input_log_or_other_output_is_overwritten_under_any_name() {
    let dir = TestDir::new();
    clip(&dir, 2);
    dir.paint("g-0001.png", 96, 32);
    dir.sh("ln in.y4m hard.y4m; ln -s in.y4m soft.y4m; ln -s new.png dangling.png; cp in.y4m w.gtkw; echo earlier > log.txt");
    let before = contents(&dir);
    for (arguments, role) in [
        ("in.y4m -o hard.y4m", "the input"),
        ("in.y4m -o soft.y4m", "the input"),
        ("- -o in.y4m < in.y4m", "standard input"),
        ("in.y4m -o - >> in.y4m", "the input"),
        ("in.y4m -o ./new.png --report new.png", "the output"),
        ("in.y4m -o dangling.png --report new.png", "the output"),
        (
            "in.y4m -o x.raw --report log.txt >> log.txt",
            "standard output",
        ),
        ("w.gtkw -o x.raw --wave w.vcd", "the input"),
        ("g-0001.png --frames 2 -o g.png", "the input"),
        ("in.y4m -o n.png --report n-0002.png", "the report"),
    ] {
        dir.refuses(
            &format!("lartvio capture $M {arguments}"),
            &format!("also {role}"),
        );
        assert_eq!(contents(&dir), before, "{arguments}");
    }
    dir.sh("lartvio fifo --report /dev/stdout >> log.txt");
    assert!(
        dir.text("log.txt").starts_with("earlier\n") && dir.text("log.txt").contains("depth_words")
    );
}

#[test]
fn a_replaced_file_keeps_its_mode_and_pictures_of_a_longer_run_are_named() {
    let dir = TestDir::new();
    clip(&dir, 4);
    let log = dir.sh(
        "lartvio capture $M in.y4m -o o.png 2>&-; chmod 600 o-0002.png
        lartvio capture $M in.y4m --frames 2 -o o.png; stat -c %a o-0002.png",
    );
    assert!(
        log.starts_with("600\n") && log.contains("left as they were: o-0003.png to o-0004.png"),
        "{log}"
    );
    assert_eq!(dir.names().len(), 5);
}

#[test]
fn a_file_that_is_cut_in_its_last_frame_gives_the_others() {
    let dir = TestDir::new();
    clip(&dir, 3);
    dir.write("in.uyvy", &noise(3 * 96 * 32 * 2));
    for name in ["in.y4m", "in.uyvy"] {
        let log = dir.sh(&format!(
            "truncate -s -100 {name}; lartvio capture $M {name} -o out.uyvy"
        ));
        assert!(
            log.contains("warning") && log.contains("truncated"),
            "{log}"
        );
        assert_eq!(dir.read("out.uyvy").len(), 2 * 96 * 32 * 2);
    }
}

#[test]
fn a_run_under_nohup_survives_a_hang_up() {
    let dir = TestDir::new();
    clip(&dir, 30);
    // The input is held back until the signal has been sent.
    dir.sh("mkfifo pipe; nohup \"$LARTVIO\" capture - $M -o out.uyvy < pipe & exec 3> pipe; head -c 80000 in.y4m >&3
        until [ -s .lartvio-* ]; do kill -0 $!; sleep 0.1; done; kill -HUP $!; sleep 0.2; tail -c +80001 in.y4m >&3; exec 3>&-; wait $!");
    assert_eq!(dir.read("out.uyvy").len(), 30 * 96 * 32 * 2);
}
