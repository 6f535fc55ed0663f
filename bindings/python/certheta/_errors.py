"""One exception for each status of the library. `AccuracyError` carries a result, so it is in `_call`."""


class Error(Exception):
    """The base of the package's exceptions. Each of them is also one of Python's usual ones.

    >>> issubclass(ct.DomainError, ct.Error) and issubclass(ct.DomainError, ValueError)
    True
    """


class ArgumentError(Error, ValueError):
    """An argument has a wrong shape or value, or is not finite.

    >>> ct.theta(float("nan"), 1j)
    Traceback (most recent call last):
    certheta.ArgumentError: z holds NaN or an infinity
    """


class DomainError(Error, ValueError):
    """The function is not defined there: tau is outside the Siegel half space, or z is a pole.

    >>> ct.theta(0, -1j)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    certheta.DomainError: ... not positive definite...
    """


class RangeError(Error, OverflowError):
    """A value is too large for its kind of number. `log_theta`, `theta_scaled` and `bits=` go further.

    >>> ct.theta(100j, 1j)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    certheta.RangeError: ...
    """


class LimitError(Error, MemoryError, ValueError):
    """The request is past a limit of genus, precision, size or memory.

    >>> ct.theta(0, 1j, bits=10**7, memory=10**7)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    certheta.LimitError: ...memory...
    """


class UnsupportedError(Error, NotImplementedError, ValueError):
    """The chosen `method` cannot serve this input.

    >>> ct.theta_jet(0, 1j, 1, method="newton")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    certheta.UnsupportedError: ...
    """


class InternalError(Error, RuntimeError):
    """A fault in the library, which is worth a report.

    >>> issubclass(ct.InternalError, RuntimeError)
    True
    """
