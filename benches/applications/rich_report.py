"""Rich draws a table, a tree and a panel of data, in colour."""

import io

from _inputs import records
from _rounds import run
from rich.console import Console
from rich.panel import Panel
from rich.pretty import Pretty
from rich.table import Table
from rich.tree import Tree

STOCK = records(90)


def work():
    console = Console(file=io.StringIO(), width=100, force_terminal=True, color_system="256", _environ={})
    table = Table("Number", "Name", "Price", "Note", title="Stock", row_styles=["", "dim"])
    tree = Tree("[bold]Tags")
    for item in STOCK:
        colour = "green" if item["stocked"] else "red"
        table.add_row(str(item["id"]), f"[{colour}]{item['name']}[/]", f"{item['price']:,.2f}", item["note"])
    for item in STOCK[:25]:
        branch = tree.add(item["name"])
        for tag in item["tags"]:
            branch.add(f"[italic blue]{tag}")
    console.print(table, tree, Panel(Pretty(STOCK[:15]), title="Data"))
    return console.file.getvalue()


run(work)
