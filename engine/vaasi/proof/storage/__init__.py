"""What a project stores: its files, each page's state, and the steps to undo."""
