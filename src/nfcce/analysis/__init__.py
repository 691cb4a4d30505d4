"""The steps of an analysis: `load` a data set, `fit` a method, and `annotate` its modules."""
