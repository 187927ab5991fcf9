"""`python -m skerry` is `run-exp`, for where pip's scripts are not on the PATH."""

import os
import sys

if __name__ == "__main__":
    # -m puts the working folder first, where a user's random.py would replace the library.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():  # noqa: PTH109
        del sys.path[0]

    from skerry.cli.main import launch

    sys.exit(launch())
