from exact.cli.questions import question_command

command = question_command(
    "sample-size",
    """The first n at which a test reaches a power, and the last dip below it.

    With no range, --plot draws the power's saw-tooth about the answer.

    \b
    exact sample-size fisher p1=0.2 p2=0.6 power=0.8
    exact sample-size diff.test p1=0.8 p2=0.8 margin=-0.1 alternative=greater ratio=2 --plot n.png
    exact sample-size binomial.test p=0.5 true_p=0.7 power=0.9
    """,
)
