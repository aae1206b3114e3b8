"""The solver's tree, spread over a Dask cluster."""
