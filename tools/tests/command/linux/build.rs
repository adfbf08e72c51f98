//! The module's source as `emit` writes it, before the kernel's own judges.

use crate::TestDir;

#[test]
#[ignore = "long: make test-all"]
fn the_module_builds_for_amd64_and_armhf_and_by_dkms_without_a_warning() {
    let dir = TestDir::new();
    let files = dir.kernel_files();
    dir.sh("lartvio emit --design axi -o rtl");
    for (machine, compiler, words) in [
        ("amd64", "", "X86-64"),
        ("armhf", "arm-linux-gnueabihf-", "ARM"),
    ] {
        let log = dir.sh(&format!(
            "unset MAKEFLAGS; cp -r rtl/linux {machine}; make -C {machine} -s -j2 KDIR={files}/{machine}/ CROSS_COMPILE={compiler} W=1
            readelf -h {machine}/lartvio.ko | grep Machine; /sbin/modinfo {machine}/lartvio.ko"
        ));
        assert!(!log.to_lowercase().contains("warning"), "{log}");
        assert!(
            log.contains(words) && log.contains("of:N*T*Clartvio,video"),
            "{log}"
        );
    }
    let version = env!("CARGO_PKG_VERSION");
    dir.sh(&format!(
        "unset MAKEFLAGS; mkdir tree sources; cp -r rtl/linux sources/lartvio-{version}
        # With nothing to sign with, it makes no key on this machine.
        echo 'sign_file=/nowhere' > framework.conf; sed \"s#/etc/dkms/#$PWD/#g\" {files}/root/usr/sbin/dkms > dkms
        bash dkms build lartvio/{version} -k $(cat {files}/release) --kernelsourcedir $(realpath {files}/amd64) \
            --dkmstree $PWD/tree --sourcetree $PWD/sources || {{ cat tree/*/*/build/make.log; false; }}
        ls tree/lartvio/{version}/*/x86_64/module/lartvio.ko*"
    ));
}

#[test]
#[ignore = "long: make test-all"]
fn checkpatch_finds_no_error() {
    let dir = TestDir::new();
    let files = dir.kernel_files();
    let check = format!("perl {files}/source/scripts/checkpatch.pl --no-tree --terse -f");
    let log = dir.sh(&format!(
        "lartvio emit --design axi -o rtl; echo 'int x=0;' > bad.c; {check} rtl/linux/*.[ch] bad.c || true"
    ));
    let errors = Vec::from_iter(log.lines().filter(|line| line.contains("ERROR")));
    assert!(
        !errors.is_empty() && errors.iter().all(|line| line.starts_with("bad.c")),
        "{log}"
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_binding_is_valid_and_takes_its_examples_and_the_manuals_node() {
    let dir = TestDir::new();
    let files = dir.kernel_files();
    dir.sh(&format!("lartvio emit --design axi -o rtl; cp -r {files}/source/Documentation/devicetree/bindings schemas; cp rtl/linux/*.yaml schemas"));
    assert_eq!(dir.sh("dt-doc-validate -u schemas schemas/*.yaml"), "");
    let binding = String::from_utf8(dir.read("schemas/lartvio,video.yaml")).unwrap();
    let page = include_str!("../../../../docs/linux.md");
    let examples = binding
        .split_once("\nexamples:\n")
        .unwrap()
        .1
        .split("  - |\n")
        .skip(1);
    let nodes = page
        .split("```dts\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let complaints = |node: &str| {
        let tree = format!(
            "/dts-v1/; / {{ #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&intc>;
            intc: gic {{ interrupt-controller; #interrupt-cells = <3>; #address-cells = <0>; }};
            clkc: zynqmp_clk: clocks {{ #clock-cells = <1>; }}; fabric_clk: pixel_clk: pll {{ #clock-cells = <0>; #reset-cells = <0>; }};
            bridge {{ port {{ adv7513_in: endpoint {{ }}; }}; }}; {node} }};"
        );
        dir.write("tree.dts", tree.as_bytes());
        dir.sh("dtc -q -o tree.dtb tree.dts; dt-validate -s schemas tree.dtb 2>&1 | grep -A1 video@ || true")
    };
    let all = Vec::from_iter(examples.chain(nodes));
    assert_eq!(all.len(), 4);
    for node in &all {
        assert_eq!(complaints(node), "");
    }
    let more = "resets = <&pixel_clk>; dma-noncoherent; clock-names";
    assert_eq!(complaints(&all[3].replace("clock-names", more)), "");
    for (old, new, cause) in [
        ("\"bus\"", "\"other\"", "clock-names"),
        ("hsync-len", "hsync-length", "panel-timing"),
    ] {
        assert!(complaints(&all[0].replace(old, new)).contains(cause));
    }
}
