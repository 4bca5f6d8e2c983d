"""Look up what a page inherits, and add to the resources of a page or a form."""

from itertools import count
from typing import Any

from pikepdf import Dictionary, Name, Object

from vaasi_plugins.writers.pdf.objects import dictionary, entry
from vaasi_plugins.writers.pdf.output import Output

MAX_TREE_DEPTH = 64  # a damaged page tree may have a cycle


def holder_of(page: Any, key: str) -> Any:
    """Return the page, or the node above it from which it inherits an entry."""
    node = page
    for _ in range(MAX_TREE_DEPTH):
        if key in node:
            return node
        if not isinstance(node := node.get("/Parent"), Dictionary):
            break
    return page


def inherited(page: Any, key: str) -> Any:
    return holder_of(page, key).get(key)


def find_resource(owner: Any, kind: str, name: Any) -> Any:
    """Return the resource of a page or a form that an operand names, or None."""
    of_kind = dictionary(holder_of(owner, "/Resources"), "/Resources", kind)
    return entry(of_kind, name) if isinstance(name, Name) else None


def add_resource(output: Output, owner: Any, kind: str, stem: str, resource: Object) -> str:
    """List a resource under a name that means nothing else, and return that name."""
    node = changed = holder_of(owner, "/Resources")
    for key in ("/Resources", kind):
        if not isinstance(node.get(key), Dictionary):
            node[key] = Dictionary()
        node = node[key]
        changed = node if node.is_indirect else changed
    names = (f"{stem}{number or ''}" for number in count())
    name = next(n for n in names if n not in node or _is(node[n], resource))
    node[name] = resource
    if changed.is_indirect:
        output.mark_changed(changed)
    return name


def _is(value: Any, indirect: Object) -> bool:
    return isinstance(value, Object) and value.objgen == indirect.objgen
