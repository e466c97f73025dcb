"""Users' text stays text in each style of table."""

import csv
import io

import pytest

from reference.views.tables import Table, render


@pytest.mark.parametrize(
    "text, written",
    [
        ("[1] a", "{[}1] a"),
        ("  *new*", "{*}new*"),
        ("a[1]*", "a[1]*"),
        ("--quick", "-{}-quick"),
        ("a|b", r"a\textbar{}b"),
        ("!`''", r"!\textasciigrave{}'{}'"),
        (r"\hline 5%", r"\textbackslash{}hline 5\%"),
        ("a\nb", r"a\textbackslash{}nb"),
    ],
)
def test_latex(text, written):
    lines = render(Table("", [text], [[text], [text]]), "latex").splitlines()
    cells = [line.removesuffix(r"\\").strip() for line in lines[1:-1]]
    assert cells == [r"\toprule", written, r"\midrule", written, written, r"\bottomrule"]


def test_percentages_stay_aligned_to_the_right_in_latex():
    assert r"\begin{tabular}{lr}" in render(Table("", ["a", "b"], [["x", "1.5%"]]), "latex")


def test_a_latex_table_without_rows_has_its_columns():
    assert r"\begin{tabular}{ll}" in render(Table("", ["a", "b"], []), "latex")


@pytest.mark.parametrize(
    "text, written",
    [
        ("__a__ b_c", r"\_\_a\_\_ b_c"),
        ("~~a~~ $b$", r"\~\~a\~\~ \$b\$"),
        ("# a", r"\# a"),
        ("---", r"\---"),
        ("+ a", r"\+ a"),
        ("12. a", r"12\. a"),
        ("1.5 s", "1.5 s"),
        ("    a", "a"),
    ],
)
def test_markdown_titles_and_notes(text, written):
    lines = render(Table(text, ["a"], [[1]], [text]), "markdown").splitlines()
    assert lines[0] == lines[-1] == written


def test_csv_keeps_line_ends_and_drives_no_terminal():
    text = render(Table("", ["@a", "b"], [['x,"y"\nz', "\x1b[2J\0"]]), "csv")
    assert list(csv.reader(io.StringIO(text))) == [["'@a", "b"], ['x,"y"\nz', r"\x1b[2J\x00"]]
