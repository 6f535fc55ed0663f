//! The committed header is what cbindgen makes of `src/ffi`.

use std::path::Path;

#[test]
fn the_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let bindings =
        cbindgen::Builder::new().with_config(config).with_src(root.join("src/ffi/mod.rs")).generate();
    let mut text = Vec::new();
    bindings.unwrap().write(&mut text);
    let path = root.join("include/certheta.h");
    if std::env::var_os("CERTHETA_WRITE_HEADER").is_some() {
        std::fs::write(&path, &text).unwrap();
    }
    assert!(
        std::fs::read(&path).unwrap() == text,
        "include/certheta.h is stale: run scripts/generate/header"
    );
}
