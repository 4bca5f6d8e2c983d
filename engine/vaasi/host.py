"""Finding plugins and the providers that they offer."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import entry_points
from typing import Any

import pluggy

from vaasi import hookspecs
from vaasi.errors import PluginError, UsageError, VaasiError

PROJECT = "vaasi"
KINDS = (
    "binarizer",
    "deskewer",
    "segmenter",
    "script_identifier",
    "recognizer",
    "text_filter",
    "writer",
    "command",
)


@dataclass(frozen=True)
class Offer:
    kind: str
    provider: Any
    origin: str  # the plugin, and the distribution that it came in


class Host:
    """The installed plugins and any extra ones. Bundled ones come first and are the defaults."""

    def __init__(self, extra_plugins: Iterable[object] = ()) -> None:
        self.offers: list[Offer] = []
        self.warnings: list[str] = []
        self._manager = pluggy.PluginManager(PROJECT)
        self._manager.add_hookspecs(hookspecs)
        installed = [(entry, entry.dist) for entry in entry_points(group=PROJECT)]
        labels = {dist: f"{dist.name} {dist.version}" for dist in {d for _, d in installed} if dist}
        origins = [(f"{entry.value} ({dist and labels[dist]})", entry) for entry, dist in installed]
        for origin, entry in sorted(origins, key=lambda o: (f"({PROJECT} " not in o[0], o[0])):
            with self._loading(origin):
                self._add(entry.load(), origin)
        for plugin in extra_plugins:
            origin = getattr(plugin, "__name__", type(plugin).__name__)
            with self._loading(origin):
                self._add(plugin, origin)

    def providers(self, kind: str) -> list[Any]:
        return [offer.provider for offer in self.offers if offer.kind == kind]

    def pick(self, kind: str, name: str | None) -> Any:
        """Return the provider of that name, or the default one."""
        providers = self.providers(kind)
        for provider in providers:
            if name in (None, provider.name):
                return provider
        raise not_installed(kind.replace("_", " "), name, [p.name for p in providers])

    @contextmanager
    def _loading(self, origin: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.warnings.append(f"plugin {origin} failed to load: {_describe(error)}")

    def _add(self, plugin: object, origin: str) -> None:
        others = self._manager.get_plugins()
        self._manager.register(plugin, f"{len(others)}: {origin}")
        offers = []
        for kind in KINDS:
            hook = self._manager.subset_hook_caller(f"{PROJECT}_{kind}s", others)
            offers += [Offer(kind, provider, origin) for offered in hook() for provider in offered]
        holders = {_identity(offer): offer.origin for offer in self.offers}
        for offer in offers:
            if holder := holders.get(_identity(offer)):
                clash = f"{offer.kind} {offer.provider.name!r} of plugin {origin}"
                self.warnings.append(f"{clash} is left out: {holder} has one of that name")
            else:
                self.offers.append(offer)


def _identity(offer: Offer) -> tuple[str, str, str]:
    return offer.kind, offer.provider.name, getattr(offer.provider, "engine", "")


def _describe(error: Exception) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())


def not_installed(what: str, name: str | None, installed: Iterable[str]) -> UsageError:
    choices = ", ".join(dict.fromkeys(installed)) or "none"
    return UsageError(f"no {what} {name or 'at all'!r}; installed: {choices}")


@contextmanager
def blame(kind: str, provider: hookspecs.Provider) -> Iterator[None]:
    """Turn a provider's stray exception into an error that names the provider."""
    try:
        yield
    except Exception as error:
        # A full disk or a closed pipe is no fault of the writer's.
        if isinstance(error, VaasiError) or (kind == "writer" and isinstance(error, OSError)):
            raise
        raise PluginError(f"{kind} {provider.name!r} failed: {_describe(error)}") from error
