"""What the package raises, and warns of."""

import inspect
import warnings


class SolverError(RuntimeError):
    """The program is missing, refused the model or an option, or failed."""


class OptionError(SolverError, ValueError):
    """An option is unknown, or has a value that it cannot take."""


class SolverWarning(UserWarning):
    """A warning from the program."""


def warn(text: str, category: type[Warning] = SolverWarning) -> None:
    """Warn at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, category, stacklevel=level)
