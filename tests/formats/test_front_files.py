"""Fronts of points, as moocore, pandas, R and the authors of published fronts write them."""

import pytest

from reference import InputWarning
from reference.formats.fronts import read_front, read_fronts
from reference.formats.text import Source, load
from tests.support import CASES

pytestmark = pytest.mark.filterwarnings("error::reference.core.errors.InputWarning")

NAMES = ["count3.dat", "tab2.dat", "mixed.dat"]


def numbered(rows):
    return Source("".join(f"{k} {10 * k} {1000 - k}\n" for k in range(1, rows + 1)))


def test_the_cases_have_all_their_objectives():
    count3, tab2, mixed = (read_front(load(CASES / "fronts" / name)) for name in NAMES)
    assert (len(count3), count3[0], count3[-1]) == (10, (1, 19, 7), (10, 10, 4))
    assert tab2 == [(1, 20), (200, 1)]
    assert mixed == [(1, 2), (2, 1), (3, 0), (4, -1)]


def test_sets_are_read_as_moocore_reads_them(tmp_path):
    moocore = pytest.importorskip("moocore")
    (tmp_path / "sets.dat").write_text("# a\n 1\t 2.5\n2  1e0\t\n\n\n3\t0\n# b\n4 -1\n")
    for path in [tmp_path / "sets.dat", *(CASES / "fronts" / name for name in NAMES)]:
        ours = [[*z, k] for k, front in enumerate(read_fronts(load(path)), 1) for z in front]
        assert ours == moocore.read_datasets(str(path)).tolist()


@pytest.mark.parametrize(
    "text",
    [
        ",f1,f2\n0,5,9\n1,7,3\n",
        ",0,1\n0,5,9\n1,7,3\n",
        '"","a","b"\n"1",5,9\n"2",7,3\n',
        '"a" "b"\n"1" 5 9\n"2" 7 3\n',
        "id;a;b\n1;5,0;9\n2;7;3\n",
        "tour,a,b\n1 2 3,5,9\n1 3 2,7,3\n",
    ],
)
def test_a_header_tells_which_columns_are_objectives(text):
    assert read_front(Source(text)) == [(5, 9), (7, 3)]


def test_a_running_number_is_told_by_what_is_known():
    with pytest.warns(InputWarning, match="read as a running number"):
        assert read_front(numbered(10))[0] == (10, 999)
    assert read_front(numbered(10), 2)[0] == read_front(numbered(100))[0] == (10, 999)
    assert read_front(numbered(100), 3)[0] == read_front(numbered(9))[0] == (1, 10, 999)


def test_doubtful_rows_get_a_warning():
    with pytest.warns(InputWarning, match="read as a header"):
        assert read_front(Source("0,1\n5,9\n7,3\n")) == [(5, 9), (7, 3)]
    assert read_front(Source("0,1\n1,0\n")) == [(0, 1), (1, 0)]
    with pytest.warns(InputWarning, match="read as several numbers"):
        assert read_front(Source("1 234\t5\n")) == [(1, 234, 5)]


def test_published_fronts_lose_their_running_numbers(data):
    folder = data / "motsp" / "fronts"
    for name, size, first in [
        ("exact/EPF-Lust-1.txt", 3332, (21282, 178446)),
        ("exact/3tsp-15-ExactParetoFront.txt", 630, (3256, 8245, 6366)),
        ("approximate/euclAB100.pf", 1719, (25124, 167169)),
    ]:
        front = read_front(load(folder / name))
        assert (len(front), front[0]) == (size, first)
