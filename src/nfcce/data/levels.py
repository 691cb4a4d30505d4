"""The levels of a hierarchy of modules. The Snakefile reads this, so it imports nothing."""

LEVELS = ("finest", "finer", "module", "coarser", "coarsest")
DEFAULT_LEVEL = "module"
PROGRAMME_LEVEL = "coarsest"  # With expression, its modules are also called programmes.
