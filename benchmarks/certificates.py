"""The time to write a certificate and to check it. Writing includes one check."""

from benchmarks.measure import duration, print_table, seconds
from exact.catalogue.lookup import lookup
from exact.certificates import checker
from exact.certificates.writer import certificate, certificate_text
from exact.registry.inputs import read_words

CASES = [
    "boschloo x1=40 n1=100 x2=55 n2=100",
    "boschloo x1=40 n1=100 x2=55 n2=100 rule=minlike",
    "barnard x1=40 n1=100 x2=55 n2=100",
    "barnard x1=3 n1=100 x2=14 n2=100 alternative=less",
    "boschloo x1=230 n1=500 x2=270 n2=500",
    "fisher x1=2400 n1=5000 x2=2600 n2=5000",
    "binomial.interval k=300 n=1000",
    "odds_ratio.interval x1=40 n1=100 x2=55 n2=100",
    "diff.test x1=40 n1=100 x2=55 n2=100 margin=0.1",
    "risk_ratio.test x1=8 n1=100 x2=30 n2=100 margin=0.7 alternative=less",
    "fisher table=10,20,5/7,3,9/8,8,8",
    "trend x=10,14,19,25 n=50,50,50,50 distribution=conditional",
    "common_odds_ratio.interval strata=40,60/55,45+30,70/42,58",
    "poisson.quantile q=0.975 mu=1000",
]


def row(line: str) -> list[object]:
    name, *words = line.split()
    result = lookup(name)(**read_words(words))
    document = certificate(result)
    times = seconds(lambda: certificate(result)), seconds(lambda: checker.check(document))
    return [f"`{line}`", *map(duration, times), len(certificate_text(document))]


if __name__ == "__main__":
    print_table("Certificates, 30 digits", ["Case", "Write", "Check", "Bytes"], map(row, CASES))
