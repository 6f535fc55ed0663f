#!/usr/bin/env python3
"""Drops one term of an error bound at a time, and requires a test in tests/bounds to fail, or else the unit test that it names.

Usage: scripts/audits/mutate.py [NAME...], for all the mutants or those whose names contain a NAME.

A copy of the tree under target/ gets a switch at every term, so that one build serves all the mutants. The one
in the blocks of digits needs a processor with AVX2.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from mutants import SUITES, Mutant

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
COPY = TARGET / "mutants"
MUTANTS = [mutant for suite in SUITES.values() for mutant in suite]
SWITCH = """
fn is_dropped(name: &str) -> bool {
    static MUTANT: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    MUTANT.get_or_init(|| std::env::var("MUTANT").unwrap_or_default()) == name
}
"""


def span(mutant: Mutant, source: str) -> tuple[int, int]:
    """Where the term stands in the source, whatever the line breaks."""
    symbols = [symbol for symbol in mutant.site if not symbol.isspace()]
    pattern = r"\s*".join({"«": "(", "»": ")"}.get(symbol, re.escape(symbol)) for symbol in symbols)
    matches = list(re.finditer(pattern, source))
    if len(matches) != 1:
        sys.exit(f"{mutant.name}: src/{mutant.file} has {len(matches)} matches of {mutant.site}")
    return matches[0].span(1)


def with_switches(source: str, mutants: list[Mutant]) -> str:
    for (start, end), mutant in sorted(((span(m, source), m) for m in mutants), reverse=True):
        switch = f'if crate::is_dropped("{mutant.name}") {{ {mutant.rest} }} else {{ {source[start:end]} }}'
        source = f"{source[:start]} ({switch}) {source[end:]}"
    return source


def copy_tree() -> None:
    """Leaves unchanged files alone, so that Cargo rebuilds little."""
    paths = [path for folder in ("src", "tests", "benches") for path in (ROOT / folder).rglob("*.rs")]
    paths += [ROOT / name for name in ("Cargo.toml", "Cargo.lock")]
    files = {str(path.relative_to(ROOT)): path.read_text("utf-8") for path in paths}
    for file in {mutant.file for mutant in MUTANTS}:
        files[f"src/{file}"] = with_switches(files[f"src/{file}"], [m for m in MUTANTS if m.file == file])
    files["src/lib.rs"] = "#![allow(unused_parens)]\n" + files["src/lib.rs"] + SWITCH
    # The dependencies are shared with the real build, whose shared library must not be overwritten.
    files["Cargo.toml"] = files["Cargo.toml"].replace('"cdylib", ', "")
    files["Cargo.toml"] += "[profile.dev.package.certheta]\nopt-level = 0\ndebug = false\n"
    for path in list(COPY.rglob("*.rs")):
        if str(path.relative_to(COPY)) not in files:
            path.unlink()
    for name, text in files.items():
        path = COPY / name
        if not path.exists() or path.read_text("utf-8") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")


def build(target: str) -> str:
    command = ["cargo", "test", target, "--no-run", "--message-format=json-render-diagnostics"]
    result = subprocess.run([*command, f"--target-dir={TARGET}"], cwd=COPY, stdout=subprocess.PIPE, check=True)
    programs = (json.loads(line).get("executable") for line in result.stdout.splitlines())
    return str(next(filter(None, programs)))


def failures(program: str, suite: str, mutant: str) -> list[str]:
    """The tests that see an error above its bound. Any other failure does not count."""
    environment = {**os.environ, "MUTANT": mutant, "RUST_BACKTRACE": "0"}
    result = subprocess.run([program, suite], env=environment, capture_output=True, text=True, check=False)
    if not mutant and result.returncode != 0:
        sys.exit(f"the tests fail without a mutant:\n{result.stdout}")
    return re.findall(r"thread '(\S+)'.*\nthe error \S+ is above its bound", result.stdout)


def unit_failures(program: str, test: str, mutant: str) -> list[str]:
    """The unit tests of this name that fail with the mutant. They must pass without it."""
    subprocess.run([program, test], stdout=subprocess.DEVNULL, check=True)
    environment = {**os.environ, "MUTANT": mutant}
    result = subprocess.run([program, test], env=environment, capture_output=True, text=True, check=False)
    return re.findall(r"test (\S+) \.\.\. FAILED", result.stdout)


def main() -> None:
    words = sys.argv[1:] or [""]
    chosen = {m.name: suite for suite in SUITES for m in SUITES[suite] if any(word in m.name for word in words)}
    if not chosen:
        sys.exit("no mutant has such a name")
    copy_tree()
    direct = {m.name: m.test for m in MUTANTS if m.test and m.name in chosen}
    program, units = build("--test=bounds"), build("--lib") if direct else ""
    failures(program, "", "")
    survivors = 0
    for name, suite in chosen.items():
        tests = unit_failures(units, direct[name], name) if name in direct else failures(program, f"{suite}::", name)
        survivors += not tests
        verdict = f"caught by {len(tests)}, such as {min(tests)}" if tests else "SURVIVES"
        print(f"{name:32} {verdict}", flush=True)
    print(f"{len(chosen) - survivors} of {len(chosen)} mutants were caught")
    sys.exit(1 if survivors else 0)


if __name__ == "__main__":
    main()
