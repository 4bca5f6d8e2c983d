"""Reading JSON results, hOCR, ground truth, and users' text and TOML files."""
