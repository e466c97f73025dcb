"""The report of `crosscheck` in a notebook: each fault with a picture of its case, and the gaps."""

from __future__ import annotations

from reference.oracle.blackbox._showing import failure_facts, gap_table, headline, what_was_run
from reference.oracle.blackbox.report import CrosscheckReport, Failure
from reference.views import _cards, _pictures

_MOST_FAILURES = 10
_MOST_PICTURES = 3


def report_card(report: CrosscheckReport) -> str:
    word = "passed" if report.passed else "FAILED"
    pieces = [_cards.verdict(word, report.passed, what_was_run(report))]
    for place, failure in enumerate(report.failures[:_MOST_FAILURES]):
        pieces += _failure_pieces(failure, with_picture=place < _MOST_PICTURES)
    if len(report.failures) > _MOST_FAILURES:
        pieces.append(_cards.paragraph(f"and {len(report.failures) - _MOST_FAILURES} more faults"))
    if any(row.compared for row in report.gaps):
        gaps = gap_table(report.gaps)
        pieces.append(_cards.folded(gaps.title, _cards.table(gaps.rows, gaps.headers)))
    if report.not_tested:
        rows = [[sentence] for sentence in report.not_tested]
        pieces.append(_cards.folded("Not tested", _cards.table(rows)))
    return _cards.card(pieces)


def failure_card(failure: Failure) -> str:
    return _cards.card(_failure_pieces(failure, with_picture=True))


def _failure_pieces(failure: Failure, with_picture: bool) -> list[str]:
    facts = {**failure_facts(failure), "replay": failure.replay}
    rows = [(label, text) for label, text in facts.items() if text]
    pieces = [_cards.paragraph(headline(failure)), _cards.table(rows)]
    if with_picture:
        picture = _pictures.problem_picture(failure.problem, _pictures.IN_A_NOTEBOOK)
        pieces.append(_cards.folded("A picture of the case", _cards.image(picture, "The case")))
    return pieces
