"""The first request to a port, whose answer says what it can be tested on."""

from __future__ import annotations

from dataclasses import dataclass, field

from reference.core.errors import unknown
from reference.oracle.port import Port, PortFailure
from reference.oracle.schema import Values
from reference.oracle.server import OPERATIONS, PROTOCOLS, output_of


@dataclass
class Offer:
    """What a port says of itself: the newest version of the protocol it speaks, and what it has.

    `options` names the optional fields that it takes. `notes` tell what we ignored in its hello.
    """

    version: int
    operations: list[str]
    options: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def greet(port: Port) -> list[str]:
    """The operations that the port says it has."""
    return offer_of(port).operations


def offer_of(port: Port) -> Offer:
    """Says hello. A port names one version in "protocol", and may list more in "protocols"."""
    hello = port.ask("hello", {})
    if not isinstance(hello, dict) or hello.get("protocol") not in PROTOCOLS.values():
        known = " or ".join(PROTOCOLS.values())
        raise PortFailure(f"the answer to hello must name the protocol {known}")
    spoken = [hello["protocol"]]
    if isinstance(hello.get("protocols"), list):
        spoken += hello["protocols"]
    version = max(version for version, name in PROTOCOLS.items() if name in spoken)

    names = hello.get("operations")
    if not isinstance(names, list) or not names:
        raise PortFailure("the port supports no operation")
    for name in names:
        if not isinstance(name, str) or name not in OPERATIONS:
            raise PortFailure(unknown("operation", str(name), OPERATIONS))
    options, notes = _options_in(hello, version)
    return Offer(version, names, options, notes)


def _options_in(hello: Values, version: int) -> tuple[list[str], list[str]]:
    """The options that we know, and a note on each that we cannot use."""
    named = hello.get("options")
    if not named:
        return [], []
    if version == 1:
        return [], [f"options need {PROTOCOLS[2]}, so those in the hello were ignored"]
    if not isinstance(named, list):
        return [], ['the hello\'s "options" must be a list of names, so it was ignored']
    known = output_of("hello", {})["options"]
    notes = [unknown("option", str(name), known) for name in named if name not in known]
    return [name for name in known if name in named], notes
