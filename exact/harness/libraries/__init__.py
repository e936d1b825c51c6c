"""The built-in targets. docs/tasks/validate.md lists their calls and conventions."""

from exact.harness.libraries.r import R
from exact.harness.libraries.scipy import SCIPY
from exact.harness.libraries.statsmodels import STATSMODELS

LIBRARIES = {library.name: library for library in (SCIPY, STATSMODELS, R)}
