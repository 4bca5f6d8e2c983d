"""The names of the subcommands. A plugin's command whose name is taken becomes PLUGIN:NAME."""

from typing import NamedTuple

from vaasi.host.registry import PROJECT, Host, Offer

# Each command's function, which is in the module of that name in `vaasi.cli`.
BUILT_IN = {
    "app": "application",
    "read": "read",
    "convert": "convert",
    "eval": "evaluate",
    "plugins": "plugins",
    "new-plugin": "new_plugin",
    "train": "train",
    "proof": "proof",
    "export": "export",
    "align": "align",
    "adapt": "adapt",
}


class OfferedCommand(NamedTuple):
    """A plugin's command, under the name by which it is run."""

    name: str
    offer: Offer
    problem: str  # empty unless another command has its own name


def offered_commands(host: Host) -> list[OfferedCommand]:
    owners = dict.fromkeys(BUILT_IN, PROJECT)
    commands = []
    for offer in (offer for offer in host.offers if offer.kind == "command"):
        own = name = offer.provider.name
        problem = ""
        if own in owners:
            name = f"{offer.plugin.name}:{own}"
            problem = (
                f"offers the command {own!r}, but {owners[own]} has that name; "
                f"run it as `vaasi {name}`"
            )
        owners.setdefault(own, offer.plugin.origin)
        commands.append(OfferedCommand(name, offer, problem))
    return commands


def name_clashes(host: Host, name: str | None = None) -> list[str]:
    """Return a warning for each command that was renamed, or only for those called `name`."""
    return [
        f"plugin {offer.plugin.origin} {problem}"
        for _, offer, problem in offered_commands(host)
        if problem and name in (None, offer.provider.name)
    ]
