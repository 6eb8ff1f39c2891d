"""Files in lp_solve's format and in CPLEX LP, and what the tools that own them make of each.

Left out is what lp_solve 5.5.2.5 reads otherwise than it is written: a constant between two
relations, a lower bound below -1e30, and a statement that repeats its first variable just after one
that gives a row its range, which changes that row. So ranges come last.
"""

import random
import subprocess
from math import inf

import highspy

import simplexd
from tests.support.texts.meaning import meaning, meaning_of

_NUMBERS = ["1", "2", "3", "12", "0.5", ".25", "4.", "2.5e+1", "1E+1", "5e-1", "0", "007"]
_PLAIN = ["x y z w", "x1 x2 x3 x4", "Oats milk Rye_2 e", "e1 f2 E x", "st1 end_ maxi free1"]
_LP_SOLVE_NAMES = [*_PLAIN, "x[1] x[2] y{a} z.b", "a&b c#1 d$ e%", "p/1 q~ r' s@t"]
_CPLEX_NAMES = [*_PLAIN, "x(1) x(2) y(1,2) z.b", "a&b c#1 d$ _e", "p!q r? s@t u{1}", "#a $b !c %d"]


def _sum(chance, names, count, joiners, extras):
    terms = []
    for name in chance.sample(names, count) + chance.choices(names, k=chance.random() < extras / 2):
        number = chance.choice(["", "", *_NUMBERS])
        glue = chance.choice(joiners) if number else ""
        terms.append(f"{number}{' ' if name[0] in 'eE' else glue}{name}")
    terms += chance.choices(_NUMBERS, k=chance.random() < extras)
    chance.shuffle(terms)
    signs = [" + ", " - ", "+", "-", " +", " -", "\n + ", "\n - ", " -\n "]
    first = chance.choice(["", "", "", "-", "+", "- "])
    return first + "".join(chance.choice(signs) * (k > 0) + term for k, term in enumerate(terms))


def _value(chance, infinities=()):
    if infinities and chance.random() < 0.1:
        return chance.choice(infinities)
    return chance.choice(["", "", "-", "+", "- "]) + chance.choice(_NUMBERS)


def lp_solve_file(seed):
    chance = random.Random(seed)
    names, ranges = chance.choice(_LP_SOLVE_NAMES).split(), []

    def total(least=1, most=3):
        made = _sum(chance, names, chance.randint(least, most), ["", " ", " ", "*", " * "], 0.2)
        return made.replace(" + ", chance.choice([" + ", " + ", " ", " - -", " + +"]), 1)

    def statement(number):
        label = chance.choice(["", "", f"c{number}: ", f"r{number}:"])
        relation = chance.choice(["<=", ">=", "<", ">", "="])
        way, name = chance.choice(["<=", ">="]), chance.choice(names)
        low, high, back = ("-4", "9", ">=") if way == "<=" else ("9", "-4", "<=")
        if chance.random() < 0.1:
            ranges.append(f"d{number}: {back} {low}")
            return f"d{number}: {total(2)} {way} {high}"
        return chance.choice(
            [
                f"{label}{total(2)} {relation} {_value(chance)}",
                f"{label}{total()}{relation}{total()}",
                f"{label}{_value(chance)} {relation} {total(2)}",
                f"{label}{_value(chance)} {relation} 2 {name}",
                f"{label}{low} {way} {_sum(chance, names, 2, ['', ' '], 0)} {way} {high}",
                f"{total(1, 1)} {relation} {_value(chance)}",
                f"{name} >= {_value(chance, ['-1e30', '-Inf', '-1e+30'])}",
                f"{name} <= {_value(chance, ['1e30', '+Inf']).lstrip('- ')}",
                f"{name} >= 0",
            ]
        )

    ends = [";\n", ";\n", ";\n\n", "; ", " ;\n", "; // a: b <= 2;\n", "; /* x >= 1;\n */\n"]
    head = chance.choice(["", "", "/* a plan */\n", "// max: 3;\n"])
    sense = chance.choice(["max: ", "min: ", "MAX:", "minimize: ", "maximize : "])
    parts = [sense + total(1, 4), *map(statement, range(1, chance.randint(2, 7))), *ranges]
    used = [name for name in names if f" {name} " in parts[0]]
    free = f"\nfree {', '.join(used)};" if used and chance.random() < 0.5 else ""
    return head + "".join(part + chance.choice(ends) for part in parts) + free + "\n"


def by_lp_solve(text, folder):
    """What lp_solve takes a file to mean, or None if it refuses it."""
    (written := folder / "model.mps").unlink(missing_ok=True)
    command = ["lp_solve", "-S1", "-parse_only", "-wfmps", written]
    subprocess.run(command, input=text.encode(), capture_output=True, check=False)
    if not written.exists():
        return None
    # Its lower bound stays 0 under a negative upper one, but its MPS file leaves that unsaid.
    lines = written.read_text().splitlines()
    has_lower = {line.split()[2] for line in lines if line[:4] in (" LO ", " MI ", " FR ", " FX ")}
    capped = [line.split()[2] for line in lines if line.startswith(" UP ")]
    lines[-1:-1] = [f" LO BND {name} 0" for name in capped if name not in has_lower]
    found = meaning_of(simplexd.parse("\n".join(lines)))
    # It writes the constant of a minimisation with its own sign, and not negated as MPS has it.
    return found | {"offset": 0.0 - found["offset"]} if found["sense"] == "min" else found


