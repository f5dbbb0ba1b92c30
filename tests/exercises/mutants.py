"""Mutate the solution of every lab step and code exercise, and list what its check lets through.

Run `make check-checks`, or `python -m tests.exercises.mutants L5 1.3` for some of them. A mutant
that passes must be listed in right_mutants.toml, under the reason why it is right.
"""

import ast
import copy
import io
import sys
import tomllib
import warnings
from contextlib import redirect_stdout
from pathlib import Path
from unittest.mock import MagicMock

import matplotlib.pyplot as plt

from scripts.exercises import exercises
from scripts.notebooks import chapters, labs, notebook
from twct import plot
from twct.notebook import answers, check, watch

RIGHT = Path(__file__).with_name("right_mutants.toml")
SEEDS = (None, 1, 2)  # a mutant must fail in public; a solution must also pass the hidden cases
PATIENCE = 2  # seconds, after which a mutant counts as endless
LONG_SEARCHES = {"1.5": 60}  # the patience for a solution that tries thousands of instances

# Each member of a family is put in the place of each other.
OPERATORS = [
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div, ast.FloorDiv),
    (ast.Mult, ast.Add),
    (ast.BitOr, ast.BitAnd),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq),
    (ast.Eq, ast.NotEq),
    (ast.In, ast.NotIn),
    (ast.Is, ast.IsNot),
]
NAMES = [("min", "max"), ("any", "all"), ("sorted", "list"), ("ceil", "int"), ("ceil", "round")]
ATTRIBUTES = [("p", "w"), ("n", "m"), ("y", "phi"), ("preds", "succs"), ("start", "end")]


def others(member, families):
    return [x for family in families if member in family for x in family if x != member]


def changed(node, **fields):
    return type(node)(**dict(ast.iter_fields(node)) | fields)


def replacements(node, variables):
    """What a slip could have put in the place of this node."""
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op):
            yield from (changed(node, op=new()) for new in others(type(op), OPERATORS))
            if isinstance(node, ast.BinOp):
                yield from (node.left, node.right)
            yield from getattr(node, "values", [])
        case ast.Compare(ops=ops):
            for k, op in enumerate(ops):
                for new in others(type(op), OPERATORS):
                    yield changed(node, ops=[*ops[:k], new(), *ops[k + 1 :]])
        case ast.UnaryOp():
            yield node.operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Constant(value=float(value)):
            yield from (ast.Constant(value * 2), ast.Constant(value / 2))
        case ast.Name(id=name, ctx=ast.Load()):
            yield from (changed(node, id=new) for new in others(name, [*NAMES, variables]))
        case ast.Attribute(attr=name):
            yield from (changed(node, attr=new) for new in others(name, ATTRIBUTES))
        case ast.Expr(value=ast.Call()):
            yield ast.Pass()
        case ast.If(test=test):
            yield from (changed(node, test=ast.Constant(always)) for always in (True, False))
        case ast.While(test=test, body=body):
            yield ast.If(test, body, [])


def mutants(statement):
    """Pairs of a changed statement and its changed line."""
    lines = ast.unparse(statement).splitlines()
    in_function = isinstance(statement, ast.FunctionDef)
    variables = sorted(names(statement, ast.Store) - {"_"}) if in_function else []
    for position, node in enumerate(ast.walk(statement)):
        for new in replacements(node, variables):
            tree = copy.deepcopy(statement)
            source = ast.unparse(Replace(list(ast.walk(tree))[position], new).visit(tree))
            if differences := [b for a, b in zip(lines, source.splitlines()) if a != b]:
                yield source, differences[0].strip()


class Replace(ast.NodeTransformer):
    def __init__(self, old, new):
        self.old, self.new = old, new

    def visit(self, node):
        return self.new if node is self.old else self.generic_visit(node)


def names(statement, context):
    """The names that a statement reads (`ast.Load`) or sets (`ast.Store`), at any depth."""
    nodes = list(ast.walk(statement))
    found = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, context)}
    arguments = {n.arg for n in nodes if isinstance(n, ast.arg)}
    return found | arguments if context is ast.Store else found


