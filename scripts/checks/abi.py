#!/usr/bin/env python3
"""Check that the header and the library still offer every line of include/abi.txt.

Additions pass. `--update` records them, and accepts a removal or a change only under a new soname.
"""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BASELINE = ROOT / "include/abi.txt"

# Edits of the header, and whether old clients survive them. The check proves itself on these whenever it runs.
TRIALS = [
    ("CERTHETA_ERR_LIMIT = 4", "CERTHETA_ERR_LIMIT = 9", False),
    ("#define CERTHETA_ALL -1", "#define CERTHETA_ALL -2", False),
    ("long characteristic", "int characteristic", False),
    ("mpfr_ptr rad,", "", False),
    ("int certheta_jet(", "int certheta_jets(", False),
    ("int certheta_all(", "long certheta_all(", False),
    ("(double fraction", "(float fraction", False),
    ("long characteristic", "long index", True),
    ("CERTHETA_OK = 0,", "CERTHETA_OK = 0, CERTHETA_ERR_NEW = 99,", True),
    ("int certheta_jet(", "int certheta_new(void);\nint certheta_jet(", True),
]


def without_names(declaration: str) -> str:
    """The declaration on one line, with only the types of its parameters."""
    declaration = " ".join(declaration.split())
    return re.sub(r"(?<=\w) \w+(?=[,)])|(?<=[ *]\*)\w+(?=[,)])", "", declaration)


def header_facts(header: str) -> set[str]:
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", header, flags=re.DOTALL)
    constants = re.findall(r"(CERTHETA_\w+) = (-?\d+)", code) + re.findall(r"#define (CERTHETA_\w+) +(\S+)", code)
    facts = {f"constant {name} {value}" for name, value in constants if not re.search("MINOR|PATCH", name)}
    code = re.sub(r'^#.*|extern "C" \{', "", code, flags=re.MULTILINE)
    code = re.sub(r"enum \{[^}]*\}", "enum", code)
    return facts | {f"declaration {without_names(text)}" for text in code.split(";")[:-1]}


def library_facts(library: str) -> set[str]:
    symbols = subprocess.check_output(["nm", "-D", "--defined-only", "--format=just-symbols", library], text=True)
    sonames = re.findall(r"SONAME.*\[(.*)\]", subprocess.check_output(["readelf", "-d", library], text=True))
    return {f"symbol {name}" for name in symbols.split()} | {f"soname {name}" for name in sonames}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="the path of libcertheta.so")
    parser.add_argument("--update", action="store_true")
    arguments = parser.parse_args()

    header = (ROOT / "include/certheta.h").read_text()
    for old, new, is_compatible in TRIALS:
        if old not in header or (header_facts(header) <= header_facts(header.replace(old, new))) != is_compatible:
            print(f"The check misjudges the change of {old!r} to {new!r}.")
            return 1

    facts = header_facts(header) | library_facts(arguments.library)
    baseline = set(BASELINE.read_text().splitlines())
    lost = sorted(baseline - facts)
    if lost and not (arguments.update and any(line.startswith("soname") for line in lost)):
        print("Old clients would break. Restore these, or raise the major version and pass --update:")
        print(*lost, sep="\n")
        return 1
    if arguments.update:
        BASELINE.write_text("".join(f"{line}\n" for line in sorted(facts)))
    else:
        print(f"The ABI keeps all {len(baseline)} lines of its baseline, and adds {len(facts - baseline)}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
