from exact.cli.questions import question_command

command = question_command(
    "coverage",
    """The probability that an interval holds the true parameter, and its expected width.

    For one sample, with the parameter left out, it is the proved infimum.

    \b
    exact coverage binomial.wilson n=20 p=0.01..0.99:0.01 --plot wilson.png
    exact coverage diff.wald n1=10 n2=10 p1=0.2 p2=0.5
    """,
)
