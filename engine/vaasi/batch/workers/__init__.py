"""Where pages are read: worker processes on this machine, or a Dask cluster."""
