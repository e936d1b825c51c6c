"""The kinds of an observed count, and the rules that order counts."""

from typing import Annotated, Literal

from exact.registry.inputs import Integer

Rule = Literal["minlike", "central", "blaker", "distance", "combined"]
AmongTrials = Annotated[int, Integer(at_most="n", meaning="counts the successes among n")]
AmongDraws = Annotated[int, Integer(at_most="draws", meaning="counts the successes among the draws")]
Events = Annotated[int, Integer(meaning="counts the events")]
Failures = Annotated[int, Integer(meaning="counts the failures before the r-th success")]
