"""Finding lines, marks, pictures and rules in the page network's maps."""
