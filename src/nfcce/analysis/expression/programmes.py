"""The programmes: the coarsest modules of an expression study, which are few enough to read."""

from dataclasses import replace

from nfcce.analysis.expression.tables import module_activity_tables
from nfcce.analysis.fit import Fit
from nfcce.analysis.modules.describe import describe_modules
from nfcce.data.levels import PROGRAMME_LEVEL
from nfcce.data.loaded import Data
from nfcce.io.output_specs import Tables
from nfcce.io.outputs import MODULES, PROGRAMMES


def programme_tables(data: Data, fit: Fit, seed: int) -> Tables:
    """Describe the coarsest level as the modules are described, in a folder of its own."""
    if not (data.expression and data.multiplex and fit.hierarchy):
        return {}
    coarsest = replace(fit.at(PROGRAMME_LEVEL, data.multiplex), complexes=None)
    tables = {MODULES.name: coarsest.tables()[MODULES.name]}
    tables |= describe_modules(data, coarsest, seed) | module_activity_tables(data, coarsest, seed)
    return {PROGRAMMES + name: table for name, table in tables.items()}
