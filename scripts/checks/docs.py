#!/usr/bin/env python3
"""Run the snippets of the given pages in a new folder each, with the prefix of an installation in $P.

A fenced block whose first line is a comment that holds only a file name is written to that file. In a `console` block,
the lines after "$ " are run by the shell; in a `gp` block, the lines after "? " are fed to gp. The other lines of both
must be their output. A `julia` block must run without an error.
"""

from __future__ import annotations

import difflib
import re
import subprocess
import sys
import tempfile
from pathlib import Path

INTERPRETERS = {"console": ("$ ", ["bash", "-e"]), "gp": ("? ", ["gp", "-qf", "-D", "linewrap=0"])}


def check_block(language: str, body: str, folder: Path) -> bool | None:
    """Whether the block does what it shows, or None if there is nothing to run."""
    if name := re.match(r"(?://|#) ([\w-]+\.\w+)\n", body):
        (folder / name[1]).write_text(body)
        return None
    if language == "julia":
        return (
            subprocess.run(["julia", "--startup-file=no", "-e", body], cwd=folder, check=False).returncode
            == 0
        )
    if language not in INTERPRETERS:
        return None
    prompt, command = INTERPRETERS[language]
    lines = body.splitlines(keepends=True)
    script = "".join(line.removeprefix(prompt) for line in lines if line.startswith(prompt))
    expected = [line for line in lines if not line.startswith(prompt)]
    run = subprocess.run(command, input=script, cwd=folder, text=True, capture_output=True, check=False)
    # gp goes on after an error, and reports it on stderr.
    output = (run.stdout + (run.stderr if language == "gp" or run.returncode else "")).splitlines(
        keepends=True
    )
    sys.stdout.writelines(difflib.unified_diff(expected, output, "the page", "the run"))
    return run.returncode == 0 and output == expected


def main() -> int:
    results = []
    for page in sys.argv[1:]:
        blocks = re.findall(r"^```(\w*)\n(.*?)^```", Path(page).read_text(), re.MULTILINE | re.DOTALL)
        with tempfile.TemporaryDirectory() as folder:
            results += [check_block(language, body, Path(folder)) for language, body in blocks]
    print(f"snippets: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if True in results and False not in results else 1


if __name__ == "__main__":
    sys.exit(main())
