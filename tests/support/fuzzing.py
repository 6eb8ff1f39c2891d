"""Mutating valid inputs, for the readers to take or refuse but never to choke on."""

import json
import random

import simplexd
from simplexd.analysis.conversion import convert
from simplexd.api.schema.examples import REQUESTS
from simplexd.formats import request
from simplexd.formats.body.reader import BodyReader, read_body
from simplexd.formats.json.reply import result_document, to_json
from simplexd.formats.mps.basis import read_basis
from simplexd.formats.text.positions import Positions
from simplexd.model.limits import Limits
from tests.support.cases import CASES
from tests.support.proving import solve_problem
from tests.support.reading import assert_same_numbers, read_request

FORMATS = ("mps", "lp", "json")
READERS = (*FORMATS, "lp_solve", "algebra", "basis")
_LIMITS = Limits(max_rows=300, max_columns=300, max_nonzeros=3000)
_SHARED = (
    "1e400 -1e400 1e-320 nan inf -inf 1e19 -1e19 1e20 0 -0 1,5 1_0 . - + e \u0661 \u2212 \u00a0 "
    "\0 \ufeff \r \t \U0001f600 0.1234567890123456789012345678901 99999999999999999999999999"
)
_WORDS = {
    "mps": "RHS RANGES BOUNDS ROWS COLUMNS ENDATA OBJSENSE OBJNAME MAX N E L G UP LO FX FR MI BV "
    "SC 'MARKER' 'INTORG' 'INTEND' $ * COST",
    "lp": "st bounds end free max min bin gen semi-continuous sos subject to <= >= = < : :: [ ] ^ "
    "* \\ -> ( ) ; x",
    "lp_solve": "max: min: ; : R1: <= >= = < int free bin sec sos2 /* */ // * , 1e30 +Inf x[1,2] x",
    "algebra": "max min st s.t. subject to and free int bin bounds end <= >= = \u2264 : ; , ... "
    "( ) (( * / # /* z x1 x9 e1 2e1 \u00bd \u221e x(1,2) 1. (1) (a) [ ] { } xj all -> max. "
    "\u2208R \\le -- ! title sub slb 2E+4F E ---(1) (hours) (3.2) (integer) \u2200j "
    ",j=1,...,3 ;i=1,2 xij - & 10^3 \\text{st} \\frac{1}{2} \\\\ Let Zmax= x2:free "
    "$ $$ \\( \\[ \\quad \\tag{1} _{1} _{ ^* \\min_{x\\ge0} \\in \\lambda % ** 1,000 abs(x) where",
    "basis": "NAME ENDATA XU XL UL LL BS * x1 x2 c1",
    "json": '"x+y<=4" "x,y>=0", "-1<=x<=2", "x<=2(y)", '
    'null true NaN Infinity [ ] { } [] {} " \\ \\ud800 "inf" "c": "shape":[2,2] "terms": '
    ': , "bounds": "variables": "basis": "trace":true "text": 2147483648',
}
_LP_SOLVE = b"""/* Objective function */ max: +3 x +2 y-a +5;
c1: +6 >= +x +y-a >= 2; 3 x >= 2 y-a; R2: <= 9; -Inf <= z <= 4; x <= 3; free w;"""
_TYPED = b"""max profit = 3 x1 + 2 ( x2 - x3 ) / 4 + 5
subject to:
 1. oak wood: 1 <= x1 + x2 <= 4
 2. x1 <= x3 <= 9 (stock)
 0 <= x1 , ... , x3 <= 7 and x4 free
bounds
 2 x2 <= 6
end"""

