"""From fonts and labelled images to a model."""
