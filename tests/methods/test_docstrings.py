"""The public estimators' docstrings: complete, true to the code, and with examples that run."""

import doctest
import inspect
import re

import pytest
from planted import planted

import nfcce
from nfcce.methods.docstrings import with_shared_docs

ESTIMATORS = [nfcce.Multiscale, nfcce.CSNMF, nfcce.CPNMF, nfcce.CSNMTF, nfcce.CSsNMTF]
each_estimator = pytest.mark.parametrize("estimator", ESTIMATORS)


def public_methods(estimator):
    members = inspect.getmembers(estimator, inspect.isfunction)
    return [method for name, method in members if not name.startswith("_")]


def entries(documented, heading):
    """Return the type of each name that a numpydoc section describes."""
    parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(documented), flags=re.MULTILINE)
    section = dict(zip(parts[1::2], parts[2::2], strict=True)).get(heading, "")
    described = re.findall(r"^\**(\w[\w, ]*?)(?: : (.+))?\n    \S", section, re.MULTILINE)
    return {name: kind for names, kind in described for name in names.split(", ")}


@each_estimator
def test_every_parameter_is_documented_with_its_default(estimator):
    documented = entries(estimator, "Parameters")
    defaults = {name: kind.split("default ")[-1] for name, kind in documented.items()}
    actual = estimator().get_params()
    assert defaults == {name: repr(value).replace("'", '"') for name, value in actual.items()}


@each_estimator
def test_every_fitted_attribute_is_documented(estimator):
    model = estimator() if estimator is nfcce.Multiscale else estimator(n_modules=2)
    names = dir(model.fit(planted([15, 15])[0]))
    fitted = {name for name in names if name.endswith("_") and not name.startswith("_")}
    assert entries(estimator, "Attributes").keys() == fitted


@each_estimator
def test_every_public_method_documents_its_arguments_and_result(estimator):
    for method in public_methods(estimator):
        signature = inspect.signature(method)
        assert list(entries(method, "Parameters")) == list(signature.parameters)[1:], method
        assert bool(entries(method, "Returns")) == (signature.return_annotation is not None), method


@each_estimator
def test_the_examples_run(estimator):
    for documented in (estimator, *public_methods(estimator)):
        text, name = inspect.getdoc(documented), documented.__qualname__
        examples = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
        assert doctest.DocTestRunner(verbose=False).run(examples).failed == 0
        assert "$" not in text, "shared text was not filled in"
        if documented in (estimator, estimator.fit, estimator.fit_predict):
            assert any(example.want for example in examples.examples), name


def test_shared_text_is_skipped_where_python_strips_docstrings():
    assert with_shared_docs(lambda: None).__doc__ is None
