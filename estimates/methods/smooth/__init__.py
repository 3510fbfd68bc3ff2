"""A full-likelihood Jolly-Seber model, with penalties in place of pooling.

It has the superpopulation form of Schwarz and Arnason (1996). docs/smooth.md has the equations.
"""

from estimates.methods.smooth.estimator import run

__all__ = ["run"]
