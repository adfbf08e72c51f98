//! The fuzzer's starting inputs, and those with which it has found a fault.

use lartvio_testbench::{parsers, root};
use std::fs;

#[test]
fn every_kept_input_is_read_or_refused() {
    for (name, check) in parsers::ALL {
        let folder = fs::read_dir(root().join("testbench/fuzz/inputs").join(name)).unwrap();
        let paths = Vec::from_iter(folder.map(|entry| entry.unwrap().path()));
        assert!(!paths.is_empty(), "{name}");
        for path in paths {
            println!("{}", path.display());
            check(&fs::read(path).unwrap());
        }
    }
}
