"""The kind of figure that Python's users are handed."""

import io

from matplotlib.figure import Figure


class NotebookFigure(Figure):
    def _repr_png_(self) -> bytes:
        """Let a notebook show the figure, although pyplot did not make it."""
        self.savefig(image := io.BytesIO(), format="png", dpi=130)
        return image.getvalue()
