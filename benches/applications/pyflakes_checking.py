"""pyflakes checks some modules."""

import io

from _inputs import python_module
from _rounds import run
from pyflakes.api import check
from pyflakes.reporter import Reporter

MODULES = [python_module(classes) for classes in (5, 10, 15, 20)]


def work():
    report = io.StringIO()
    for number, source in enumerate(MODULES):
        check(source, f"module{number}.py", Reporter(report, report))
    return report.getvalue()


run(work)
