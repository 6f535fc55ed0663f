//! Compiles and runs the programs in `c-tests/`, which need a C compiler and MPC.
//!
//! They link the library that Cargo has built with these tests, or the file that `CERTHETA_LIBRARY` names.

use std::env::{self, consts};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn succeed(command: &mut Command) {
    let output = command.current_dir(ROOT).output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let text = [output.stdout, output.stderr].concat();
    assert!(output.status.success(), "{command:?}: {}\n{}", output.status, String::from_utf8_lossy(&text));
}

fn file_name() -> String {
    format!("libcertheta{}", consts::DLL_SUFFIX)
}

fn library() -> PathBuf {
    let built = || env::current_exe().unwrap().with_file_name(file_name());
    fs::canonicalize(env::var_os("CERTHETA_LIBRARY").map_or_else(built, PathBuf::from)).unwrap()
}

fn compile_and_run(name: &str) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("c-tests").join(name);
    let program = folder.join(name);
    // The folder is absent on the first run.
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    for link in [&file_name(), env!("CERTHETA_SONAME")] {
        std::os::unix::fs::symlink(library(), folder.join(link)).unwrap();
    }

    let mut build = cc::Build::new();
    build.target(env!("CERTHETA_TARGET")).host(env!("CERTHETA_TARGET")).cargo_metadata(false);
    build.std("c99").opt_level(1).debug(true).include("include");
    build.flag("-pedantic").warnings(true).extra_warnings(true).warnings_into_errors(true);
    let mut compiler = build.get_compiler().to_command();
    compiler.arg(format!("c-tests/{name}.c")).arg("-o").arg(&program).arg("-L").arg(&folder);
    if cfg!(target_os = "linux") {
        // Some programs load the library themselves.
        compiler.arg("-Wl,--as-needed");
    }
    compiler.arg(format!("-Wl,-rpath,{}", folder.display()));
    succeed(compiler.args(["-lcertheta", "-lmpc", "-lmpfr", "-lgmp", "-lm", "-ldl", "-pthread"]));
    // Cargo's search path would lead to a library of another profile.
    succeed(Command::new(program).env_remove("LD_LIBRARY_PATH"));
}

macro_rules! programs {
    ($($(#[$condition:meta])? $name:ident)*) => {
        $(
            #[test]
            $(#[$condition])?
            fn $name() {
                compile_and_run(stringify!($name));
            }
        )*

        #[test]
        fn every_program_is_listed() {
            let paths = fs::read_dir(Path::new(ROOT).join("c-tests")).unwrap().map(|entry| entry.unwrap().path());
            for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "c")) {
                assert!([$(stringify!($name)),*].contains(&path.file_stem().unwrap().to_str().unwrap()), "{path:?}");
            }
        }
    };
}

programs! {
    accuracy batches borchardt derivatives errors extremes floats forms_edges forms_identities forms_reference high_genus
    inverse layout mirrors newton progress properties radii reduce reference sharp_radii source tables version zeros
    lattices lattices_reference
    covariants
    curves_edges curves_reference curves_theorems
    integrals integrals_reference
    // These use glibc's extensions, and Linux's limits.
    #[cfg(target_os = "linux")] host
    #[cfg(target_os = "linux")] memory
    #[cfg(target_os = "linux")] reload
    #[cfg(target_os = "linux")] unwinder
}
