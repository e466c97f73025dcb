"""What a run has not tested, in sentences. A pass means no more than what is left."""

from __future__ import annotations

from collections.abc import Iterator

from reference.oracle.blackbox._families import PERVERSE
from reference.oracle.blackbox._judging import Judge
from reference.oracle.blackbox._running import Run
from reference.oracle.blackbox._scope import EXTRAS, Scope


def omissions(run: Run, judge: Judge, scope: Scope) -> Iterator[str]:
    rows = run.tally.rows()
    reached = {row.family for row in rows}
    if run.unreached:
        advice = "Mend the faults" if run.has_seen_enough() else "Raise --time-limit or --cases"
        yield f"The last {len(run.unreached)} of the cases, since the run ended early. {advice}."
    if run.explained:
        yield f"{run.explained} of the cases, which would probably fail for a cause given above."
    refused = run.form_not_taken if run.tally.forms else {}  # or else the failure says it all
    for form, fault in refused.items():
        yield (
            f"Costs given as {form}. The program failed the first such case, so we took it that it "
            f"does not read them; --costs {form} holds it to them. What came: {fault.found}"
        )
    forms = [form for form in scope.forms if form not in run.form_not_taken]
    families = dict.fromkeys(family.name for form in forms for family in scope.families(form))
    left_out = [name for name in families if name not in reached]
    if left_out and not run.findings:
        yield f"The families {', '.join(left_out)}, of which no case fitted the limits or the time."

    if not run.tally.states_costs and not run.findings:
        yield "Stated costs, since we found none in the answers."
    extras = [name for name in EXTRAS if name not in families]
    if extras:
        yield f"Costs of these kinds, which --allow adds: {', '.join(extras)}."
    if not judge.is_strict:
        yield "How good the solutions are. A poor one fails only with --exact or --max-gap."
        return
    uncompared = sum(row.cases - row.compared for row in rows)
    if uncompared and not run.findings:
        yield f"The gap in {uncompared} cases, whose optimum we have not proved."
    if not judge.exact and PERVERSE.name in reached:
        yield "The gap on the perverse instances, which are built to defeat every heuristic."
