"""The tamil model. See CARD.md."""
