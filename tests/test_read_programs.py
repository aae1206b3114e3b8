"""LP, MPS and OPB files mean what their formats say, and what cannot be held is refused."""

import re

import pytest

import oracle
from sample_files import BIQCRUNCH, LP, MPS, OPB, doubts, feasible, read_text, values

POINTS = oracle.cube(3, (0, 1)).tolist()


def lp(objective="0 a + 0 b + 0 c", rows="", rest=""):
    text = f"Minimize|{objective}|Subject To|{rows}|{rest}|Binary|a b c|End"
    return text.replace("|", "\n")


def mps(rows="", columns="", rest=""):
    variables = "m 'MARKER' 'INTORG'|a o 1|b o 2|c o 4|m 'MARKER' 'INTEND'"
    text = f"NAME|ROWS|N o|{rows}|COLUMNS|{variables}|{columns}|{rest}|ENDATA"
    return text.replace("|", "\n")


def table(problem, names="abc"):
    """The value at each of POINTS, or None where it is not feasible."""
    assert sorted(problem.labels) == sorted(names)
    points = [dict(zip(names, point, strict=True)) for point in POINTS]
    return [problem.evaluate(x) if problem.is_feasible(x) else None for x in points]


def expected(objective=lambda a, b, c: 0, holds=lambda a, b, c: True):
    return [objective(*point) if holds(*point) else None for point in POINTS]


@pytest.mark.parametrize(
    ("text", "objective"),
    [
        ("obj: a+2b-3e0c", lambda a, b, c: a + 2 * b - 3 * c),
        ("- - a + -2 b -|2.5e-1|c + a", lambda a, b, c: 2 * a - 2 * b - 0.25 * c),
        ("4 + a - 1 - b + 2 * c + 7", lambda a, b, c: 10 + a - b + 2 * c),
        ("c + [ 6 a * b - 2 a ^ 2 ] / 2 + 4", lambda a, b, c: c + 3 * a * b - a + 4),
        ("[3a*b+c^2]/2 - [ b * c ]/2", lambda a, b, c: (3 * a * b + c - b * c) / 2),
        ("- [ a * b - c * c ] + 2 b * a", lambda a, b, c: a * b + c),
        ("cost-1[x]: a \\ remark, with + b|+ [ ] / 2", lambda a, b, c: a),
        ("", lambda a, b, c: 0),
    ],
)
def test_an_lp_objective_means_what_it_says(text, objective):
    assert table(read_text(lp(text))) == expected(objective)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("a + b >= 1|b + c =< 1", lambda a, b, c: a + b >= 1 >= b + c),
        ("r: a + b|+ c|=|2", lambda a, b, c: a + b + c == 2),
        ("a - b < -1|- c > - 0", lambda a, b, c: a < b and not c),
        ("r: 1 <= a + b + c <= 2|0 >= a - b >= -0", lambda a, b, c: a == b and a + b + c in (1, 2)),
        ("a + b + 1 <= 2", lambda a, b, c: a + b <= 1),
        ("0.1 a + 0.2 b + 0.3 = 0.6", lambda a, b, c: a and b),
        ("r: a + [ 2 b * c - a ^ 2 ] >= 2", lambda a, b, c: b and c),
        ("r: [ 2 a * b ] / 2 + c = 1", lambda a, b, c: a * b + c == 1),
        ("r: <= 3|s: a <= inf|b >= -1e30|c <= 1e+308", lambda a, b, c: True),
        ("r: >= 3", lambda a, b, c: False),
        ("a <= 0|Lazy Constraints|b >= 1", lambda a, b, c: b > a),
        (f"{2**70 + 1} a + {2**70} b + c = {2**70 + 1}", lambda a, b, c: b == c != a),
        (f"{2**70 + 1} a * b + {2**70} c > {2**70 + 1}", lambda a, b, c: a and b),
    ],
)
@pytest.mark.filterwarnings("ignore::bqpgap.RoundingWarning")
def test_an_lp_constraint_means_what_it_says(text, holds):
    assert table(read_text(lp(rows=text))) == expected(holds=holds)


def test_fixed_columns_are_substituted_wherever_they_are():
    text = lp(
        "a + 5 one + [ 2 b * z + 4 z ^ 2 + 6 c * nil ] / 2",
        "a + c + z <= 4|[ z * b ] + a >= 1",
        "Bounds|1 <= one <= 1|z = 3|nil <= 0.5|General|nil",
    )
    assert table(read_text(text)) == expected(
        lambda a, b, c: a + 5 + 3 * b + 18, lambda a, b, c: a + c <= 1 <= 3 * b + a
    )


@pytest.mark.parametrize("slack", ["+ Rgr = 2|Bounds|Rgr <= 1", "- Rgr = 2|Bounds|-1 <= Rgr <= 0"])
def test_a_range_that_gurobi_or_cplex_wrote_with_a_slack_is_a_range(slack):
    problem = read_text(lp(rows=f"r: a + b + c {slack}"))
    assert table(problem) == expected(holds=lambda a, b, c: 1 <= a + b + c <= 2)


