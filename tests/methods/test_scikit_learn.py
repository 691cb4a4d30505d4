"""The estimators in the hands of scikit-learn's own tools."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from planted import planted
from sklearn.base import clone, is_clusterer
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils import estimator_html_repr, get_tags
from sklearn.utils.validation import check_is_fitted

from nfcce.methods.registry import METHODS, create

LAYERS, _ = planted([15, 15], layers=2)


@pytest.fixture(params=METHODS)
def model(request):
    return create(request.param, n_modules=2, random_state=3)


def test_it_is_a_clusterer(model):
    assert is_clusterer(model) and not get_tags(model).target_tags.required


def test_results_need_a_fit_and_a_clone_has_none(model):
    check_is_fitted(model.fit(LAYERS))
    with pytest.raises(AttributeError, match="no attribute 'misspelt_'"):
        _ = model.misspelt_
    fresh = clone(model)
    assert fresh.get_params() == model.get_params()
    with pytest.raises(NotFittedError):
        check_is_fitted(fresh)
    for result in ("labels_", "embedding_"):
        with pytest.raises(NotFittedError, match=f"no {result} yet"):
            getattr(fresh, result)


def test_its_repr_makes_it_again(model):
    again = eval(repr(model), {type(model).__name__: type(model)})
    assert again.get_params() == model.get_params()


def test_it_is_pickled_before_and_after_a_fit(model):
    early = pickle.loads(pickle.dumps(model))
    late = pickle.loads(pickle.dumps(model.fit(LAYERS)))
    check_is_fitted(late)
    np.testing.assert_array_equal(early.fit(LAYERS).membership_, late.membership_)


def test_it_ends_a_pipeline(model):
    pipeline = make_pipeline(FunctionTransformer(lambda layers: layers[1:]), clone(model))
    step = pipeline.steps[-1][0]
    labels = pipeline.fit_predict([np.ones((30, 30)), *LAYERS], **{f"{step}__weights": [0, 1]})
    np.testing.assert_array_equal(labels, model.fit_predict(LAYERS, weights=[0, 1]))
    assert pipeline[-1].layer_weights_[0] == 0
    check_is_fitted(pipeline)
    assert is_clusterer(pipeline) and type(model).__name__ in estimator_html_repr(pipeline)


def test_neither_the_help_nor_a_fit_imports_scikit_learn():
    code = """
import contextlib, sys, nfcce, numpy
from nfcce.cli.main import main
with contextlib.suppress(SystemExit):
    main(["--help"])
for model in (nfcce.Multiscale(), nfcce.CSNMF(n_modules=2)):
    model.fit([numpy.kron(numpy.eye(2), numpy.ones((5, 5)))]).embedding_
    hasattr(model, "hierarchy_")
sys.exit("sklearn" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0
