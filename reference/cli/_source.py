"""What `explain` prints of an algorithm's source: all of it in reading order, or one procedure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reference import catalog
from reference.views import _outline
from reference.views._calls import call_graph
from reference.views.listing import listing_lines


def source_lines(algorithms: Sequence[catalog.Algorithm], everything: bool) -> Iterator[str]:
    """What the algorithms of one name are, their outline, and the source of their plain form."""
    for algorithm in algorithms:
        problems = ", ".join(algorithm.problems)
        yield f"{algorithm.name}, for {problems}: {algorithm.summary}. {algorithm.paper}".strip()
        if algorithm.twin_modules:
            yield from _twin_notice(algorithm)
    modules = _modules(algorithms, with_twins=everything)
    twins = {module for algorithm in algorithms for module in algorithm.twin_modules.split()}
    graphs = {", ".join(row.problems): call_graph(row.prepare) for row in algorithms}
    printed = _outline.printed_definitions(modules, everything)
    yield from _outline.outline_lines(graphs, printed, twins)
    yield from listing_lines(modules, everything)
    yield from _outline.left_out_lines(graphs.values(), printed)


def procedure_lines(algorithms: Sequence[catalog.Algorithm], name: str) -> Iterator[str]:
    """One procedure that these algorithms call, or that stands in their modules."""
    graphs = [call_graph(algorithm.prepare) for algorithm in algorithms]
    return _outline.single_procedure_lines(name, graphs, _modules(algorithms, with_twins=True))


def _modules(algorithms: Sequence[catalog.Algorithm], with_twins: bool) -> list[str]:
    """The modules in reading order, each once."""
    modules = [module for algorithm in algorithms for module in algorithm.modules.split()]
    if with_twins:
        modules += [module for algorithm in algorithms for module in algorithm.twin_modules.split()]
    return list(dict.fromkeys(modules))


def _twin_notice(algorithm: catalog.Algorithm) -> Iterator[str]:
    files = [f"reference/{name.replace('.', '/')}.py" for name in algorithm.twin_modules.split()]
    flags = [f"--set {key}={str(value).lower()}" for key, value in algorithm.plain_settings]
    yield ""
    yield f"This is the plain form, which is the definition. It runs with {' '.join(flags)}."
    yield "By default a tuned twin runs, which is faster and finds the same. --all prints it last."
    yield f"The twin is in {', '.join(files)}."
