#!/usr/bin/env python3
"""Check the bindings against include/certheta.h.

Each binding must use every exported function, but for the exceptions below. The Julia package must also document
and test what it exports, and agree with the header in every enum. So must the Python package, whose own tests check its
docstrings.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
JULIA = ROOT / "bindings/julia"
PYTHON = ROOT / "bindings/python"

# For each binding, the functions that it leaves out, and why.
EXCEPTIONS = {
    "C++": {r"certheta_floats_\w+": "it has MPC"},
    "GP": {
        r"certheta_floats_\w+": "its arrays are on PARI's stack",
        r"certheta_\w+_d": "GP has no doubles",
        "certheta_options_set_exponent_range": "PARI's range cannot be changed",
    },
    "Julia": {"certheta_options_set_exponent_range": "its copies keep to MPFR's default range"},
    "Python": {
        r"certheta_(all|one|batch|prepared_batch|jet|jacobi)(_d)?": "it calls certheta_evaluate, of which they are cases"
    },
}


def c_code(*paths: Path) -> str:
    """The sources without their comments and strings."""
    text = "\n".join(path.read_text() for path in paths)
    return re.sub(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', " ", text, flags=re.DOTALL)


class Header:
    def __init__(self) -> None:
        code = c_code(ROOT / "include/certheta.h")
        self.functions = re.findall(r"^[\w ]+[ *](certheta_\w+)\(", code, re.MULTILINE)
        self.enums = {
            name: {constant: int(value) for constant, value in re.findall(r"(\w+) = (\d+)", body)}
            for body, name in re.findall(r"typedef enum \{([^}]*)\} (\w+);", code)
        }
        self.all = re.findall(r"#define CERTHETA_ALL (\S+)", code)[0]
        self.version = ".".join(re.findall(r"#define CERTHETA_VERSION_\w+ (\d+)", code))


def coverage(header: Header, binding: str, used: set[str]) -> Iterator[str]:
    missing = set(header.functions) - used
    for pattern, reason in EXCEPTIONS[binding].items():
        excused = {name for name in missing if re.fullmatch(pattern, name)}
        if not excused:
            yield f"{binding}: the exception for {pattern} ({reason}) is no longer needed"
        missing -= excused
    yield from (f"{binding}: {name} is not bound" for name in sorted(missing))


def check_cpp(header: Header) -> Iterator[str]:
    yield from coverage(header, "C++", set(re.findall(r"\w+", c_code(*ROOT.glob("include/certheta/*.hpp")))))


def check_gp(header: Header) -> Iterator[str]:
    used = set(re.findall(r"\w+", c_code(*ROOT.glob("bindings/gp/*.c"))))
    yield from coverage(header, "GP", used)
    for name, constants in header.enums.items():
        if name != "certheta_status":
            yield from (f"GP: {constant} is not bound" for constant in constants if constant not in used)


def check_julia(header: Header) -> Iterator[str]:
    source = "\n".join(path.read_text() for path in JULIA.glob("src/*.jl"))
    unwrapped = re.sub(r",\n +", ", ", source)
    yield from coverage(header, "Julia", set(re.findall(r"libcertheta\.(\w+)\(", source)))
    for name, constants in header.enums.items():
        ordered = sorted(constants, key=constants.__getitem__)
        symbols = ", ".join(":" + re.sub(r"^CERTHETA_([A-Z]+_)?", "", x).lower() for x in ordered)
        if sorted(constants.values()) != list(range(len(constants))):
            yield f"Julia: the values of {name} are not consecutive"
        if (line := f"const {name.upper()} = ({symbols})\n") not in unwrapped:
            yield f"Julia: this line is missing: {line}"
    if f"const CERTHETA_ALL = {header.all}\n" not in source:
        yield f"Julia: CERTHETA_ALL is not {header.all}"
    if f'\nversion = "{header.version}"' not in (JULIA / "Project.toml").read_text():
        yield f"Julia: the version in Project.toml is not {header.version}"
    tests = "\n".join(path.read_text() for path in JULIA.glob("test/*.jl"))
    for name in ", ".join(re.findall(r"^export (.*)", source, re.MULTILINE)).split(", "):
        if not re.search(rf'^"""\n(function|struct|mutable struct) {name}\b', source, re.MULTILINE):
            yield f"Julia: {name} has no docstring"
        if not re.search(rf"\b{name}\b", tests):
            yield f"Julia: {name} has no test"


def check_python(header: Header) -> Iterator[str]:
    source = "\n".join(path.read_text() for path in PYTHON.glob("certheta/*.py"))
    # The formatter gives each word of a long tuple its own line.
    source = re.sub(r'\(\n((?:    "\w+",\n)+)\)', lambda words: f"({' '.join(words[1].split())[:-1]})", source)
    native = c_code(*PYTHON.glob("native/*.c"))
    # A function in the table of steps counts only if Python names it.
    steps = set(re.findall(r"X\((certheta_\w+),", native))
    named = set(re.findall(r'"(certheta_\w+)"', source))
    yield from coverage(header, "Python", set(re.findall(r"(\w+)\(", native)) - steps | steps & named)
    yield from (f"Python: {name} is not in the table of steps" for name in sorted(named - steps))
    for name, constants in header.enums.items():
        words = {value: re.sub(r"^CERTHETA_([A-Z]+_)?", "", x).lower() for x, value in constants.items()}
        if name == "certheta_status":
            lines = [f"{k}: {word.title()}Error," for k, word in words.items() if word not in ("ok", "cancelled")]
        else:
            lines = [" = (" + ", ".join(f'"{words.get(k)}"' for k in range(len(words))) + ")\n"]
        yield from (f"Python: {name} needs this text: {line}" for line in lines if line not in source)
    if f"\nALL = {header.all}\n" not in source:
        yield f"Python: ALL is not {header.all}"


def main() -> int:
    header = Header()
    checks = (check_cpp, check_gp, check_julia, check_python)
    faults = [fault for check in checks for fault in check(header)]
    print(
        "\n".join(faults) or f"The bindings agree with the {len(header.functions)} functions of the header."
    )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
