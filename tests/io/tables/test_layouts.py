"""The tables that motion-capture and sensor laboratories save."""

import numpy as np
import pytest

import quatalg as qa
from tests.helpers import refuses
from tests.io.recordings import cells, same, series, written

pytestmark = pytest.mark.usefixtures("folder")
Q = series()


def warns(match):
    return pytest.warns(qa.QuatalgWarning, match=match)


@pytest.mark.parametrize("names", ["battery,temp", "level,drift"])
def test_side_readings_are_not_axes(names):
    q = series(8, 1)[:, 0]
    rows = [f"{cells(x)},{98 - n // 3},{21.5 + (n - n // 3) / 10:.1f}" for n, x in enumerate(q)]
    same(qa.load(written("a.csv", f"w,x,y,z,{names}", *rows)), q)


@pytest.mark.parametrize("names", ["subject,trial", "dose,temperature"])
def test_labels_after_the_components_are_axes(names):
    rows = [f"{cells(Q[m, n])},{m / 2},{n}" for m in range(5) for n in range(3)]
    same(qa.load(written("a.csv", f"w,x,y,z,{names}", *rows)), Q)


def visits(dates):
    rows = [f'"{dates[m]}",j{n},{cells(Q[m, n])}' for m in (1, 2, 0) for n in range(2)]
    return written("a.csv", "visit,joint,w,x,y,z", *rows)


@pytest.mark.parametrize(
    "dates",
    [
        ("28/01/2024", "03/02/2024", "15/03/2024"),
        ("12/20/23 9:00 AM", "12/20/23 1:00 PM", "1/3/24 8:00 AM"),
        ("28.1.2024", "3.2.2024", "1.3.2024"),
        ("20 Dec 2023", "3 Jan 2024", "1 Feb 2024"),
        ("December 20th, 2023", "January 3rd, 2024", "Feb 1, 2024"),
        ("2023-12-20", "2024-01-03", "2024-02-01"),
    ],
)
def test_dates_are_in_order_of_time(dates):
    same(qa.load(visits(dates)), Q[:3, :2])


def test_ambiguous_dates_stay_as_text():
    with warns("column visit.*day first.*month first"):
        same(qa.load(visits(("01/03/2024", "03/02/2024", "05/01/2024"))), Q[:3, :2])


def test_a_trajectory_without_a_header():
    path = written(
        "a.txt", *(f"{17e8 + n} 1 2 3 {cells(q, 'xyzw', ' ')}" for n, q in enumerate(Q[:, 0]))
    )
    with warns('TUM trajectory.*variable="5,6,7,8", order="xyzw"'):
        assert qa.load(path).shape == qa.load(path, order="real").shape == (5, 8)
    same(qa.load(path, variable="5,6,7,8", order="xyzw"), Q[:, 0])


@pytest.mark.parametrize(("end", "mark"), [("\n", "\t"), ("\r\n", "\t"), ("\n", " ")])
def test_opensim(end, mark):
    top = [
        "DataRate=50.0",
        "DataType=Quaternion",
        "endheader",
        mark.join(["time", "a_imu", "b_imu", "c_imu"]),
    ]
    rows = [mark.join([str(n / 50), *map(cells, row)]) for n, row in enumerate(Q)]
    path = written("a.sto", *top, *rows, end=end)
    same(qa.load(path, variable="*"), Q)
    same(qa.load(path, variable="c_imu"), Q[:, 2])
    same(qa.load(path, variable=["c_imu", "a_imu"]), Q[:, [2, 0]])
    with refuses(r"a_imu.*b_imu.*c_imu.*\*.*quatalg info"):
        qa.load(path)


def test_packed_cells_do_not_tell_their_order():
    path = written(
        "a.csv", "time,q", *(f'{n},"({cells(q, "xyzw")})"' for n, q in enumerate(Q[:, 0]))
    )
    with refuses("scalar part is first or last"):
        qa.load(path)
    same(qa.load(path, order="xyzw"), Q[:, 0])


def motive(bodies):
    def row(title, of_body, of_marker):
        runs = [of_body(n, name) for n, name in enumerate(bodies)]
        return ",".join([title, *runs, *(",".join([of_marker(n)] * 3) for n in range(1, 5))])

    def frame(t):
        poses = [
            "," * 7 if (t, n) == (3, 1) else cells(Q[t, n], "xyzw") + ",1,2,3,0.1"
            for n in range(len(bodies))
        ]
        return ",".join([f"{t},{t / 100}", *poses, *["4"] * 12])

    return written(
        "a.csv",
        "Format Version,1.23,Take Name,a,Capture Frame Rate,100,Total Frames in Take,5",
        "",
        row(",Type", lambda *_: ",".join(["Rigid Body"] * 8), lambda _: "Marker"),
        row(",Name", lambda _, name: ",".join([name] * 8), lambda n: f"Wand:Marker{n}"),
        row(",ID", lambda n, _: ",".join([str(n)] * 8), str),
        row(
            ",",
            lambda *_: "Rotation," * 4 + "Position," * 3 + "Mean Marker Error",
            lambda _: "Position",
        ),
        "Frame,Time (Seconds)," + "X,Y,Z,W,X,Y,Z,," * len(bodies) + ",".join(["X,Y,Z"] * 4),
        *map(frame, range(5)),
    )


