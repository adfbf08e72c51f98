//! `lartvio linux` as a command.

use crate::TestDir;

#[test]
fn what_the_guest_cannot_do_is_refused_before_it_is_built() {
    let dir = TestDir::new();
    dir.paint("in.png", 96, 32);
    for (words, cause) in [
        ("--memory lart", "--memory axi"),
        ("--design lart-mini", "single"),
        ("--standard miniature", "no miniature"),
        ("--input gone.png", "gone.png"),
        ("--input in.png --source none", "needs a source"),
        ("--screen tv.png --sink none", "no display"),
        ("--screen nowhere/tv.png", "no folder"),
        ("--input in.png --screen in.png", "also the input"),
        ("--panel jeida", "--panel needs"),
        ("--fault unplug@1ms", "cannot happen"),
        ("--bridge sii9022", "--arch armhf"),
        ("--dts more.dts", "--arch armhf"),
        ("--arch armhf --bridge sii9022 --sink dvi", "--sink rgb"),
        ("--arch armhf --ram 4", "at most 3 GiB"),
    ] {
        dir.refuses(&format!("lartvio linux {words} -- true"), cause);
    }
    dir.refuses(
        "PATH=/nowhere lartvio linux -- modetest",
        "apt-get install qemu-system-x86 libdrm-tests",
    );
    dir.refuses("cd /; lartvio linux -- true", "start in another");
    assert_eq!(dir.names(), ["in.png"]);
}

#[test]
#[ignore = "long: make test-all"]
fn the_command_gets_its_words_its_streams_and_its_folder_and_no_network() {
    let dir = TestDir::new();
    let script = r#"#!/bin/sh
        cat; head -c 3000000 /dev/zero; printf '[%s]' "$@" "$PWD" > /dev/stderr; ls /sys/class/net > net
        touch /usr/x 2>/dev/null && exit 1; yes > /dev/null & exit 7"#;
    dir.write("script", script.as_bytes());
    // As installed: far from its source.
    let (status, log) = dir.try_sh(
        r#"cp $LARTVIO installed; mkdir "it's, here"; cd "it's, here"; cp ../script fps=25; chmod +x fps=25
        printf 'a\0\r\n' | ../installed linux --sink none -- ./fps=25 "it's" '' '$two words' --screen > ../out"#,
    );
    let folder = dir.path("it's, here").canonicalize().unwrap();
    assert!(
        status == 7
            && log.ends_with(&format!(
                "[it's][][$two words][--screen][{}]",
                folder.display()
            )),
        "{status} {log}"
    );
    assert!(dir.read("out") == [&b"a\0\r\n"[..], &vec![0; 3_000_000]].concat());
    assert_eq!(dir.read("it's, here/net"), b"lo\n");

    let (status, log) =
        dir.try_sh("lartvio linux --sink none -- sh -c 'echo c > /proc/sysrq-trigger'");
    assert!(
        status == 1 && log.contains("Kernel panic") && log.contains("ended before its command"),
        "{log}"
    );
    let (status, log) = dir.try_sh("lartvio linux --kernel 6.1.0-..-amd64 -- true");
    assert!(
        status == 2 && log.contains("apt knows no package linux-headers-6.1.0-..-amd64"),
        "{log}"
    );
    dir.write("bad.dts", b"\n&nothing { };");
    dir.refuses(
        "lartvio linux --arch armhf --dts bad.dts -- true",
        "--dts:2",
    );
    dir.refuses(
        "XDG_CACHE_HOME=\"$PWD/a;b\" lartvio linux -- true",
        "set XDG_CACHE_HOME",
    );
}

#[test]
#[ignore = "long: make test-all"]
fn no_process_or_file_is_left_after_ctrl_c_or_a_kill() {
    let dir = TestDir::new();
    for (signal, status) in [("INT", 130), ("KILL", 137)] {
        dir.sh(&format!(
            "set -m; $LARTVIO linux --screen tv.y4m -- sh -c 'touch up; sleep 99999' &
            until [ -e up ]; do kill -0 $!; sleep 0.1; done; rm up
            qemu=$(pgrep -P $! qemu); kill -{signal} -$!; wait $! || [ $? = {status} ]
            for _ in $(seq 50); do grep -q -s '^State:.[RSD]' /proc/$qemu/status || exit 0; sleep 0.1; done; false"
        ));
        assert!(signal == "KILL" || dir.names().is_empty());
    }
}
