"""The text that a PDF holds already: judging it, and taking it away."""
