"""Cutting lines from their page, each with only its own ink."""
