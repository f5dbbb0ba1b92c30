"""The last step from a file to an Instance, which every format shares."""

from dataclasses import dataclass, field
from typing import Any

from twct.errors import InputError
from twct.instance import Instance
from twct.io.source import places

Link = tuple[str, str]  # a precedence, by the names that the file gives: (before, after)


@dataclass
class Jobs:
    """What a format finds in a file. `Instance` does the checking."""

    names: list[str]
    durations: list[Any]
    links: list[Link]
    lines: list[int] = field(default_factory=list)  # where each job is defined
    row_word: str = "line"  # what a message calls such a place; in a sheet it is a "row"
    machines: list[str] = field(default_factory=list)  # the names of unrelated machines
    quantities: dict[str, Any] = field(default_factory=dict)  # such as the weights, by argument

    def instance(self, machines: Any, speeds: Any) -> Instance:
        """The jobs on the user's machines. An error about jobs is given their lines in the file."""
        if self.machines and machines not in (None, len(self.machines), self.machines):
            raise InputError(f"has durations for {len(self.machines)} machines; omit --machines")
        if not self.machines and machines is None and speeds is None:
            raise InputError(
                "does not say how many machines there are; give --machines M or --speeds 1,2,4 "
                "(in Python, machines= or speeds=)"
            )
        try:
            return Instance(
                self.durations,
                precedence=self.links,
                machines=self.machines or machines,
                speeds=speeds,
                jobs=self.names,
                **self.quantities,
            )
        except InputError as error:
            at_fault = set(error.jobs)
            if lines := [line for job, line in zip(self.names, self.lines) if job in at_fault]:
                error.args = (f"{places(self.row_word, lines)}: {error}",)
            raise
