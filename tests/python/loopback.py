from contextlib import contextmanager
from tempfile import TemporaryDirectory

from distributed import Client, LocalCluster


@contextmanager
def loopback_client(workers):
    """Of a cluster of processes. Dask listens on every interface unless it is given all of these."""
    with (
        TemporaryDirectory() as folder,
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            dashboard=False,
            local_directory=folder,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client
