from .catalog.alter import Alter as Alter
from .catalog.block import Block as Block
from .catalog.definition import Invariance as Invariance
from .catalog.definition import register_stat as register_stat
from .catalog.distribution import Distribution as Distribution
from .catalog.errors import GofpowerWarning as GofpowerWarning
from .catalog.errors import UserFunctionError as UserFunctionError
from .catalog.law import Law as Law
from .catalog.law import law as law
from .catalog.law import register_law as register_law
from .catalog.statistic import Statistic as Statistic
from .catalog.statistic import stat as stat
from .engine.regression import regression as regression
from .results.test_result import TestResult as TestResult
from .simulation.one_sample import gensample as gensample
from .simulation.one_sample import statcompute as statcompute

__version__: str
