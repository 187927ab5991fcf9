# A Dask cluster; without an address, one on this machine (extra: dask)
name: dask
address: null
wait: 60 # seconds without a usable worker