_PASTED = b"""Problem 3
Let x1 = number of doors
Zmax = 3 x1 + 5 x2 - x3 (total profit)
- Plant 1: x1 <= 4 ..... (1)
- 3 x1 + 2 x2 <= 18 (man-hours)
- 0 <= xj <= 9 , j = 1 , ... , 2
- x1 , x2 >= 0 ( x3 free )"""
_LATEX = rb"""**Objective:**
\[ \begin{array}{rl} \underset{x \ge 0}{\text{max}} & 3 x_{1} + \frac{1}{2} x_2 \\[2mm]
\text{s.t.} & 2 \left( x_1 + x_2 \right) \le 1{,}000 \quad \text{wood} \\ % hours
& x_j \le 9 , \forall j \in \{ 1 , \dots , 2 \} \end{array} \]
- $ x_1 - x_2 \geqslant -4 $
where $ x_1 $ is the number of doors"""
_STRINGS = b"""{"problem": {"objective": "z = 3 x - 2 ( y + w )", "bounds": {"x": [0, 5]},
"constraints": ["x , y >= 0", "a: x + y <= 4", "w <= 0.5 x ( share )", "w free", "x >= -1"]}}"""
_BASIS = b"NAME\n XU x1        c1\n XL x2        c2\n UL x3\nENDATA\n"
_BASIS_MODEL = "max x1 + x2 + x3\nx1 + x3 <= 4\nx2 - x3 >= -1\nx2 <= 9\n0 <= x3 <= 2"


def samples(kind):
    if kind == "basis":
        return [_BASIS]
    if kind == "algebra":
        return [
            *(path.read_bytes() for path in sorted(CASES.glob("typed/*.txt"))),
            _TYPED,
            _PASTED,
            _LATEX,
        ]
    if kind == "lp_solve":
        return [(CASES / "writers/lp-solve-native-format.lp").read_bytes(), _LP_SOLVE]
    if kind != "json":
        found = [path.read_bytes() for path in sorted(CASES.glob(f"[fw]*/*.{kind}"))]
        return [*found, convert(simplexd.read(CASES / "files/ranges-every-sign.mps"), kind, "dual")]
    found = [path.read_bytes() for path in sorted(CASES.glob("textbook/[dfmt]*.json"))]
    found += [
        convert(simplexd.read(path), kind, "original") for path in sorted(CASES.glob("files/*.lp"))
    ]
    return [*found, _STRINGS] + [
        json.dumps(example["value"]).encode() for example in REQUESTS.values()
    ]


def mutations(kind, seed):
    chance = random.Random(seed)
    originals = samples(kind)
    words = [word.encode() for word in f"{_SHARED} {_WORDS[kind]}".split(" ")]
    while True:
        data = chance.choice(originals)
        for _ in range(chance.choice([1, 1, 1, 2, 3, 6])):
            data = _mutated(chance, data, words, originals)
        yield data


def _mutated(chance, data, words, originals):
    if chance.random() < 0.7:
        separator = chance.choice([b" ", b" ", b"\n", b","])
        parts = data.split(separator)
        place = chance.choice([n for n, part in enumerate(parts) if part] or [0])
        other = chance.choice(chance.choice(originals).split(separator))
        word, own = chance.choice(words), chance.choice(parts)
        parts[place : place + 1] = chance.choice([[], [word], [word], [own], [other, parts[place]]])
        return separator.join(parts)
    place = chance.randrange(len(data) + 1)
    inserted = chance.choice([chance.randbytes(1), chance.choice(words), b"\n", b""])
    return data[:place] + inserted + data[place + chance.choice([0, 0, 1, 5, 1000]) :]


def _exercise_basis(data):
    problem = simplexd.parse(_BASIS_MODEL)
    try:
        basis = read_basis(
            read_body(data, _LIMITS).data, problem.variable_names, problem.constraint_names
        )
    except simplexd.SimplexdError:
        return False
    assert simplexd.solve(problem, basis=basis).objective == 13
    return True


def exercise(reader_name, data):
    """Return whether it was read. What is read must also solve, and survive being written."""
    if reader_name == "basis":
        return _exercise_basis(data)
    try:
        reader = BodyReader(_LIMITS)
        reader.take(data[: len(data) // 2])
        body, positions = reader.finish(data[len(data) // 2 :]), Positions()
        problem, options = request.read_request(body, {}, _LIMITS, positions=positions)
        convert(problem, "json", "original", positions)
        to_json(result_document(solve_problem(problem, options, _LIMITS, time_limit=0.5)))
    except simplexd.SimplexdError as error:
        to_json(error.to_dict())
        return False
    for kind in FORMATS:
        if kind != "mps" or (problem.row_lower <= problem.row_upper).all():
            written = convert(problem, kind, "original")
            assert_same_numbers(problem, read_request(written, {}, _LIMITS)[0])
    return True
