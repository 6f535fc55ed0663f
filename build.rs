//! Link settings for the shared library.

use std::env;
use std::io::{self, ErrorKind};
use std::path::Path;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // The standard library may leave a destructor on a thread that has started ours, so the code must outlive
        // a dlclose. Reloading then also finds the caches, instead of leaking them.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");

        let soname = concat!("libcertheta.so.", env!("CARGO_PKG_VERSION_MAJOR"));
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}");
        link_beside_library(soname)?;

        // Cancelling unwinds. In a host with a second unwinder, such as Julia, the loader would mix the routines of
        // the two, so the library carries a hidden copy of its own.
        if env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|libc| libc == "gnu") {
            println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
        }
    }
    Ok(())
}

/// A client asks the loader for the soname, and Cargo makes no file of that name.
fn link_beside_library(soname: &str) -> io::Result<()> {
    let out = env::var_os("OUT_DIR").ok_or(ErrorKind::NotFound)?;
    let build = Path::new(&out).ancestors().find(|directory| directory.ends_with("build"));
    let link = build.ok_or(ErrorKind::NotFound)?.with_file_name(soname);
    match std::os::unix::fs::symlink("libcertheta.so", link) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(()),
        result => result,
    }
}
