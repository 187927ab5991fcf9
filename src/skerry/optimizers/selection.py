"""One-to-one selection, which many optimizers share."""

from skerry.arrays import Floats
from skerry.kernels.jit import kernel


@kernel
def keep_improvements(x: Floats, f: Floats, trial: Floats, trial_f: Floats) -> None:
    """Replace each member whose trial is strictly better."""
    for i in range(x.shape[0]):
        if trial_f[i] < f[i]:
            f[i] = trial_f[i]
            for d in range(x.shape[1]):
                x[i, d] = trial[i, d]
