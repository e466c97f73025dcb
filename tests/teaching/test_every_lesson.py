"""What must hold for each row of the table of lessons."""

import re
from pathlib import Path

import pytest

from reference._teaching.contents import LESSONS
from tests.teaching.reading import taught, written_sums

each_lesson = pytest.mark.parametrize(
    "row", LESSONS, ids=lambda row: f"{row.algorithm}-{row.problems[0]}"
)


@each_lesson
def test_the_teaching_instance_reaches_every_chapter(row):
    book = taught(row.algorithm, row.problems[0]).book
    assert [chapter.title for chapter, steps in book.chapters.items() if not steps] == []
    assert all(len(steps) <= chapter.cap for chapter, steps in book.chapters.items())
    assert not book.is_full


@each_lesson
def test_captions_are_sentences_and_their_sums_add_up(row):
    for step in taught(row.algorithm, row.problems[0]).book.steps:
        assert step.caption.endswith(".") and not re.search(r"None|  |\.\.", step.caption)
        assert 1 <= len(step.panels) <= 3
        for terms, total in written_sums(step):
            assert sum(terms) == total, step.caption


@each_lesson
def test_the_lit_line_is_code_that_decides(row):
    steps = taught(row.algorithm, row.problems[0]).book.steps
    for file, number, _ in {step.source for step in steps}:
        line = Path(file).read_text(encoding="utf-8").splitlines()[number - 1].strip()
        assert line and not line.startswith(("#", '"""')) and "trace" not in line
