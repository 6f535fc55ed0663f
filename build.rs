//! Link settings for the shared library.

use std::env;
use std::io::{self, ErrorKind};
use std::path::Path;

const MAJOR: &str = env!("CARGO_PKG_VERSION_MAJOR");

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let setting = |name: &str| env::var(name).unwrap_or_default();
    let (file, soname) = if setting("CARGO_CFG_TARGET_OS") == "macos" {
        let soname = format!("libcertheta.{MAJOR}.dylib");
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/{soname}");
        println!("cargo::rustc-cdylib-link-arg=-Wl,-headerpad_max_install_names");
        ("libcertheta.dylib", soname)
    } else {
        let soname = format!("libcertheta.so.{MAJOR}");
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}");
        // The standard library may leave a destructor on a thread that has started ours, so the code must outlive
        // a dlclose. Reloading then also finds the caches, instead of leaking them. macOS never unloads a library
        // that has thread-local variables.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
        ("libcertheta.so", soname)
    };
    // Cancelling unwinds. In a host with a second unwinder, such as Julia, the loader would mix the routines of the
    // two, so the library carries a hidden copy of its own. On macOS each symbol is bound to one library anyway.
    if setting("CARGO_CFG_TARGET_ENV") == "gnu" {
        println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
    }
    // For tests/c.rs.
    println!("cargo::rustc-env=CERTHETA_SONAME={soname}");
    println!("cargo::rustc-env=CERTHETA_TARGET={}", setting("TARGET"));
    link_beside_library(file, &soname)
}

/// A client asks the loader for the soname, and Cargo makes no file of that name.
fn link_beside_library(file: &str, soname: &str) -> io::Result<()> {
    let out = env::var_os("OUT_DIR").ok_or(ErrorKind::NotFound)?;
    let build = Path::new(&out).ancestors().find(|directory| directory.ends_with("build"));
    let link = build.ok_or(ErrorKind::NotFound)?.with_file_name(soname);
    match std::os::unix::fs::symlink(file, link) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(()),
        result => result,
    }
}
