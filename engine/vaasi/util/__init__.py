"""Small helpers that know nothing of OCR."""
