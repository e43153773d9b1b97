"""markdown-it-py renders an article, and Beautiful Soup searches and edits the page."""

from random import Random

from _inputs import sentence
from _rounds import run
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

SECTION = """
## Part {n}

{0} It has *stress*, **weight**, `code` and [a link](/parts/{n} "Part {n}").

> {1}

1. {2}
   - {3}

| Name | Amount |
|---|--:|
| one &amp; all | {n} |
"""
random = Random(1)
ARTICLE = "".join(SECTION.format(*(sentence(random) for _ in range(4)), n=n) for n in range(70))


def work():
    page = BeautifulSoup(MarkdownIt().enable("table").render(ARTICLE), "html.parser")
    for link in page.find_all("a", href=True):
        link["rel"] = "nofollow"
    found = [cell.get_text() for cell in page.select("table td:nth-child(2), ol > li ul li")]
    return page.prettify() + "\n".join(found)


run(work)
