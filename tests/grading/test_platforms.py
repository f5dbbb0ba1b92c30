"""The files that Moodle and Canvas write and read. The students are only numbered."""

import pytest

from scripts import BookError
from scripts.grading.platforms import feedback_name, marks_table, read_roster
from twct import InputError

MOODLE = """\
Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",\
"Last modified (submission)","Last modified (grade)","Feedback comments"
"Participant 17","Student É_1",S1@example.org,Submitted,,"100,00",Yes,-,-,
"Participant 170","Student 2",s2@example.org,"No submission",,"100,00",Yes,-,-,
"""
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),Homework 1 (81),Current Score
    Points Possible,,,,,5.00,10.00,(read only)
"1, Student",17,900,s1,A,4,,80
"2, Student",170,901,s2,A,5,,100
"Student, Test",171,,0a1b,A,,,
"""


def roster(tmp_path, text, encoding="utf-8-sig"):
    (path := tmp_path / "class.csv").write_text(text, encoding)
    return read_roster(path)


def test_moodle(tmp_path):
    found = roster(tmp_path, MOODLE)
    one, two = found.students
    assert found.owner("Student É_1_17_assignsubmission_file_/hw_170_x.ipynb") == one
    assert found.owner("Student 2_170_assignsubmission_file/hw.ipynb") == two
    assert found.owner("Student 2_170_assignsubmission_file_hw.ipynb") == two
    assert found.owner("Student 3_1_assignsubmission_file_hw.ipynb") is None
    header, *rows = marks_table(found, "Homework 1", 8, {"s1@example.org": 6, two.id: None})
    assert {"Identifier", "Grade", "Last modified (grade)"} <= set(header)
    assert [(row[0], row[4]) for row in rows] == [("Participant 17", "75"), ("Participant 170", "")]
    # Moodle takes what follows the first underscore for the participant's number.
    assert feedback_name(found, one).split("_")[1:4] == ["17", "assignsubmission", "file"]


def test_canvas(tmp_path):
    found = roster(tmp_path, CANVAS)
    one, two, _ = found.students
    assert found.owner("1student_17_170_hw_1_2_3.ipynb") == one
    assert found.owner("2student_LATE_170_17_hw-1.ipynb") == two
    assert found.owner("2student_170_text.html") == two
    scores = {"s1": 6.5, "s2": 0, "0a1b": None}
    assert marks_table(found, "Homework 1", 8, scores) == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Homework 1 (81)"],
        ["    Points Possible", "", "", "", "", "8"],
        ["1, Student", "17", "900", "s1", "A", "6.5"],
        ["2, Student", "170", "901", "s2", "A", "0"],
        ["Student, Test", "171", "", "0a1b", "A", ""],
    ]
    assert marks_table(found, "Homework 2", 8, scores)[0][-1] == "Homework 2"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_plain_list_as_a_spreadsheet_saves_it(tmp_path, encoding, delimiter):
    text = "ID,Name\r\nS1,Student É\r\n,\r\n  \r\ns10,Student 10\r\n".replace(",", delimiter)
    found = roster(tmp_path, text, encoding)
    assert [(s.id, s.name) for s in found.students] == [("s1", "Student É"), ("s10", "Student 10")]
    assert [found.owner(name).id for name in ["s1.ipynb", "all/S10/a.ipynb"]] == ["s1", "s10"]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("", "class.csv: is empty"),
        ("id,name\n", "lists no students"),
        ("name\nStudent 1\n", "lists no students"),
        ("id,name\n,Student 1\n", "an id for every student"),
        ("id\ns1\nS1\n", "s1 twice"),
        ("Student,ID\n    Points Possible,\n", "lists no students"),
    ],
)
def test_a_bad_roster_is_refused(tmp_path, text, advice):
    with pytest.raises((BookError, InputError), match=advice):
        roster(tmp_path, text)
