"""The errors that vaasi raises on purpose. Each is one line meant for the user."""


class VaasiError(Exception):
    """Base of all the others."""

    exit_status = 1


class InputError(VaasiError):
    """An input cannot be read as an image."""


class ModelError(VaasiError):
    """A model file is missing, damaged or of a newer format."""


class PluginError(VaasiError):
    """A plugin's provider raised an exception."""


class UsageError(VaasiError):
    """An option has a value that nothing installed can serve."""

    exit_status = 2
