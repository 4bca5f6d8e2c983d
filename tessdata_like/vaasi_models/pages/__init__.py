"""The page network, which finds lines of any script, and tells what else a page holds."""
