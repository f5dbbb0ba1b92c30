"""Build the book, running side by side only those chapters whose code has changed."""

import gc

# The kernels and Sphinx import this too. By default, they spend much of their time seeking garbage.
gc.set_threshold(100_000)
