"""Reads lcov's format, prints the coverage of each folder of src/, and writes what is missed to the file named."""

import sys
from collections import defaultdict
from pathlib import Path


def product_lines(path: Path) -> list[str]:
    """The lines of a file up to its tests."""
    if path.stem in ("tests", "testing"):
        return []
    return path.read_text().split("#[cfg(test)]\nmod tests {")[0].splitlines()


def main() -> None:
    totals: dict[str, list[int]] = defaultdict(lambda: [0, 0, 0, 0])
    missed = []
    for record in sys.stdin.read().split("SF:")[1:]:
        name, *rows = record.splitlines()
        path = Path(name).relative_to(Path.cwd())
        source = product_lines(path)
        # Each copy of a generic function lists its branches again. A branch is reached if one copy takes it.
        reached: dict[tuple[int, int, str], bool] = defaultdict(bool)
        for row in rows:
            kind, _, rest = row.partition(":")
            if kind in ("DA", "BRDA"):
                line, *branch, count = rest.split(",")
                reached[int(line), int(kind == "BRDA"), ",".join(branch)] |= count not in ("0", "-")
        for (number, is_branch, _), is_reached in sorted(reached.items()):
            if number > len(source):
                continue
            for folder in (path.parts[1], "all"):
                totals[folder][2 * is_branch] += is_reached
                totals[folder][2 * is_branch + 1] += 1
            if not is_reached:
                missed.append(f"{path}:{number}: {'branch' if is_branch else 'line'}: {source[number - 1].strip()}\n")
    Path(sys.argv[1]).write_text("".join(missed))
    for folder, (lines, all_lines, branches, all_branches) in sorted(totals.items()):
        print(f"{folder:12} {lines:5} of {all_lines:5} lines, {branches:4} of {all_branches:4} branches")


if __name__ == "__main__":
    main()
