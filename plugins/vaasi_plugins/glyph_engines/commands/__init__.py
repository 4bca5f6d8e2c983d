"""The subcommands that come with the glyph engines: `explain` and `calc`."""
