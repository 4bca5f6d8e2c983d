"""Telling the user which extra a feature needs."""

from importlib.util import find_spec

from vaasi.errors import UsageError


def require_extra(extra: str, *modules: str) -> None:
    if missing := [name for name in modules if find_spec(name) is None]:
        raise UsageError(
            f"this needs the {extra} extra ({', '.join(missing)} not found); "
            f"in vaasi's source folder, run: pip install '.[{extra}]'"
        )
