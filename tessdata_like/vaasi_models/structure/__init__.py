"""The structure network, which finds a page's reading order, paragraphs and tables."""
