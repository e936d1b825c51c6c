"""The exact tail of a statistic that is a sum over cells, given the margins.

`walk` describes an outcome as a series of draws, `graph` keeps the draws that can still end short of the observed
statistic, and `paths` joins them from both ends. `linear` sums a linear statistic in its own way. `tail` makes a
`Real` of either sum, and methods call `pvalues`.
"""
