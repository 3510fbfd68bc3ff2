"""Each module with a `measure` function writes one page of docs/figures/."""
