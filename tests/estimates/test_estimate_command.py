"""`escapement estimate` from files."""

import json
import os
import subprocess
import sys
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from estimates.methods.registry import METHODS
from tests.estimates.methods.seasons import real_files, reference
from tests.support import ROOT

pytestmark = pytest.mark.no_database

KEYS = {"method", "estimate", "se", "lower", "upper", "level", "periods", "warnings"}
FILES = {
    "histories": "DiscTag,1,2,3,4\n"
    + "".join(
        f"{tag},{','.join(history)}\n"
        for tag, history in enumerate(["1200", "1020", "0120", "0120", "1000", "0100", "0012"] * 9)
    ),
    "chops": "id,1,2,3,4\n,2,30,40,10\n",
    "covariates": "DiscTag,sex,length\n0,F,750\n1,M,900\n",
    "intervals": "1,2,3\n1,1,1\n",
    "subsampling": "1,2,3,4\n1,1,1,1\n",
}


def printed(*arguments):
    output = StringIO()
    call_command("estimate", *map(str, arguments), stdout=output)
    return output.getvalue()


def estimate(*arguments):
    return json.loads(printed(*arguments, "--json"))


def flags(paths):
    return [word for role, path in paths.items() for word in (f"--{role}", str(path))]


@pytest.fixture
def american(shared):
    return flags(real_files(shared, "AR_2021"))


@pytest.fixture
def files(tmp_path):
    def write(**changed):
        for role, text in (FILES | changed).items():
            (tmp_path / f"{role}.csv").write_text(text)
        return flags({role: tmp_path / f"{role}.csv" for role in FILES})

    return write


