"""The error for a feature whose optional dependencies are not installed."""

from importlib.util import find_spec

from vaasi.errors import UsageError


def require_extra(extra: str, *modules: str, feature: str = "this") -> None:
    """Raise a `UsageError` that names the extra to install, if any of `modules` is missing."""
    if missing := [name for name in modules if find_spec(name) is None]:
        raise UsageError(
            f"{feature} needs the {extra} extra ({', '.join(missing)} not found); "
            f"in vaasi's source folder, run: pip install '.[{extra}]'"
        )
