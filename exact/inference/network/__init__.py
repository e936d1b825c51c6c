"""The exact tail of a statistic that is a sum over cells, given the margins.

`walk` describes an outcome as a series of draws, `graph` keeps the draws that can still end short of the observed
statistic, `paths` joins them from both ends, and `tail` makes a `Real` of the sum. `linear` sums a linear statistic in its own
way. Methods call `pvalues`.
"""
