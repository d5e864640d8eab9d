//! Runs the cases on the host, and hands the firmware the bits to expect.

use std::path::PathBuf;
use std::{env, fs};

#[path = "src/cases.rs"]
mod cases;

fn main() {
    let mut expected = Vec::new();
    for (name, case) in cases::CASES {
        let mut words = Vec::new();
        case(&mut |word| words.push(word)).unwrap_or_else(|error| panic!("{name}: {error}"));
        expected.push(format!("&{words:?}"));
    }
    let out = PathBuf::from(env::var("OUT_DIR").unwrap());
    fs::write(out.join("expected.rs"), format!("[{}]", expected.join(", "))).unwrap();
    fs::copy("memory.x", out.join("memory.x")).unwrap();
    println!("cargo::rustc-link-search={}", out.display());
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rustc-link-arg=-Tdefmt.x");
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-check-cfg=cfg(optimised_for_size)");
    if matches!(env::var("OPT_LEVEL").unwrap().as_str(), "s" | "z") {
        println!("cargo::rustc-cfg=optimised_for_size");
    }
}
