"""Finding plugins and the providers that they offer."""

import hashlib
import importlib.util
import io
import os
import sys
from collections.abc import Callable, Collection, Iterable
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pluggy

from vaasi import hookspecs
from vaasi.errors import UsageError
from vaasi.host.installed import entry_points
from vaasi.host.validation import REQUIRED_MEMBERS, check_provider, describe

PROJECT = "vaasi"


class Plugin(NamedTuple):
    """A plugin that was found, and the function that imports it."""

    name: str
    distribution: str
    origin: str  # for messages: the module, and the distribution with its version
    load: Callable[[], object]


class Offer(NamedTuple):
    """One provider, with its kind (such as "writer") and the plugin that offers it."""

    kind: str
    provider: Any
    plugin: Plugin

    @property
    def identity(self) -> tuple[str, str, str]:
        return self.kind, self.provider.name, getattr(self.provider, "engine", "")


class Host:
    """The installed plugins and any extra ones. Bundled ones come first and are the defaults."""

    def __init__(self, extra: Iterable[object] = (), disabled: Collection[str] = ()) -> None:
        self.offers: list[Offer] = []
        self.problems: list[tuple[Plugin, str]] = []
        self.modules: dict[Plugin, object] = {}
        self.plugins = [*_installed_plugins(), *map(_extra_plugin, extra)]
        for name in disabled:
            if not any(name in (plugin.name, plugin.distribution) for plugin in self.plugins):
                raise not_installed("plugin", name, (plugin.name for plugin in self.plugins))
        manager = pluggy.PluginManager(PROJECT)
        manager.add_hookspecs(hookspecs)
        for plugin in self.plugins:
            if plugin.name not in disabled and plugin.distribution not in disabled:
                self._add(plugin, manager)

    @property
    def warnings(self) -> list[str]:
        return [f"plugin {plugin.origin} {problem}" for plugin, problem in self.problems]

    def providers(self, kind: str) -> list[Any]:
        """Return the providers of one kind, the default first."""
        return [offer.provider for offer in self.offers if offer.kind == kind]

    def pick(self, kind: str, name: str | None) -> Any:
        """Return the provider of that name, or the default one."""
        providers = self.providers(kind)
        for provider in providers:
            if provider.name == name or (name is None and not is_on_request(provider)):
                return provider
        raise not_installed(kind.replace("_", " "), name, [p.name for p in providers])

    def default(self, kind: str) -> Any | None:
        """Return the default provider of a stage that can be done without, if there is one."""
        return next((each for each in self.providers(kind) if not is_on_request(each)), None)

    def origin_of(self, provider: object) -> str:
        return next((o.plugin.origin for o in self.offers if o.provider is provider), PROJECT)

    def _add(self, plugin: Plugin, manager: pluggy.PluginManager) -> None:
        try:
            with redirect_stdout(io.StringIO()) as printed:
                module = plugin.load()
                offers = _offers_of(plugin, module, manager)
        except (Exception, SystemExit) as error:
            self.problems.append((plugin, f"failed to load: {describe(error)}"))
            return
        self.modules[plugin] = module
        if printed.getvalue():
            self.problems.append((plugin, f"printed while loading: {printed.getvalue().strip()}"))
        for offer in offers:
            rival = next((o for o in self.offers if o.identity == offer.identity), None)
            if rival and (offer.kind != "command" or rival.plugin is plugin):  # see commands.py
                clash = f"offers the {offer.kind} {offer.provider.name!r}, which is left out"
                self.problems.append((plugin, f"{clash}: {rival.plugin.origin} has that name"))
            else:
                self.offers.append(offer)


def is_on_request(provider: object) -> bool:
    """Tell whether a provider is used only when the user names it."""
    return bool(getattr(provider, "on_request", False))


def _offers_of(plugin: Plugin, module: object, manager: pluggy.PluginManager) -> list[Offer]:
    """Call one plugin's hooks alone, so that each offer and each fault is known to be its own."""
    if (wanted := getattr(module, "VAASI_API", 1)) > hookspecs.API_VERSION:
        raise ValueError(f"it is written for plugin API {wanted}, which needs a newer vaasi")
    try:
        manager.register(module, plugin.name)
        manager.check_pending()
        return [
            Offer(kind, check_provider(kind, each), plugin)
            for kind in REQUIRED_MEMBERS
            for providers in getattr(manager.hook, f"{PROJECT}_{kind}s")()
            for each in providers
        ]
    finally:
        if manager.is_registered(module):
            manager.unregister(module)


def _installed_plugins() -> list[Plugin]:
    plugins = [
        Plugin(e.name, e.distribution, f"{e.value} ({e.distribution} {e.version})", e.load)
        for e in entry_points(PROJECT)
    ]
    return sorted(plugins, key=lambda plugin: (plugin.distribution != PROJECT, plugin.origin))


def _extra_plugin(plugin: object) -> Plugin:
    if isinstance(plugin, str | os.PathLike):
        path = Path(plugin)
        if not path.is_file():
            raise UsageError(f"{path}: no such plugin file")
        return Plugin(path.stem, "", str(path), partial(_import_file, path))
    name = getattr(plugin, "__name__", type(plugin).__name__)
    return Plugin(name, "", name, lambda: plugin)


def _import_file(path: Path) -> object:
    name = (
        f"vaasi_plugin_{hashlib.sha256(bytes(path.resolve()) + path.read_bytes()).hexdigest()[:12]}"
    )
    if name not in sys.modules:
        spec = importlib.util.spec_from_file_location(name, path)
        if spec is None or spec.loader is None:
            raise ValueError("a plugin file's name must end in .py")
        sys.modules[name] = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(sys.modules[name])
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]


def not_installed(
    what: str, name: str | None, installed: Iterable[str], aliases: Iterable[str] = ()
) -> UsageError:
    """Return the error for a name that nothing serves, with the nearest and all that are served."""
    from difflib import get_close_matches

    if name is None:
        return UsageError(f"no {what} is installed")
    choices = list(dict.fromkeys(installed))
    near = get_close_matches(name.casefold(), [*choices, *aliases], n=1)
    suggestion = f" (did you mean {near[0]!r}?)" if near else ""
    return UsageError(f"no {what} {name!r}{suggestion}; installed: {', '.join(choices) or 'none'}")