def test_motive():
    path, expected = motive(["Wand", "Board"]), Q[:, :2].copy()
    expected.components[3, 1] = np.nan
    same(qa.load(path, variable="*"), expected)
    same(qa.load(path, variable="Board"), expected[:, 1])
    with refuses(r"Wand.*Board.*\*"):
        qa.load(path)
    same(qa.load(motive(["Rigid Body 1"])), Q[:, 0])


def test_a_name_over_each_run_of_columns():
    def table(top, count):
        rows = [f"{n},{cells(row[:count])},1,2,3" for n, row in enumerate(Q)]
        return written("a.csv", top, "s," + "W,X,Y,Z," * count + "X,Y,Z", *rows)

    same(qa.load(table("Time,Thigh,,,,Shank,,,,Gyroscope,,", 2), variable="*"), Q[:, :2])
    same(qa.load("a.csv", variable="Shank"), Q[:, 1])
    same(qa.load(table("Time,Thigh,,,,Gyroscope,,", 1)), Q[:, 0])
    with refuses("several columns named"):
        qa.load(table("Time,,Thigh,,,,Shank,,,,Gyroscope,", 2), variable="*")


@pytest.mark.parametrize(("marks", "order"), [("1234", "xyzw"), ("0123", None), ("wxyz", None)])
def test_four_numbered_sensors(marks, order):
    q, names = series(5, 4), [f"imu{n}_Q{mark}" for n in range(1, 5) for mark in marks]
    path = written("a.csv", ",".join(names), *(cells(row, order or "wxyz") for row in q))
    same(qa.load(path, variable="*", order=order), q)


def test_the_order_settles_only_what_names_do_not():
    rows = [f"{cells(row[0], 'xyzw')},{cells(row[1])}" for row in Q]
    path = written("a.csv", "hip_Q1,hip_Q2,hip_Q3,hip_Q4,ref_qw,ref_qx,ref_qy,ref_qz", *rows)
    same(qa.load(path, variable="*", order="xyzw"), Q[:, :2])
    path = written("b.csv", "acc x;acc y;acc z;field z;field x;field y", "1;2;3;6;4;5")
    same(qa.load(path, variable="*", order="xyz"), [["i+2j+3k", "4i+5j+6k"]])


@pytest.mark.parametrize(
    "names", ["Time (s),Yaw (°),Pitch (°),Roll (°)", "n,Euler_X,Euler_Y,Euler_Z"]
)
def test_euler_angles_are_named(names):
    with refuses("Euler angles.*convert") as caught:
        qa.load(written("a.csv", names, "0,30,10,-5", "1,32,9,-4"))
    assert "xyz" not in str(caught.value)


def test_recordings_are_stacked_in_natural_order():
    q, paths = series(6), []
    for n, (name, length) in enumerate({"trial1": 5, "trial2": 4, "trial10": 6}.items()):
        rows = [f"{t}, {8333 * t}, {cells(x, mark=', ')}, " for t, x in enumerate(q[:length, n])]
        top = [
            "sep=,",
            f"DeviceTag:,{name}",
            "OutputRate:,60Hz",
            "",
            "PacketCounter,SampleTimeFine,Quat_W,Quat_X,Quat_Y,Quat_Z,",
        ]
        paths.append(written(f"dot/{name}.csv", *top, *rows, end="\r\n"))
        q.components[length:, n] = np.nan
    written("dot/notes.txt", "left leg")
    for path in ("dot", "dot/*.csv", paths[::-1]):
        same(qa.load(path), q.T)
    assert "left out notes.txt" in qa.describe("dot")
    with refuses("notes.txt: it holds no numbers"):
        qa.load("dot/*")


def test_files_with_other_sensors_are_not_stacked():
    for name, stems in (("a", "pq"), ("b", "qp")):
        written(f"{name}.csv", ",".join(f"{s}_{m}" for s in stems for m in "wxyz"), cells(Q[0, :2]))
    with refuses("sensors or labels of b.csv"):
        qa.load("*.csv", variable="*")
    assert qa.load("*.csv", variable=["p", "q"]).shape == (2, 1, 2)


def test_info_prints_options_that_work(run):
    path = motive(["Wand", "Board"])
    result = run("info", path)
    assert "--variable 'Board Rotation'\n  5: a table" in result.out
    readings = run("info", path, "--json").json["readings"]
    assert "several sets" in readings[0]["error"]
    for reading in readings[1:]:
        assert qa.describe(path, **reading["options"]) == reading["read_as"]
    assert run("info", "absent.csv").status == 2
