//! Builds the Eigen contender for the same CPU as the Rust ones, if Eigen is installed.

use std::env;
use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=src/eigen.cpp");
    println!("cargo::rerun-if-env-changed=EIGEN_INCLUDE");
    println!("cargo::rustc-check-cfg=cfg(eigen)");
    let include = env::var("EIGEN_INCLUDE").unwrap_or("/usr/include/eigen3".into());
    if !Path::new(&include).join("Eigen/Core").exists() {
        // A missing path makes cargo look again next time.
        println!("cargo::rerun-if-changed={include}");
        return;
    }
    let mut build = cc::Build::new();
    build.cpp(true).std("c++17").file("src/eigen.cpp").define("NDEBUG", None);
    build.flag("-isystem").flag(&include);
    if env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| flags.contains("target-cpu=native")) {
        build.flag("-march=native");
    }
    build.compile("eigen_peer");
    println!("cargo::rustc-cfg=eigen");
}
