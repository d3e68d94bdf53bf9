import contextlib
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import quatalg as qa
from tests.helpers import refuses

pytestmark = pytest.mark.usefixtures("folder")
SENSOR = "time,w,x,y,z\n0.0,1.5,-2.25,3,4e-2\n0.1,5,6.5,-7,8\n0.2,0.5,0,0,1\n"
SERIES = ["1.5-2.25i+3j+0.04k", "5+6.5i-7j+8k", "0.5+k"]
LONG = "subject,joint,w,x,y,z\nRené,wrist,1.5,0,0,0\ns10,wrist,0,1,0,0\n"
LONG += "s2,hip,0,0,1,0\nRené,hip,0,0,0,1\ns2,wrist,2,0,0,0\n"
GRID = [["k", 1.5], ["j", 2], [np.nan, "i"]]
TYPED = "1+2i-k,i,0.5\nj,k,1.5-2j\n"
MATRIX = [["1+2i-k", "i", 0.5], ["j", "k", "1.5-2j"]]


def load(content, **options):
    Path("x.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return qa.load("x.csv", **options)


def assert_reads(content, expected, **options):
    q, expected = load(content, **options), qa.asqarray(expected)
    assert q.shape == expected.shape
    assert ((q == expected) | (np.isnan(q.real) & np.isnan(expected.real))).all()


FORMS = {
    "clean": lambda s: s,
    "utf-8 mark": lambda s: s.encode("utf-8-sig"),
    "utf-16": lambda s: s.encode("utf-16"),
    "utf-16 big-endian without a mark": lambda s: s.encode("utf-16-be"),
    "windows": lambda s: s.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda s: s.replace("\n", "\r"),
    "decimal commas": lambda s: s.replace(",", ";").replace(".", ","),
    "sep line": lambda s: "sep=;\n" + s.replace(",", ";"),
    "tabs": lambda s: s.replace(",", "\t"),
    "tabs and decimal commas": lambda s: s.replace(",", "\t").replace(".", ","),
    "spaces": lambda s: s.replace(",", "   "),
    "spaces and decimal commas": lambda s: s.replace(",", " ").replace(".", ","),
    "padded": lambda s: s.replace(",", " , "),
    "comma and tab": lambda s: s.replace(",", ",\t"),
    "upper case": str.upper,
    "blank rows": lambda s: "\n" + s.replace("\n", "\n,,,\n\n"),
    "title": lambda s: "Recording of 3 May\n\n" + s,
    "padded title": lambda s: "Export,,,,\n" + s,
    "comments": lambda s: "# rate, 100\n% in order w, x, y, z\n" + s + "// end\n",
    "trailing separators": lambda s: s.replace("\n", ",\n"),
    "quoted": lambda s: '"' + s.replace(",", '","').replace("\n", '"\n"')[:-1],
    "typographic minus": lambda s: s.replace("-", "−"),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
@pytest.mark.parametrize(
    ("content", "expected"),
    [(SENSOR, SERIES), (LONG, GRID), (TYPED, MATRIX)],
    ids=["sensor", "long", "typed"],
)
def test_a_resaved_file_reads_the_same(form, content, expected):
    assert_reads(form(content), expected)


@pytest.mark.parametrize(
    "content",
    [
        "W,X,Y,Z\n1,2,3,4",
        "qx qy qz qw\n2 3 4 1",
        "# ground truth\n# timestamp tx ty tz qx qy qz qw\n0.5 7 8 9 2 3 4 1",
        "#t [ns], p_x [m], p_y [m], p_z [m], q_w [], q_x [], q_y [], q_z []\n5,7,8,9,1,2,3,4",
        "# columns: t, w, x, y, z\n0 1 2 3 4",
        "// rate: 100\nCounter\tQuat_q0\tQuat_q1\tQuat_q2\tQuat_q3\t\n1\t1\t2\t3\t4\t",
        "Time (s),W Element,X Element,Y Element,Z Element\n0,1,2,3,4",
        "time (s) w (-) x (-) y (-) z (-)\n0 1 2 3 4",
        "t,q[0],q[1],q[2],q[3]\n0,1,2,3,4",
        "t,x,y,z,rot.x,rot.y,rot.z,rot.w\ns,m,m,m,-,-,-,-\n0,7,8,9,2,3,4,1",
        "Gravity,0,0,9.81\nt,real,i,j,k\n0,1,2,3,4",
        'note,w,x,y,z\n"two\nlines, one cell",1,2,3,4',
        "date\tw\tx\ty\tz\n2024-03-10 12:00:00\t1\t2\t3\t4",
    ],
)
def test_headers(content):
    assert_reads(content, ["1+2i+3j+4k"])


@pytest.mark.parametrize(
    ("content", "cause", "options"),
    [
        ("Q1,Q2,Q3,Q4\n2,3,4,1", "first or last.*order=", {"order": "xyzw"}),
        ("1,2,3,4", "order=.*wxyz or xyzw", {"order": "wxyz"}),
        ("t,e,f,g,h\n0,1,2,3,4", "variable=", {"variable": "e,f,g,h", "order": "wxyz"}),
        ("t,e,f,g,h\n0,1,2,3,4", "variable=", {"variable": [2, 3, 4, 5], "order": "wxyz"}),
        ("a_w,a_x,a_y,a_z,b_w,b_x,b_y,b_z\n0,0,0,0,1,2,3,4", "'a', 'b'", {"variable": "B"}),
        ("cos,x,y,z\n1,2,3,4", "variable=", {"variable": "cos,x,y,z", "order": "wxyz"}),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(content, cause, options):
    with refuses(cause):
        load(content)
    assert_reads(content, ["1+2i+3j+4k"], **options)


def test_all_sensors_and_pure_columns():
    assert_reads("aw,ax,ay,az,bw,bx,by,bz\n1,0,0,0,0,0,0,1", [[1, "k"]], variable="*")
    assert_reads("t,R,G,B\n0,1,2,3", ["i+2j+3k"], order="xyz")


def test_a_repeated_clock_is_still_a_series():
    rows = "".join(f"{n // 2},{20 + n % 5},{n},0,0,0\n" for n in range(10))
    assert_reads("time,temperature,w,x,y,z\n" + rows, np.arange(10))


def test_labels():
    assert_reads(LONG, qa.asqarray(GRID).T, labels=["joint", "subject"])
    assert load(LONG, labels="").shape == (5,)
    assert "axis 0 is subject (René, s2, s10)" in qa.describe("x.csv")
    numbered = '"",' + LONG.replace("\n", "\n{},", 5).format(*range(5))
    assert_reads(numbered, GRID)


@pytest.mark.parametrize(
    "content", ["[1 i; j k]", "Z = [1, i;\n j, k];", "[[1, i],\n [j, k]]", "1 + 0i   i\nj  0 + k"]
)
def test_matrices_as_they_are_typed(content):
    assert_reads(content, [[1, "i"], ["j", "k"]])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (SENSOR[:-5], "line 4 has 3 cells"),
        (SENSOR.replace("6.5", "6.5.1"), "line 3, column x"),
        (SENSOR + "Total,7,4,-4,9\n", "line 5 looks like a summary"),
        (LONG + "s2,HIP,0,0,0,0\n", "lines 4 and 7 have the same subject, joint"),
        ("w\tx\ty\tz\n1,234\t1\t2\t3\n", "decimals or thousands"),
        ("w;x;y;z\n1,5;1.000;2;3\n", "one decimal mark"),
        ("w,x,y,z\n1,5,2,5,3,5,4,5\n", "line 2 has 8 cells"),
        ("rate=50\n\x0b", "no numbers"),
        ("w,x,y,z,x\n1,2,3,4,5\n", "several columns named x"),
        ("w,x,y,z\n", "no data"),
        ("1+2q,i\nj,k\n", r"line 1: '1\+2q'"),
        ("1,i\nj\n", "line 2 has 1 cells"),
        ("# nothing\n", "no data"),
        (bytes(range(256)), "nor text"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_bad_text_is_refused_with_its_place(content, cause):
    with refuses(cause):
        load(content)


def test_an_order_that_contradicts_the_header_is_refused():
    with refuses("give the order wxyz"):
        load(SENSOR, order="xyzw")


@settings(max_examples=300)
@given(
    st.sampled_from([SENSOR, LONG, TYPED, ""]),
    st.integers(0, 100),
    st.integers(0, 30),
    st.text(',;\t \n"#[]().-e1iwxyz', max_size=8) | st.text(max_size=4),
)
def test_damaged_text_is_read_or_refused(content, start, length, insert):
    with contextlib.suppress(qa.QuatalgError), warnings.catch_warnings():
        warnings.simplefilter("ignore", qa.QuatalgWarning)
        assert load(content[:start] + insert + content[start + length :]).size > 0
