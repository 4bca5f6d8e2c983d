"""Reading one page: building the stages, running them, routing by script, and debug images."""
