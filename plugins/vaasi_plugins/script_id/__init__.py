"""The script identifier, which knows Tamil, Latin and "other"."""

from vaasi.plugin import ScriptIdentifier, hookimpl
from vaasi_plugins.script_id.identifier import NetworkIdentifier

VAASI_API = 1


@hookimpl
def vaasi_script_identifiers() -> list[ScriptIdentifier]:
    return [NetworkIdentifier()]
