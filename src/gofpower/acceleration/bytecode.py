"""Cut a function's bytecode into straight runs of steps, whichever version of Python made it."""

import dis
import functools
import sys
from dataclasses import dataclass, field
from types import CodeType
from typing import Any, Literal

from .instructions import SIDE_EFFECTS, Step, steps_for
from .lanes import Site

Ending = Literal["jump", "branch", "branch_or_pop", "branch_on_none", "next_item", "return", "yield"]

_READS = ("LOAD_FAST", "LOAD_DEREF", "STORE_DEREF", "LOAD_CLOSURE", "STORE_FAST_LOAD_FAST", "MAKE_CELL")
KEEPS_SPENT_ITERATOR = sys.version_info >= (3, 12)


@dataclass(eq=False)
class Passage:
    """Steps without a jump, and how they end: at `target`, or else at the `following` passage."""

    start: int
    steps: list[tuple[Step, Any, Site]] = field(default_factory=list)
    ending: Ending = "jump"
    site: Site | None = None
    target: int = -1
    following: int = -1
    jumps_if: bool = True
    reads: set[str] = field(default_factory=set)
    """The variables that may be read from here on, before they are set."""
    sets: set[str] = field(default_factory=set)
    loop_end: int = -1
    """For the head of a loop, the last passage of that loop."""
    side_effect: Site | None = None
    """For the first passage, an instruction anywhere in the function that changes something outside it."""


def _ending(name: str) -> Ending | None:
    if name.startswith("POP_JUMP"):
        return "branch_on_none" if name.endswith("NONE") else "branch"
    if name.startswith("JUMP"):
        return "branch_or_pop" if name.endswith("OR_POP") else "jump"
    endings: dict[str, Ending] = {"FOR_ITER": "next_item", "YIELD_VALUE": "yield"}
    return "return" if name in ("RETURN_VALUE", "RETURN_CONST", "RAISE_VARARGS", "RERAISE") else endings.get(name)


def _note_variables(passage: Passage, instruction: dis.Instruction) -> None:
    names = instruction.argval if type(instruction.argval) is tuple else (instruction.argval,)
    if instruction.opname == "STORE_FAST_LOAD_FAST":
        passage.sets.add(names[0])
        names = names[1:]
    if instruction.opname.startswith(_READS):
        passage.reads |= set(names) - passage.sets
    elif instruction.opname.startswith("STORE_FAST"):
        passage.sets.update(names)


def _find_live_variables(passages: dict[int, Passage]) -> None:
    changed = True
    while changed:
        changed = False
        for passage in reversed(passages.values()):
            for start in (passage.target, passage.following) if passage.ending != "return" else ():
                if start in passages and not (later := passages[start].reads - passage.sets) <= passage.reads:
                    passage.reads |= later
                    changed = True


def _find_loops(passages: dict[int, Passage]) -> None:
    for passage in passages.values():
        if 0 <= passage.target <= passage.start:
            passages[passage.target].loop_end = passage.start
    for head in reversed(passages.values()):  # `continue` in a `while` loop jumps to a head of its own
        inner = [other.loop_end for other in passages.values() if head.start < other.start <= head.loop_end]
        head.loop_end = max([head.loop_end, *inner])


@functools.lru_cache(maxsize=512)
def passages_of(code: CodeType, file: str) -> dict[int, Passage]:
    """The passages by their offsets. Equal code objects may come from different files."""
    instructions = list(dis.get_instructions(code))
    targets = {
        instruction.argval
        for instruction in instructions
        if _ending(instruction.opname) not in (None, "yield", "return")
    }
    passages, line, keywords = {0: (passage := Passage(0))}, code.co_firstlineno, ()
    for instruction, after in zip(instructions, [*instructions[1:], None], strict=True):
        line = (instruction.positions and instruction.positions.lineno) or line
        site, name = Site(file, line, code.co_name, instruction.offset), instruction.opname
        _note_variables(passage, instruction)
        if name in SIDE_EFFECTS:
            passages[0].side_effect = site
        if name == "KW_NAMES":
            keywords = code.co_consts[instruction.arg or 0]
        elif (ending := _ending(name)) in (None, "return"):
            passage.steps += [(step, argument, site) for step, argument in steps_for(instruction, keywords)]
            keywords = () if name == "CALL" else keywords
        if ending := _ending(name):
            passage.ending, passage.site = ending, site
            passage.jumps_if = "FALSE" not in name and "NOT_NONE" not in name
            passage.target = -1 if ending in ("return", "yield") else instruction.argval
        if after is not None and (ending or after.offset in targets):
            if not ending:
                passage.target = after.offset
            elif ending != "jump":
                passage.following = after.offset
            passage = passages[after.offset] = Passage(after.offset)
    _find_live_variables(passages)
    _find_loops(passages)
    return passages
