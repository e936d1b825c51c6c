"""The words by which people head a column, for each thing that it can hold. The likeliest comes first."""

WORDS = {
    meaning: tuple(words.split())
    for meaning, words in {
        "events": "responders responses count counts affected events event successes success x k r cases deaths "
        "positives positive yes observed",
        "total": "size sizes littersize clustersize trials total totals n denominator",
        "group": "group treatment arm dose",
        "pvalue": "p pval",
        "lower": "lower low lo lcl lci ll lb lwr",
        "upper": "upper high hi ucl uci ul ub upr",
        "method": "test tests testused testname testtype statisticaltest statisticalmethod procedure",
        "sides": "sided tails tail tailed side i",
        "alternative": "alt direction",
        "level": "confidence confidencelevel conflevel",
        "p": "p0 nullp pnull null",
        "mu": "mu0 lambda expected",
    }.items()
}
