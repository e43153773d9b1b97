"""Black formats a module."""

import black
from _inputs import python_module
from _rounds import run

SOURCE = python_module(2)


def work():
    return black.format_str(SOURCE, mode=black.Mode(line_length=79))


run(work)
