"""Where kernels run: on threads, or on the workers of a Dask scheduler."""
