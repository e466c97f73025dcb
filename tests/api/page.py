"""Makes docs/api.md from the docstrings. `python -m tests.api.page` writes it."""

import inspect
import re
import textwrap

import reference
from reference import strategies
from tests.api import docstrings
from tests.api.docstrings import CHAPTERS, Docstring
from tests.support import ROOT

PAGE = ROOT / "docs" / "api.md"
WIDTH = 100

OPENING = """\
# The Python API

<!-- This page is made from the docstrings. Change those, and run `python -m tests.api.page`. -->"""

BEFORE_THE_CONTENTS = """\
Install with `pip install .` from a checkout. `help(reference.solve)` shows the same text as this
page, and every example runs as a test. The [commands](commands.md) have a page of their own."""

HEADINGS_OF_TABLES = {
    "Args": ("Argument", "Meaning"),
    "Attributes": ("Attribute", "Meaning"),
    "Raises": ("Raises", "When"),
    "Warns": ("Warns", "When"),
}
MODULES_OF_CHAPTERS = {"Strategies": strategies}


def short(path):
    return path.rpartition(".")[2]


def heading(path):
    """A class says that it is one, for `plot` and `Plot` would otherwise share their anchor."""
    return f"class {short(path)}" if inspect.isclass(docstrings.find(path)) else short(path)


ANCHORS = {short(path): heading(path).lower().replace(" ", "-") for path in docstrings.interface()}


def page():
    blocks = [OPENING, *module_blocks(reference), BEFORE_THE_CONTENTS, contents()]
    for chapter, paths in CHAPTERS.items():
        blocks.append(f"## {chapter}")
        if chapter in MODULES_OF_CHAPTERS:
            blocks += module_blocks(MODULES_OF_CHAPTERS[chapter])
        for path in paths.split():
            blocks += entry_blocks(path)
    return "\n\n".join(blocks) + "\n"


def contents():
    rows = []
    for path, value in docstrings.interface().items():
        rows.append((linked(f"`{short(path)}`"), Docstring(value).summary))
    return table(("Name", "What it is for"), rows)


def module_blocks(module):
    docstring = Docstring(module)
    return [linked(docstring.idea), *section_blocks(docstring, {})]


def entry_blocks(path):
    """A function, or a class with its properties and methods."""
    value = docstrings.find(path)
    docstring = Docstring(value)
    blocks = [f"### {heading(path)}", signature(f"reference.{path}", value), linked(docstring.idea)]
    if not inspect.isclass(value):
        return blocks + section_blocks(docstring, {})

    bases = docstrings.own_bases(value)
    if bases:
        blocks.append(linked(f"It also has the attributes of `{bases[0].__name__}`."))
    blocks += section_blocks(docstring, docstrings.properties(value))
    for name, method in docstrings.methods(value).items():
        docstring = Docstring(method)
        name = f"{short(path)}.{name}"
        blocks += [f"#### {name}", signature(name, method), linked(docstring.idea)]
        blocks += section_blocks(docstring, {})
    return blocks


def signature(name, value):
    function = docstrings.called(value)
    text = f"class {name}" if inspect.isclass(value) else name
    if function is not None:
        text += str(inspect.Signature(docstrings.parameters(function))).replace("'", '"')
    return fenced("text", textwrap.fill(text, WIDTH, subsequent_indent="    "))


def section_blocks(docstring, properties):
    """The sections in their usual order. The properties join the attributes."""
    blocks = []
    for section in docstrings.SECTIONS:
        text = docstring.sections.get(section)
        if section in HEADINGS_OF_TABLES:
            items = docstring.items(section)
            if section == "Attributes":
                items += [([name], Docstring(each).idea) for name, each in properties.items()]
            rows = [(f"`{'`, `'.join(names)}`", linked(meaning)) for names, meaning in items]
            if rows:
                blocks.append(table(HEADINGS_OF_TABLES[section], rows))
        elif text and section == "Returns":
            blocks.append(f"**Returns:** {linked(text)}")
        elif text:
            blocks += map(paragraph, text.split("\n\n"))
    return blocks


def paragraph(text):
    return fenced("pycon", text) if text.startswith(">>> ") else linked(text)


def fenced(language, text):
    return f"```{language}\n{text}\n```"


def table(headings, rows):
    lines = [f"| {' | '.join(row)} |".replace("\n", " ") for row in (headings, *rows)]
    lines.insert(1, "|---|---|")
    return "\n".join(lines)


def linked(text):
    """The text, with a link for each function, class and file of the docs that it names."""

    def link(name):
        return f"[{name[0]}](#{ANCHORS[name[1]]})" if name[1] in ANCHORS else name[0]

    text = re.sub(r"`(\w+)`", link, text)
    return re.sub(r"docs/([\w-]+\.\w+)(#[\w-]+)?", r"[\1](\1\2)", text)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
