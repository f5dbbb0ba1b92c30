"""What a column's header says that it holds. That is called its role."""

import difflib
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")  # the end of "time (h)"
PER_MACHINE = re.compile(r"([^:]*):\s*(.+)", re.DOTALL)  # as in "duration:lathe"
LONGEST_HEADER = 200  # characters; a longer cell is a remark
ALIKE = 0.8  # as difflib measures it: one slip in five letters


@lru_cache(maxsize=1024)
def key(header: str) -> str:
    """What is left of a header without case, spacing, punctuation or a unit in brackets."""
    return re.sub(r"[\W_]", "", UNIT.sub("", header).casefold()) or header


def same(a: str, b: str) -> bool:
    """Whether two headers differ only in case and spacing."""
    return a.casefold().split() == b.casefold().split()


@dataclass
class Headers:
    """The headers of a kind of table. The user's choice beats a usual one, and that a rarer one."""

    usual: Mapping[str, Sequence[str]]  # by role
    rarer: Callable[[str], str | None]  # gives a header's role
    numeric: Sequence[str]  # the roles whose cells are numbers
    example: str  # of a header row, for a message
    chosen: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by role, from --column
    has_options: bool = False  # whether --column and --decimal apply to the table

    def offer(self, option: str) -> str:
        """The end of a message that offers an option, if this kind of table has any."""
        return f", or say {option}" if self.has_options else ""

    @cached_property
    def _role_of(self) -> dict[str, str]:
        return {key(header): role for role in self.usual for header in self.usual[role]}

    def _usual_role(self, header: str) -> str | None:
        match = PER_MACHINE.fullmatch(header)
        is_per_machine = match and self._role_of.get(key(match[1])) == "duration"
        return "duration" if is_per_machine else self._role_of.get(key(header))

    def meaning(self, header: str) -> str | None:
        """The role that a header names, whether or not its column gets that role."""
        return self._usual_role(header) or self.rarer(header)

    def _role(self, header: str) -> str | None:
        """The role that the user gave this header, or else its usual one, if that is still free."""
        for role, names in self.chosen.items():
            # An outline's column may also be the one that names the jobs.
            if role != "outline" and any(same(header, name) for name in names):
                return role
        usual = self._usual_role(header)
        return None if usual in self.chosen else usual

    def roles(self, row: Sequence[str]) -> list[str | None]:
        """Each header's role. A rarer header gets only a role that no other column has."""
        row = [header if len(header) < LONGEST_HEADER or ":" in header else "" for header in row]
        found = [self._role(header) for header in row]
        wanted = self.usual.keys() - found - self.chosen.keys()
        rarer = [role if role in wanted else None for role in map(self.rarer, row)]
        return [role or other for role, other in zip(found, rarer)]

    def score(self, row: Sequence[str]) -> int:
        """How many roles a row names, or 0 if they are too few for a header."""
        roles = set(self.roles(row)) - {None}
        return len(roles) if len(roles) > 1 else 0

    def merit(self, row: Sequence[str]) -> tuple[int, bool, int]:
        """How well a row does as the header: by its roles, or a role of numbers, or its width."""
        if score := self.score(row):
            return score, False, 0
        filled = sum(map(bool, row))
        width = filled + 1 if filled > 1 and not row[0] else filled  # a matrix's corner is blank
        return 0, filled > 1 and any(role in self.numeric for role in self.roles(row)), width

    def resembled(self, header: str, taken: Collection[str | None]) -> tuple[str, str]:
        """A usual header that this may be a slip for, and its role, if not taken; else blanks."""
        wanted = {
            word: role
            for word, role in self._role_of.items()
            if role not in taken and role not in self.chosen and len(word) > 4
        }
        close = difflib.get_close_matches(key(header), wanted, n=1, cutoff=ALIKE)
        return (close[0], wanted[close[0]]) if close and not self.rarer(header) else ("", "")
