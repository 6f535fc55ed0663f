"""The examples in the docstrings and in the manual."""

import inspect
import re
from pathlib import Path

import flint
import mpmath
import numpy as np
import pytest
import transcripts
from checks import TAU, Z

import certheta as ct

ROOT = Path(__file__).resolve().parents[3]
PAGES = [
    page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if "```pycon" in page.read_text()
]
PUBLIC = {"certheta": ct} | {name: getattr(ct, name) for name in ct.__all__}
for owner in (ct.Ball, ct.Prepared, ct.Lattice, ct.Curve):
    members = {
        name: x for name, x in vars(owner).items() if name[0] != "_" and not inspect.ismemberdescriptor(x)
    }
    PUBLIC |= {f"{owner.__name__}.{name}": member for name, member in members.items()}


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_has_an_example_that_holds(name):
    failed, attempted = transcripts.run(PUBLIC[name].__doc__, name, {"ct": ct})
    assert attempted and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_pages_show_what_happens(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"^```pycon\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    failed, attempted = transcripts.run("\n".join(blocks), page.name, {})
    assert attempted and not failed


def test_the_package_is_typed_and_hides_its_parts():
    assert (Path(ct.__file__).parent / "py.typed").exists()
    assert {name for name in vars(ct) if name[0] != "_"} == set(ct.__all__)


def rows_for(system):
    section = (ROOT / "docs/other-systems.md").read_text().split(f"\n## {system}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `(.*?)` \| `(.*?)` \|", section, re.MULTILINE)
    assert len(rows) == section.count("\n| ") - 1
    return rows


def assert_same_numbers(theirs, ours, names):
    theirs, ours = eval(theirs, names), np.ravel(eval(ours, names | {"ct": ct}))
    theirs = theirs.entries() if isinstance(theirs, flint.acb_mat) else np.ravel(theirs)
    assert all(abs(x - y) < 1e-50 * (1 + abs(y)) for x, y in zip(theirs, ours, strict=True))


@pytest.mark.parametrize("theirs, ours", rows_for("mpmath"))
def test_the_rows_for_mpmath(theirs, ours):
    mpmath.mp.prec = 200
    point = {"z": mpmath.mpc(0.3, 0.2), "q": mpmath.mpc(-0.2, 0.4), "tau": mpmath.mpc(0.7, 0.6)}
    for n in (1, 2, 3, 4):
        assert_same_numbers(theirs, ours, vars(mpmath) | point | {"n": n})


@pytest.mark.parametrize("theirs, ours", rows_for("FLINT"))
def test_the_rows_for_flint(theirs, ours):
    flint.ctx.prec = 200
    matrices = {"T": flint.acb_mat(TAU), "Z": flint.acb_mat([[x] for x in Z])}
    assert_same_numbers(theirs, ours, matrices | {"z": flint.acb(0.3, 0.2), "tau": flint.acb(2.7, 0.6)})


def test_the_python_page_lists_every_function_and_keyword():
    page = (ROOT / "docs/python.md").read_text()
    for name in {*ct.__all__, *ct.Options.__optional_keys__} - {"Options"}:
        assert re.search(rf"[`.]{name.replace('extended_', '')}\b", page), name
