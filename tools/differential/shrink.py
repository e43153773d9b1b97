"""Makes a program smaller for as long as it still shows a fault."""

import ast
from collections.abc import Callable, Iterator
from contextlib import suppress

# A list within the tree, and the content to try in its place.
Edit = tuple[list[ast.AST], list[ast.AST]]


def removals(items: list[ast.AST]) -> Iterator[Edit]:
    """Drops runs of items, long ones first, and later ones before those that they may need."""
    size = max(len(items) // 2, 1)
    while size:
        for end in range(len(items), 0, -size):
            yield items, items[: max(end - size, 0)] + items[end:]
        size //= 2


def hoistings(items: list[ast.AST]) -> Iterator[Edit]:
    """Puts a part of an item in its place: the body of a `try`, or an operand of a sum."""
    for index in reversed(range(len(items))):
        item = items[index]
        parts: list[list[ast.AST]]
        if isinstance(item, ast.expr):
            parts = [[part] for part in ast.iter_child_nodes(item) if isinstance(part, ast.expr)]
        elif isinstance(item, ast.FunctionDef | ast.ClassDef):
            parts = []
        else:
            parts = [getattr(item, name, []) for name in ("body", "orelse", "finalbody")]
        for part in filter(None, parts):
            yield items, items[:index] + part + items[index + 1 :]
            if index >= len(items) or items[index] is not item:
                break


def edits(node: ast.AST) -> Iterator[Edit]:
    """Edits from the root down. Each is made from the tree as the earlier ones have left it."""
    for _, items in ast.iter_fields(node):
        if isinstance(items, list) and all(isinstance(item, ast.AST) for item in items):
            if not isinstance(node, ast.arguments | ast.Dict | ast.Compare | ast.MatchMapping):
                yield from removals(items)
            yield from hoistings(items)
    for child in reversed(list(ast.iter_child_nodes(node))):
        yield from edits(child)


def text_of(tree: ast.AST) -> str | None:
    """The source of a tree, if it is a valid program."""
    with suppress(SyntaxError, ValueError, IndexError):
        source = ast.unparse(tree) + "\n"
        compile(source, "<shrunk>", "exec")
        return source
    return None


def shrink(source: str, fails: Callable[[str], bool], attempts: int) -> str:
    """A small program for which `fails` holds, found with at most `attempts` calls of it."""
    tree, tried, before = ast.parse(source), {source}, None
    while source != before:
        before = source
        for items, replacement in edits(tree):
            original, items[:] = items.copy(), replacement
            candidate = text_of(tree)
            if candidate is not None and candidate not in tried:
                if len(tried) > attempts:
                    return source
                tried.add(candidate)
                if fails(candidate):
                    source = candidate
                    continue
            items[:] = original
    return source
