"""Training pages for the structure network: real words set as boxes, with nothing drawn.

Lengths are in x-heights of the page's body type.
"""
