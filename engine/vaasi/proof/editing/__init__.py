"""Changes to a page under proofreading, and the reading of its scan that some need."""
