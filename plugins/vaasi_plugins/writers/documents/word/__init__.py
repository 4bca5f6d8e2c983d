"""Word documents, formatted by styles."""
