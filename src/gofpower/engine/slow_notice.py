"""Tell the user, once a run, if their own statistic is what keeps them waiting."""

import contextlib
import logging

from ..catalog.function_route import route
from ..catalog.statistic import evaluator
from .source import block_width
from .tasks import Job

_PATIENCE_SECONDS = 10.0


class SlowNotice:
    """It goes to the log, and so to the terminal. The results are right, so it is no warning."""

    def __init__(self) -> None:
        self._seconds, self._settled = 0.0, False

    def add(self, job: Job, seconds: float) -> None:
        """Count a finished task."""
        if self._settled or not (plain := [each for each in job.statistics if evaluator(each).accelerated]):
            return
        self._seconds += seconds
        if self._seconds > _PATIENCE_SECONDS:
            self._settled = True
            with contextlib.suppress(Exception):  # a fault in the user's code is for the run itself to report
                block = next(job.source.blocks(0, block_width(job.source.n)))
                for statistic in plain:
                    if (found := route(evaluator(statistic), block)).hindered:
                        logging.getLogger("gofpower").warning("gofpower: %s is slow. It is %s.", statistic, found.text)
