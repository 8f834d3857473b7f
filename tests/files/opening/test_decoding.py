"""A file that isn't Unicode is read in its own code page, or its code page is asked for."""

import pytest

from tests.files.samples import staff_reading


def staff_list(name, code_page):
    return f"Name,Max shifts\n{name},2\n".encode(code_page)


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("Hélène Muñoz", "cp1252"),
        ("João Gonçalves Simões", "cp1252"),
        ("Ana Koçbey", "cp1252"),
        ("Søren O’Brien", "cp1252"),
        ("Łukasz Dąbrowski", "cp1250"),
        ("Иванов Иван Петрович", "cp1251"),
        ("Γιώργος Παπαδόπουλος", "cp1253"),
    ],
)
def test_a_plain_case_is_read_without_a_question(name, code_page):
    assert [p.name for p in staff_reading(staff_list(name, code_page)).accepted()] == [name]


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("林", "cp932"),
        ("田中 太郎", "cp932"),
        ("陳靜", "cp950"),
        ("王伟", "gbk"),
        ("본관", "cp949"),
        ("Иванов Иван", "cp1251"),
        ("Anna Б", "cp1251"),
        ("Anna Δ", "cp1253"),
        ("Győző Erdős", "cp1250"),
        ("Ana Marić", "cp1250"),
        ("Petr Černý", "cp1250"),
        ("Ştefan Pop", "cp1250"),
        ("Pēteris Ozols", "cp1257"),
        ("Jānis Bērziņš", "cp1257"),
    ],
)
def test_no_name_is_misspelled_unasked(name, code_page):
    data = staff_list(name, code_page)
    reading = staff_reading(data)
    if reading.report.unanswered:
        assert code_page in reading.report.questions["encoding"].options
        reading = staff_reading(data, encoding=code_page)
    assert [p.name for p in reading.accepted()] == [name]


def test_a_first_letter_is_not_taken_for_the_mark_of_utf8():
    data = "почта,Name\na@example.org,Иванов Иван Петрович\n".encode("cp1251")
    reading = staff_reading(data, encoding="cp1251")
    assert [p.name for p in reading.accepted()] == ["Иванов Иван Петрович"]
