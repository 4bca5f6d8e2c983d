"""Each paper's classifier with none of our additions: `train --set method=published`."""
