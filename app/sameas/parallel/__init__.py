"""Sharing work among Dask's workers."""

from sameas.parallel.pools import SERIAL, Pool, pool

__all__ = ["SERIAL", "Pool", "pool"]
