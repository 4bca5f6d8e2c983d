"""Read a PDF's objects as viewers do: any entry may be null or of the wrong type.

A name may hold any bytes, but pikepdf can list and look up only keys that are UTF-8.
"""

import re
from collections.abc import Iterable, Iterator
from copy import copy
from typing import Any

from pikepdf import Array, Dictionary, Name, Object, Stream, String

ObjectId = tuple[int, int]  # an indirect object's number and generation


def dictionary(owner: Any, *keys: str) -> Any:
    """Return the dictionary that the keys lead to, or else a new and empty one."""
    for key in keys:
        owner = owner.get(key) if isinstance(owner, Dictionary | Stream) else None
    return owner if isinstance(owner, Dictionary) else Dictionary()


def listed(owner: Any, key: str) -> list[Any]:
    """Return the items of an entry that is an array, or the entry itself as the only one."""
    value = owner.get(key)
    return list(value) if isinstance(value, Array) else [] if value is None else [value]


def dictionaries(owner: Any, key: str) -> list[Any]:
    return [each for each in listed(owner, key) if isinstance(each, Dictionary)]


def entries_of(owner: Any) -> list[tuple[Name, Any]]:
    """Return a dictionary's keys and values. Both come sorted by key, and without nulls."""
    spelt = re.sub(rb" \d+ \d+ R", b" 0", owner.unparse(resolved=True))
    keys: list[Any] = list(Object.parse(b"[%s]" % spelt[2:-2]))[::2]
    values = [value for value in owner.as_dict().values() if value is not None]
    return list(zip(keys, values, strict=True))


def entry(owner: Any, key: Name) -> Any:
    """Return the value of a key that came from the file, or None."""
    try:
        return owner.get(key)
    except UnicodeDecodeError:
        return next((value for name, value in entries_of(owner) if name == key), None)


def remove(owner: Any, *keys: str) -> None:
    for key in keys:
        if key in owner:
            del owner[key]


def without(owner: Any, *keys: str) -> Any:
    """Return a shallow copy of a dictionary, less some entries."""
    remove(rest := copy(owner), *keys)
    return rest


def clear(owner: Any) -> None:
    """Empty a dictionary, so that what refers to it holds on to nothing."""
    for key, _ in entries_of(owner):
        try:
            del owner[key]
        except UnicodeDecodeError:
            owner[key] = False


def descendants(root: Any, *keys: str) -> Iterator[Any]:
    """Yield a dictionary and all that the keys lead to from it, in order, and each once."""
    waiting, seen = [root], set()
    while waiting:
        if (node := waiting.pop()).objgen not in seen:
            if node.is_indirect:
                seen.add(node.objgen)
            waiting += reversed([each for key in keys for each in dictionaries(node, key)])
            yield node


def reachable(*roots: Any) -> Iterator[Any]:
    """Yield every dictionary and stream that the roots lead to. Each may be changed when met."""
    waiting, seen = list(roots), set()
    while waiting:
        node = waiting.pop()
        if not isinstance(node, Array | Dictionary | Stream) or node.objgen in seen:
            continue
        if node.is_indirect:
            seen.add(node.objgen)
        if isinstance(node, Array):
            waiting += list(node)
        else:
            yield node
            waiting += (node.stream_dict if isinstance(node, Stream) else node).as_dict().values()


def tree_items(root: Any, key: str) -> list[tuple[Any, Any]]:
    """Return the pairs of a name tree, whose `key` is /Names, or of a number tree (/Nums)."""
    leaves = (listed(node, key) for node in descendants(root, "/Kids"))
    pairs = (pair for items in leaves for pair in zip(items[::2], items[1::2], strict=False))
    kind = int if key == "/Nums" else String
    return [(name, value) for name, value in pairs if isinstance(name, kind) and value is not None]


def tree_of(items: Iterable[tuple[Any, Any]], key: str) -> Dictionary:
    """Return a name or number tree of one node."""
    ordered = sorted(items, key=lambda pair: pair[0] if key == "/Nums" else bytes(pair[0]))
    return Dictionary({key: Array([each for pair in ordered for each in pair])})
