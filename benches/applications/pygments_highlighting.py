"""Pygments highlights Python and JavaScript, as HTML and for a terminal."""

import json

from _inputs import python_module, records
from _rounds import run
from pygments import highlight
from pygments.formatters import HtmlFormatter, TerminalFormatter
from pygments.lexers import get_lexer_by_name

SOURCES = {"python": python_module(10), "javascript": "const stock = " + json.dumps(records(25), indent=2)}


def work():
    return "".join(
        highlight(source, get_lexer_by_name(language), formatter)
        for language, source in SOURCES.items()
        for formatter in (HtmlFormatter(linenos="table"), TerminalFormatter())
    )


run(work)
