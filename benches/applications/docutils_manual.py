"""docutils turns a manual in reStructuredText into HTML."""

from random import Random

from _inputs import sentence
from _rounds import run
from docutils.core import publish_parts

SECTION = """
Part {n}
========

{0} It has *stress*, **weight**, ``code``, a link_ and a note [#]_.
{1} See `Part 0`_.

- {2}
- {3}

  1. {4}
  2. {5}

.. note:: {6}

=====  ======
Name   Amount
=====  ======
one    {n}
two    many
=====  ======

term
    {7} For example::

        total = price * {n}

.. [#] {8}
"""
random = Random(1)
MANUAL = ".. contents::\n\n.. _link: manual.html\n" + "".join(
    SECTION.format(*(sentence(random) for _ in range(9)), n=n) for n in range(14)
)


def work():
    return publish_parts(MANUAL, writer_name="html5", settings_overrides={"_disable_config": True})["body"]


run(work)
