"""The subcommands that come with the glyph engines."""
