"""The proofreader's HTTP server, its routes and the page's own files."""
