"""Make training lines by aligning scans with an existing e-text of the same work."""