def test_a_variable_may_be_named_like_a_keyword():
    text = "max|end +|bin - 2|gen + x[1,-2]|st|gen + bin <= 1|bounds|gen <= 1|general|gen|binary"
    problem = read_text(f"{text}|bin|end|x[1,-2]|End".replace("2|gen", "2 gen").replace("|", "\n"))
    assert problem.labels == ("end", "bin", "gen", "x[1,-2]")
    assert problem.evaluate([1, 0, 1, 1]) == 0


@pytest.mark.parametrize(
    ("sense", "width", "low", "high"),
    [("L", 1, 1, 2), ("L", -1, 1, 2), ("G", -1, 2, 3), ("E", 1, 2, 3), ("E", -1, 1, 2)],
)
def test_an_mps_range_lies_on_the_side_that_its_row_and_sign_give(sense, width, low, high):
    text = mps(f"{sense} r", "a r 1|b r 1|c r 1", f"RHS|s r 2 o -7|RANGES|r {width}")
    assert table(read_text(text)) == expected(
        lambda a, b, c: a + 2 * b + 4 * c + 7, lambda a, b, c: low <= a + b + c <= high
    )


@pytest.mark.parametrize(
    "section",
    [
        "QUADOBJ|a b 3|c c -2",
        "QMATRIX|a b 3|b a 3|c c -2",
        "QSECTION o|b a 3|c c -2",
        "QSECTION o|b a 3|a b 3|c c -2",
    ],
)
def test_each_mps_section_of_products_has_its_own_factor(section):
    problem = read_text(mps(rest=section))
    assert table(problem) == expected(lambda a, b, c: a + 2 * b + 3 * c + 3 * a * b)


def test_an_indented_name_may_start_with_a_star():
    assert read_text(mps(rest="RHS|* remark|  *RHS* o -7")).evaluate([0, 0, 0]) == 7


def test_half_a_qmatrix_is_doubted():
    assert "QUADOBJ" in doubts(mps(rest="QMATRIX|a b 3"))


@pytest.mark.parametrize("way", ["OBJSENSE MAX\n", "OBJSENSE\nMAXIMIZE\n", "*SENSE:Maximize\n"])
def test_an_mps_file_states_its_sense_in_three_ways(way):
    assert read_text(mps().replace("ROWS", f"{way}ROWS")).maximize
    assert not read_text(mps()).maximize


def test_a_name_in_fixed_mps_may_hold_a_blank():
    lines = ["NAME", "ROWS", " N  the cost", "COLUMNS", "    item 1    the cost  -2.5"]
    problem = read_text("\n".join([*lines, "BOUNDS", " BV BND       item 1", "ENDATA"]))
    assert (problem.labels, values(problem)) == (("item 1",), [0, -2.5])