def cplex_file(seed):
    chance = random.Random(seed)
    names = chance.choice(_CPLEX_NAMES).split()
    is_named, indent = chance.random() < 0.5, chance.choice(["", " ", "\t"])

    def total(least):
        return _sum(chance, names, chance.randint(least, 4), ["", " ", " "], 0.02)

    def row(number):
        label = chance.choice([f"c{number}: ", f"row.{number} :", f"r{number}:\n "])
        relation = chance.choice(["<=", ">=", "<", ">", "=", "=<", "=>", "<=\n"])
        blank = chance.choice(["", " ", " "])
        return f"{indent}{label * is_named}{total(1)}{blank}{relation}{blank}{_value(chance)}"

    def bound(name):
        lower = _value(chance, ["-inf", "-Infinity", "-1e30"])
        upper = _value(chance, ["+inf", "+INFINITY", "1e30"])
        shapes = ["{n} >= {l}", "{n} <= {u}", "{l} <= {n} <= {u}", "{l} <= {n}", "{n} = 2"]
        shapes += ["{n} free", "{n} Free", "{l}<={n}<={u}"]
        return chance.choice(shapes).format(n=name, l=lower, u=upper)

    lines = [
        chance.choice(["", "", "\\ a plan: one: two", "\\* plan *\\", "\\Problem name: plan"]),
        chance.choice(["Maximize", "minimize", "MAX", "min", "Minimum", "maximum"]),
        chance.choice(["obj: ", " cost:", ""]) + total(1),
        chance.choice(["Subject To", "st", "s.t.", "such that", "ST", "st."]),
        *map(row, range(1, chance.randint(2, 5))),
    ]
    if bounded := chance.choices(names, k=chance.randint(0, 4)):
        lines += [chance.choice(["Bounds", "bound", "BOUNDS"]), *map(bound, bounded)]
    ends = ["\n"] * 12 + ["\n\n", "\n\\ x >= 1: so\n", "\n\\x\n", " \\ a remark\n"]
    return "".join(line + chance.choice(ends) for line in lines if line) + "End\n"


def by_highs_and_glpk(text, folder):
    """What both take a file to mean, or None if either refuses it or they differ."""
    (path := folder / "model.lp").write_text(text)
    theirs = _by_glpk(path)
    return theirs if theirs is not None and theirs == _by_highs(path) else None


def _by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        return None
    lp = highs.getLp()
    names, matrix, terms = lp.col_names_, lp.a_matrix_, [{} for _ in range(lp.num_row_)]
    for column, name in enumerate(names):
        for entry in range(matrix.start_[column], matrix.start_[column + 1]):
            terms[matrix.index_[entry]][name] = matrix.value_[entry]
    return meaning(
        "max" if lp.sense_ == highspy.ObjSense.kMaximize else "min",
        dict(zip(names, lp.col_cost_, strict=True)),
        lp.offset_,
        zip(terms, lp.row_lower_, lp.row_upper_, strict=True),
        zip(names, zip(lp.col_lower_, lp.col_upper_, strict=True), strict=True),
    )


def _by_glpk(path):
    """Read the file that glpsol writes in its own format, which has a letter first in each line."""
    written = path.with_suffix(".glp")
    command = ["glpsol", "--lp", path, "--check", "--wglp", written]
    if subprocess.run(command, capture_output=True, check=False).returncode:
        return None
    lines = [line.split() for line in written.read_text().splitlines()]
    names = {line[2]: line[3] for line in lines if line[:2] == ["n", "j"]}
    terms = [{} for _ in range(int(lines[0][3]) + 1)]
    sides, bounds = {}, {}
    for kind, *fields in lines:
        if kind == "a":
            terms[int(fields[0])][names[fields[1]]] = float(fields[2])
        elif kind in "ij":
            ends = [float(each) for each in fields[2:]]
            pair = {"f": [-inf, inf], "l": [*ends, inf], "u": [-inf, *ends], "s": ends * 2}
            key = int(fields[0]) if kind == "i" else names[fields[0]]
            (sides if kind == "i" else bounds)[key] = pair.get(fields[1], ends)
    rows = [(own, *sides.get(row, (0, 0))) for row, own in enumerate(terms) if row]
    return meaning(lines[0][2], terms[0], 0, rows, bounds)


PEERS = {"lp_solve": (lp_solve_file, by_lp_solve), "lp": (cplex_file, by_highs_and_glpk)}


def judge(kind, seed, folder):
    """Whether we read this seed's file as its peers do: `agreed`, `refused` or `misread`.

    It is `moot` if they have no reading.
    """
    write, read = PEERS[kind]
    if (theirs := read(text := write(seed), folder)) is None:
        return "moot"
    try:
        return "agreed" if meaning_of(simplexd.parse(text)) == theirs else "misread"
    except simplexd.SimplexdError:
        return "refused"
