"""nbgrader's steps, with our own way of running a student's notebook."""

import logging
import os
import sysconfig
import warnings
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader import converters
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import CheckCellMetadata, NbGraderPreprocessor, SaveAutoGrades
from traitlets import Float
from traitlets.config import Config

from scripts import BookError
from scripts.course.running import SECONDS, Outcome, run_cells
from scripts.grading.assignment import Assignment, seed
from scripts.grading.sheet import BEGIN_HIDDEN, NOT_MARKED, OWN_SEED

# nbgrader's pages would run the numbers of a table together.
STYLE = "\n\n<style>td, th { padding: 0 0.6em } .anchor-link, .prompt { display: none }</style>"
CONFIG_FILE = """\
# So that nbgrader's own commands and its Formgrader work as `make grades` does.
from scripts.grading.steps import settings

c = get_config()
c.merge(settings())
"""


class Sit(NbGraderPreprocessor):
    """Takes the place of nbgrader's Execute. The seed comes from the folder's name alone."""

    seconds = Float(SECONDS).tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        who = resources["nbgrader"]
        course = Path(resources["metadata"]["path"]).resolve().parents[2]
        true_seed = f"seed={seed(course, who['assignment'], who['student'])}"
        nb.cells = [cell for cell in nb.cells if not cell.id.startswith(NOT_MARKED)]
        nb.cells[0].source += STYLE
        cells = [cell for cell in nb.cells if cell.cell_type == "code"]
        sources = [cell.source.rpartition(BEGIN_HIDDEN)[2] for cell in cells]
        sources = [source.replace(OWN_SEED, true_seed) for source in sources]
        for cell, outcome in zip(cells, run_cells(sources, self.seconds)):
            cell.outputs = _shown(outcome, cell.metadata.get("nbgrader", {}).get("grade", False))
            cell.source = cell.source.partition(BEGIN_HIDDEN)[0]  # late work meets the same cases
            if outcome.stopped:
                cell.metadata["stopped"] = outcome.stopped
        return nb, resources


def _shown(outcome: Outcome, is_test: bool) -> list[NotebookNode]:
    """nbgrader gives a test its points unless it shows an error."""
    outputs, problem = outcome.outputs, outcome.stopped
    if is_test:
        # A traceback would show the hidden lines, and a check that ran has explained itself.
        outputs = [output for output in outputs if output.output_type != "error"]
        verdicts = {verdict for _, verdict, _ in outcome.answers}
        problem = outcome.problem if verdicts <= {"right"} else "earns no points"
        problem = problem or ("" if verdicts else "ran no check")
    if problem:
        text = f"This cell {problem}."
        outputs = [*outputs, new_output("error", ename="", evalue=text, traceback=[text])]
    return outputs


def settings() -> Config:
    # nbgrader runs `alembic` by name, and nobody need have activated this environment.
    if (programs := sysconfig.get_path("scripts")) not in os.environ["PATH"].split(os.pathsep):
        os.environ["PATH"] = programs + os.pathsep + os.environ["PATH"]
    return Config(
        # The source holds the starters, so there are no solutions to clear.
        ClearSolutions={"enabled": False},
        InstantiateTests={"enabled": False},  # it would start a kernel, for tests that we lack
        Autograde={"autograde_preprocessors": [Sit, SaveAutoGrades, CheckCellMetadata]},
        CourseDirectory={"course_id": "twct"},
    )


def run(step: str, assignment: Assignment, student: str = "*", seconds: float = SECONDS) -> None:
    """`step` names one of nbgrader's converters, such as "Autograde"."""
    config = settings()
    config.Sit.seconds = seconds
    course = CourseDirectory(
        config=config,
        root=str(assignment.course),
        assignment_id=assignment.name,
        student_id=student,
    )
    log = logging.getLogger("nbgrader")
    log.setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings(action="ignore"):  # nbgrader's, about its own database
            getattr(converters, step)(coursedir=course, config=config, force=True, log=log).start()
    except converters.NbGraderException as error:
        raise BookError(f"nbgrader failed: {error}") from None
