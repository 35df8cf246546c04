"""The names that the docstrings' examples take for granted."""

import matplotlib
import numpy as np
import pytest

import sparsefilt

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def usual_imports(doctest_namespace):
    doctest_namespace.update(np=np, sparsefilt=sparsefilt, paper=sparsefilt.paper)
