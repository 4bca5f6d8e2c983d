"""The plugin host: finding plugins, choosing their providers, and checking their answers."""
