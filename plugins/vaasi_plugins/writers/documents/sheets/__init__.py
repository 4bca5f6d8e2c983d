"""The formats of tables alone: CSV and Excel."""
