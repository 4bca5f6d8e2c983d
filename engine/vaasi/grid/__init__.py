"""Find the rows, columns and cells of a table from the places of its words and rules."""
