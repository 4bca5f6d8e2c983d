"""The scripts model. See CARD.md."""
