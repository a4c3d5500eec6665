"""A figure that a notebook can show although pyplot never saw it."""

import io

from matplotlib.figure import Figure


class NotebookFigure(Figure):
    """IPython learns to show a plain `Figure` only once pyplot has started its backend."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()
