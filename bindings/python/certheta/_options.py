"""The keywords that every function takes."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from ._errors import ArgumentError
from ._numbers import integer

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    from typing import Optional as Unpack  # noqa: F401  (it only stands in annotations)

Step = tuple[Any, ...]
Rounding = Literal["nearest", "zero", "up", "down", "away"]

# In the order of their values in the header, and in MPFR.
METHODS = ("auto", "series", "duplication", "newton")
ACCURACIES = ("default", "relative")
_ROUNDINGS = ("nearest", "zero", "up", "down", "away")
_LONG = 2**63 - 1


class Options(TypedDict, total=False):
    """The keywords that every function takes besides `bits`. None stands for the default.

    method          "auto", "series", "duplication" or "newton".
    accuracy        "relative" makes each radius small against its own value, and not only against the largest.
    absolute        N asks for radii of at most 2**-N.
    rounding        Correct rounding: "nearest", "zero", "up", "down" or "away", or a pair for the two parts.
    budget          How many more bits may be spent to tell a value from 0, or from a rounding boundary.
    z_rad, tau_rad  Radii for the inputs of a function of z and tau. The result holds it on the whole of their balls.
    squares         True gives the squares of theta values.
    threads         The most threads for the call. The default is one for each processor.
    memory          The most bytes for the call. The default is the physical memory.
    exponent_range  (emin, emax) narrows the range of the results to sizes from 2**(emin - 1) to 2**emax.
    progress        A function of the fraction done, or a tqdm bar. An exception in it cancels the call.

    >>> options = ct.Options(method="duplication", squares=True)
    >>> ct.theta(0, 1j, 0, **options)
    (1.1803405990160962 +/- 2.7e-17)
    """

    method: Literal["auto", "series", "duplication", "newton"] | None
    accuracy: Literal["default", "relative"] | None
    absolute: int | None
    rounding: Rounding | tuple[Rounding, Rounding] | None
    budget: int | None
    z_rad: Any
    tau_rad: Any
    squares: bool | None
    threads: int | None
    memory: int | None
    exponent_range: tuple[int, int] | None
    progress: Any


def choice(name: str, value: Any, choices: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise ArgumentError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return choices.index(value)


def pair(name: str, value: Any) -> tuple[Any, Any]:
    try:
        first, second = value
    except (TypeError, ValueError):
        raise ArgumentError(f"{name} must be a pair") from None
    return first, second


def flag(name: str, value: Any) -> int:
    if not isinstance(value, str) and not hasattr(value, "__len__") and value in (0, 1):
        return int(value)
    raise TypeError(f"{name} must be True or False, not {value!r}")


_SETTERS: dict[str, tuple[str, Callable[[str, Any], int]]] = {
    "method": ("certheta_options_set_method", lambda name, value: choice(name, value, METHODS)),
    "accuracy": ("certheta_options_set_accuracy", lambda name, value: choice(name, value, ACCURACIES)),
    "absolute": ("certheta_options_set_absolute", lambda name, value: integer(name, value, -_LONG, _LONG)),
    "budget": ("certheta_options_set_budget", lambda name, value: integer(name, value, 0, _LONG)),
    "squares": ("certheta_options_set_squares", flag),
    "threads": ("certheta_options_set_threads", lambda name, value: integer(name, value, 0)),
    "memory": ("certheta_options_set_memory", lambda name, value: integer(name, value, 0, _LONG)),
}


def plain_steps(options: Options) -> list[Step]:
    """Checks the keywords, and lists the steps for those that need nothing else of the call."""
    steps = []
    for name, value in options.items():
        if name not in Options.__optional_keys__:
            raise TypeError(
                f"unexpected keyword argument {name!r}; help(certheta.Options) lists the keywords"
            )
        if name in _SETTERS and value is not None:
            setter, convert = _SETTERS[name]
            steps.append((setter, convert(name, value)))
    if sum(options.get(name) is not None for name in ("accuracy", "absolute", "rounding")) > 1:
        raise ArgumentError("give only one of accuracy, absolute and rounding")
    return steps


def rounding_mode(value: Any) -> int:
    real, imag = (value, value) if isinstance(value, str) else pair("rounding", value)
    return choice("rounding", real, _ROUNDINGS) | choice("rounding", imag, _ROUNDINGS) << 4


def narrowed_range(value: Any, widest: tuple[int, int]) -> tuple[int, int]:
    least, most = pair("exponent_range", value)
    least, most = integer("exponent_range[0]", least, -_LONG, 1), integer("exponent_range[1]", most, 1, _LONG)
    return max(least, widest[0]), min(most, widest[1])


def progress_function(progress: Any) -> Callable[[float], object] | None:
    if progress is None or callable(progress):
        return progress  # type: ignore[no-any-return]
    if not all(hasattr(progress, name) for name in ("update", "n", "total")):
        raise TypeError(f"progress must be a function or a tqdm bar, not {type(progress).__name__}")
    if not progress.total:
        progress.total = 100

    def advance(fraction: float) -> None:
        done = fraction * progress.total
        progress.update((int(done) if progress.total >= 100 else done) - progress.n)

    return advance
