"""The roman model. See CARD.md."""
