"""What the report says of each feature. A section reads only the tables of an analysis.

Each has three functions: `findings` for the first screen, `methods_text` for the methods
paragraph, and `add_page_data` for the JavaScript.
"""

from nfcce.report.sections import complexes, expression, gene_lists, levels, modules, preservation

SECTIONS = (modules, levels, complexes, expression, preservation, gene_lists)
IN_ORDER_OF_INTEREST = (gene_lists, modules, preservation, expression, complexes, levels)
