//! Builds the Eigen contenders for the same CPU as the Rust ones, if Eigen is installed.

use std::env;
use std::path::Path;

fn main() {
    let sources = ["src/eigen.cpp", "src/eigen_operators.cpp"];
    for file in sources.iter().chain(&["src/opaque.h"]) {
        println!("cargo::rerun-if-changed={file}");
    }
    println!("cargo::rerun-if-env-changed=EIGEN_INCLUDE");
    println!("cargo::rustc-check-cfg=cfg(eigen)");
    let include = env::var("EIGEN_INCLUDE").unwrap_or("/usr/include/eigen3".into());
    if !Path::new(&include).join("Eigen/Core").exists() {
        // A missing path makes cargo look again next time.
        println!("cargo::rerun-if-changed={include}");
        return;
    }
    let mut build = cc::Build::new();
    build.cpp(true).std("c++17").files(sources).define("NDEBUG", None);
    build.flag("-isystem").flag(&include);
    if env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| flags.contains("target-cpu=native")) {
        build.flag("-march=native");
    }
    build.compile("eigen_peer");
    println!("cargo::rustc-cfg=eigen");
}
