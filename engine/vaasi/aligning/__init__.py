"""Finding the lines of scans in an existing e-text of the same work."""