def defines(statement):
    match statement:
        case ast.FunctionDef() | ast.ClassDef():
            return {statement.name}
        case ast.Import() | ast.ImportFrom():
            return {(alias.asname or alias.name).partition(".")[0] for alias in statement.names}
        case ast.Assign(targets=targets):
            return names(ast.Tuple(targets), ast.Store)
        case ast.AugAssign(target=target):
            return names(target, ast.Store)
        case ast.For(body=body):
            return set().union(*map(defines, body))
    return set()


def needed(statements, wanted):
    """Those of the statements on which these names depend, so that no chapter is run whole."""
    kept = []
    for statement in reversed(statements):
        if wanted & defines(statement):
            kept.insert(0, statement)
            own = names(statement, ast.Store)
            if isinstance(statement, ast.Assign | ast.AugAssign):
                own -= defines(statement)
            wanted = (wanted - defines(statement)) | (names(statement, ast.Load) - own)
            if isinstance(statement, ast.AugAssign):
                wanted |= defines(statement)
    return kept


def statements_of(cells):
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    return [statement for source in code for statement in ast.parse(source).body]


class Solution:
    """The statements that make an exercise's answers, and the variables that they start from."""

    def __init__(self, exercise, cells):
        self.number = exercise.number
        self.names = [name.id for name in statements_of(exercise.starters)[-1].value.args[1:]]
        earlier = statements_of(cells[: cells.index(exercise.question[0])])
        own = statements_of(exercise.solution)
        used = needed(earlier + own, set(self.names))
        self.statements = [statement for statement in own if statement in used]
        self.sources = list(map(ast.unparse, self.statements))
        self.variables = {"__name__": "__main__"}
        exec(ast.unparse([s for s in used if s not in own]), self.variables)

    def passes(self, sources, seed=None):
        variables = dict(self.variables)

        def run():
            exec("\n".join(sources), variables)

        try:
            with redirect_stdout(io.StringIO()):
                with watch.Watch((run,)).watching():
                    run()
                return check(self.number, *(variables[name] for name in self.names), seed=seed)
        except (Exception, watch.Endless):
            return False

    def survivors(self):
        """How many mutants there are, and the changed lines of those that pass."""
        sources = self.sources
        assert all(self.passes(sources, seed) for seed in SEEDS), self.number
        count, passed = 0, []
        for k, statement in enumerate(self.statements):
            for source, line in dict(mutants(statement)).items():
                count += 1
                if self.passes([*sources[:k], source, *sources[k + 1 :]]):
                    passed.append(line)
        return count, passed


def solutions(prefixes=(), functions_only=False):
    for script in labs() + chapters():
        cells = notebook(script).cells
        for exercise in exercises(cells):
            chosen = not prefixes or {exercise.number, exercise.number.split(".")[0]} & {*prefixes}
            if not chosen or not exercise.starters or exercise.by_hand:
                continue
            if not functions_only or "def " in exercise.starters[0].source:
                yield Solution(exercise, cells)


def main():
    warnings.simplefilter("ignore")
    # A picture costs more than a check.
    plot.gantt = plot.rectangles = plot.new_axes = answers.show = MagicMock()
    plt.subplots = lambda **size: (None, MagicMock())
    right = tomllib.loads(RIGHT.read_text("utf-8"))
    total = shown_right = faults = 0
    for solution in solutions(sys.argv[1:]):
        watch.MAX_SECONDS = LONG_SEARCHES.get(solution.number, PATIENCE)
        count, passed = solution.survivors()
        listed = [line for lines in right.get(solution.number, {}).values() for line in lines]
        print(f"{answers.title(solution.number)}: {len(passed)} of {count} pass", flush=True)
        unexplained = [f"  passes, with no reason: {x}" for x in passed if x not in listed]
        unexplained += [f"  is listed, but does not pass: {x}" for x in listed if x not in passed]
        print(*unexplained, sep="\n", end="\n" if unexplained else "")
        total, faults = total + count, faults + len(unexplained)
        shown_right += sum(line in listed for line in passed)
    print(f"Of {total} mutants, {shown_right} are right, and {faults} need a look.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
