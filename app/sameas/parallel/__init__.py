"""Work by partition: sharing it among threads or Dask's workers, and keeping its results out of memory."""

from sameas.parallel.pools import SERIAL, Pool, pool

__all__ = ["SERIAL", "Pool", "pool"]