@pytest.mark.parametrize(
    ("text", "objective", "holds"),
    [
        (
            "min: 2 ~x1 ~x2 -3 x3 ~x1 +5 ~x2 x3 +7 ~x3;",
            lambda a, b, c: 2 * (1 - a) * (1 - b) - 3 * c * (1 - a) + 5 * (1 - b) * c + 7 * (1 - c),
            lambda a, b, c: True,
        ),
        (
            "+2 ~x1 +1 x2\n+1 x3 >= 2 ;\n* remark\n1 x1 ~x3 1 x2 = 1;",
            lambda a, b, c: 0,
            lambda a, b, c: 2 * (1 - a) + b + c >= 2 and a * (1 - c) + b == 1,
        ),
        ("min: -x3 +4 +2*x1 x1 1 x2 ~x2;\n+1*x1<=0;", lambda a, b, c: 4 - c, lambda a, b, c: not a),
        ("* #variable= 3\nmin: ;", lambda a, b, c: 0, lambda a, b, c: True),
        (
            f"{2**80 + 1} ~x1 +{2**80} x2 +0 x3 >= {2**80 + 1};",
            lambda a, b, c: 0,
            lambda a, b, c: not a,
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::bqpgap.RoundingWarning")
def test_an_opb_file_means_what_it_says(text, objective, holds):
    assert table(read_text(text, "m.opb"), ["x1", "x2", "x3"]) == expected(objective, holds)


def test_quadratic_constraints_of_qplib_and_biqcrunch_are_honoured():
    qplib = """name|LBQ|minimize|3|1|0|0|0|1|1 2 1 2.0 1 line: constraint, row, column, value
        1|1 3 1 ! linear|1e20|1|0|1|0"""
    assert feasible(read_text(qplib.replace("|", "\n"))) == [
        [a, b, c] for a, b, c in POINTS if a * b + c == 1
    ]
    biqcrunch = BIQCRUNCH.replace("0 =", "1 =").replace("}", "}\n2\n1 1 1 2 1")
    assert feasible(read_text(biqcrunch)) == [[a, b, c] for a, b, c in POINTS if a * b == 1]


def test_a_file_longer_than_a_stretch_of_the_lexer_reads_exactly():
    count = 30_000
    terms = [f"+ {k % 9} x{k % 997} * x{k % 991}" for k in range(count)]
    names = " ".join(f"x{k}" for k in range(997))
    problem = read_text("min\n[ " + "\n".join(terms) + f" ] / 2\nbinary {names}\nend")
    point = {f"x{k}": k % 2 for k in range(997)}
    total = sum(k % 9 * (k % 997 % 2) * (k % 991 % 2) for k in range(count))
    assert problem.evaluate(point) == total / 2


REFUSED = [
    ("lp", lp("a + y"), "2: the variable 'y' is continuous, from 0 to inf"),
    ("lp", lp(rows="a + y <= 1", rest="Bounds|y <= 1"), "4: the variable 'y' is continuous"),
    ("lp", lp("y", "y - a >= 0", "Bounds|y free"), "2: the variable 'y' is continuous"),
    ("lp", lp("y", "y + [ a * b ] <= 0", "Bounds|y free"), "2: the variable 'y' is continuous"),
    ("lp", lp("y", rest="Bounds|y <= 2|General|y"), "2: the variable 'y' is an integer"),
    ("lp", lp("y", rest="Bounds|-1 <= y <= 0|General|y"), "2: the variable 'y' is an integer"),
    ("lp", lp("a", rest="Bounds|a >= 2"), "2: the variable 'a' .* no value"),
    ("lp", lp("a b"), "2: 'b' cannot follow 'a'"),
    ("lp", lp("1,5 a"), "2: a stray character cannot follow the number 1"),
    ("lp", lp("a +"), "2: a sign and the end of the section cannot follow 'a'"),
    ("lp", lp("[ a * b * c ]"), "2: '\\*' cannot follow 'b'"),
    ("lp", lp("[ a ^ 3 ]"), "2: the only power"),
    ("lp", lp("[ a * b ] / 3"), "2: brackets are divided only by 2"),
    ("lp", lp("[ a * b"), "2: the brackets do not match"),
    ("lp", lp("1e400 a"), "2: a coefficient is infinite"),
    ("lp", lp(rows="a >= b"), "4: the right side"),
    ("lp", lp(rows="a >= 2 b|+ c <= 1"), "4: the right side"),
    ("lp", lp(rows="0 <= a >= 1"), "4: a range needs"),
    ("lp", lp(rows="a = 1 -> b <= 0"), "4: indicator constraints"),
    ("lp", lp(rest="SOS|s: S1:: a:1 b:2"), "5: a section 'SOS'"),
    ("lp", lp(rest="Semi-Continuous|a"), "5: a section 'Semi-Continuous'"),
    ("lp", lp(rest="Bounds|a + b <= 1"), "6: expected a bound"),
    ("lp", LP[: LP.index("Generals")], "10: the last word must be End"),
    ("lp", LP + LP, "15: the file goes on after End"),
    ("lp", "max: 3 x1;\n+1 x1 <= 4;", "1: expected Minimize or Maximize"),
    ("mps", mps(columns="y o 1"), "11: the variable 'y' is continuous"),
    ("mps", mps(rest="BOUNDS|LO b a 0"), "7: the variable 'a' is an integer, from 0 to inf"),
    ("mps", mps(rest="BOUNDS|SC b a 1"), "13: the variable 'a' is semi-continuous"),
    ("mps", mps(rest="BOUNDS|FX b d 1"), "13: COLUMNS has no column 'd'"),
    ("mps", mps(columns="a r 1"), "11: ROWS has no row 'r'"),
    ("mps", mps(columns="a o 1"), "11: 'a' has two entries"),
    ("mps", mps(rest="RHS|s o x"), "13: expected a number"),
    ("mps", mps("L r", rest="RHS|s o 1|t r 1"), "14: a second set of RHS"),
    ("mps", mps(rest="QUADOBJ|a b 1|b a 1"), "14: QUADOBJ lists one triangle"),
    ("mps", mps(rest="INDICATORS|IF r a 1"), "12: a section INDICATORS"),
    ("mps", MPS[: MPS.index("QUADOBJ")], "19: the file ends before ENDATA"),
    ("opb", "min: 1 x1;\n1 x1 x2 x3 >= 1;", "2: a product of more than two"),
    ("opb", "min: 1 x1\n1 x2 >= 1;", "2: the objective has no `;`"),
    ("opb", "1 x1 >= 1;\n1 x2;", "2: a constraint must end"),
    ("opb", "1 x1 >= 1\n1 x2 >= 1;", "2: the number 1 cannot follow"),
    ("opb", "1 x1 > 0;", "1: a stray character"),
    ("opb", "soft: 6;\n[2] 1 x1 >= 1;", "1: soft constraints"),
    ("opb", OPB[: OPB.index("+1 x1 +1")], "1: 1 constraints are promised, but 0"),
]


@pytest.mark.parametrize(("suffix", "text", "cause"), REFUSED, ids=[case[2] for case in REFUSED])
def test_what_cannot_be_read_is_refused_with_its_line_and_cause(suffix, text, cause):
    with pytest.raises(ValueError, match=f"^{re.escape(f'm.{suffix}')}, line {cause}"):
        read_text(text, f"m.{suffix}")