def in_a_process(folder, *arguments):
    """With a folder for its home, its data, its temporary files and its working directory."""
    folder.mkdir()
    dropped = ("DJANGO", "DATABASE", "REDIS", "XDG")
    environment = {k: v for k, v in os.environ.items() if not k.startswith(dropped)}
    environment |= {"HOME": str(folder), "TMPDIR": str(folder)}
    environment["ESCAPEMENT_HOME"] = str(folder / "data")
    command = [sys.executable, ROOT / "manage.py", "estimate", *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_it_prints_one_json_object_and_leaves_nothing_on_disk(american, tmp_path):
    done = in_a_process(tmp_path / "home", *american, "--capture", "1", "--json")
    assert (done.returncode, done.stderr) == (0, "")
    result = json.loads(done.stdout)
    assert result.keys() >= KEYS | {"model", "models", "replicates"}
    assert result["estimate"] == pytest.approx(11_102.4, abs=0.1)
    assert result["lower"] < result["estimate"] < result["upper"]
    assert (result["method"], result["level"], len(result["periods"])) == ("cjs", 0.9, 12)
    model = result["model"]
    assert (model["capture"], model["survival"]) == ("1", "1")
    assert (model["loglik"], model["aicc"]) == pytest.approx((-523.3232, 1050.6487), abs=0.001)
    assert result["replicates"] == {"requested": 1000, "failed": 0}
    assert not list((tmp_path / "home").iterdir())


def test_bad_input_gives_a_plain_message_and_a_failing_exit(files, tmp_path):
    done = in_a_process(tmp_path / "home", *files(chops="id,1,2,3,4\n,2,many,4,1\n"), "--json")
    assert (done.returncode, done.stdout) == (1, "")
    assert "chops.csv" in done.stderr
    assert "Traceback" not in done.stderr
    assert not list((tmp_path / "home").iterdir())


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_an_interval_from_escapemrs_files(american, method):
    result = estimate(*american, "--method", method, "--replicates", 100, "--seed", 1)
    assert result.keys() >= KEYS
    assert result["method"] == {"auto": "smooth"}.get(method, method)
    assert 5244 < result["lower"] < result["estimate"] < result["upper"] < 25_000
    assert all(warning["code"] and warning["message"] for warning in result["warnings"])


def test_the_text_leads_with_the_answer_and_lists_the_models(shared):
    lines = printed(*flags(real_files(shared, "demo")), "--method", "cjs", "--replicates", 50)
    lines = lines.splitlines()
    assert lines[0] == "1,727 fish"
    assert lines[1].startswith("90% interval ")
    assert any("QAICc" in line and "weight" in line for line in lines)


@pytest.mark.parametrize("index", range(19))
def test_each_published_table_is_read_as_printed(shared, index):
    entry = reference(shared, "tables.json")[index]
    path = shared / "reference" / entry["file"]
    result = estimate("--matrix", path, "--method", entry["method"], "--replicates", 0)
    assert result["estimate"] == pytest.approx(entry["formula"], abs=0.051)


def test_an_old_figure_can_be_traced_from_its_table(shared):
    merced = ["--matrix", shared / "reference/tables/merced-2003.csv"]
    result = estimate(*merced)
    assert result["method"] == "jolly-seber"
    assert result["estimate"] == pytest.approx(2306.9, abs=0.1)
    assert estimate(*merced, "--repeat-first-interval")["estimate"] == pytest.approx(2530, abs=1)


def test_the_two_sexes_add_up_to_about_the_whole_run(american):
    fixed = [*american, "--capture", "1", "--replicates", 0]
    parts = [estimate(*fixed, "--sex", sex) for sex in "FM"]
    assert sum(part["handled"] for part in parts) == pytest.approx(5244)
    assert sum(part["estimate"] for part in parts) == pytest.approx(11_102, rel=0.03)


def test_the_seed_level_and_kind_of_interval_are_used(files):
    fixed = [*files(), "--capture", "1", "--seed", 3]
    result = estimate(*fixed)
    assert estimate(*fixed) == result
    assert estimate(*fixed, "--level", 0.5)["upper"] < result["upper"]
    assert estimate(*fixed, "--interval", "percentile")["upper"] != result["upper"]
    assert estimate(*fixed, "--replicates", 0)["upper"] is None


def test_intervals_and_sampling_rates_reach_the_model(files):
    given = files(intervals="1,2,3\n1,2,1\n", subsampling="1,2,3,4\n1,1,1,2\n")
    first, second, third, last = estimate(*given, "--capture", "1", "--replicates", 0)["periods"]
    assert second["survival"] == pytest.approx(first["survival"] ** 2)
    assert last["capture"] == pytest.approx(third["capture"] / 2)


@pytest.mark.parametrize(
    ("role", "text", "row", "cause"),
    [
        ("histories", "DiscTag,1,2,3,4\n1,1,0,0,0\n2,0,7,0,0\n", 3, "“7” is not 0"),
        ("histories", "DiscTag,1,2,3,4\n1,1,0,0,0\n2,0,1\n", 3, "has 3"),
        ("histories", "DiscTag,1,2,3,4\n1,1,0,0,0\n1,0,1,0,0\n", 3, "also in row 2"),
        ("chops", "id,1,2,3\n,2,30,40\n", 2, "call for 4 values"),
        ("chops", "id,1,2,3,4\n,2,-30,40,1\n", 2, "-30"),
        ("covariates", "DiscTag,sex,length\n0,F,750\n1,M,long\n", 3, "long"),
        ("intervals", "1,2,3\n1,0,1\n", 2, "0"),
        ("subsampling", "1,2,3,4\n1,1,0.5,1\n", 2, "0.5"),
    ],
)
def test_a_malformed_file_is_named_with_its_row_and_cause(files, role, text, row, cause):
    with pytest.raises(CommandError, match=rf"(?is){role}\.csv.*row {row}\b.*{cause}"):
        printed(*files(**{role: text}))


def test_a_malformed_table_is_named_with_its_row_and_cause(tmp_path):
    (tmp_path / "table.csv").write_text("period,examined,marked,from_1\n1,20,10,\n2,30,0,few\n")
    with pytest.raises(CommandError, match=r"(?is)table\.csv.*row 3\b.*few"):
        printed("--matrix", tmp_path / "table.csv")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--capture", "weight"], "not a model term"),
        (["--method", "schaefer", "--capture", "sex"], "is a setting of cjs"),
        (["--level", 90], "between 0 and 1"),
        (["--reaches", "R1"], "no reach"),
        (["--last-period", 2], "Use Petersen"),
        (["--chops", "missing.csv"], "Cannot read missing.csv"),
    ],
)
def test_a_setting_that_cannot_work_is_refused_in_words(files, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        printed(*files(), *arguments)
