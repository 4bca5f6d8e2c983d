"""The formats that people edit: flowed text, Markdown, Word, CSV and Excel."""
