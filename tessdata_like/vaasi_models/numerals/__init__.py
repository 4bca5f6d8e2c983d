"""The numerals model. See CARD.md."""
