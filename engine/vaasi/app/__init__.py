"""The application: drop scans, see them read, and download documents, all in the browser."""
