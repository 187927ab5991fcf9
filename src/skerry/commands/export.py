"""`run-exp export DIR`."""

from pathlib import Path

from skerry.analyses.iohprofiler import write_iohprofiler
from skerry.analyses.study import Study
from skerry.base.errors import InputError
from skerry.storage.manifest import Manifest
from skerry.storage.results import read_runs


def export_folder(folder: Path, target: Path) -> int:
    """Write a folder's runs in the IOHprofiler format, and return how many there were."""
    manifest = Manifest.read(folder)
    with manifest.open_store(folder) as store:
        study = Study.of(manifest, read_runs(manifest, store), store)
        if study.runs.empty:
            raise InputError(f"{folder} has no finished runs. Run its command: {manifest.command}")
        write_iohprofiler(study, target, manifest.protocol)
    return len(study.runs)
