import simplexd
from simplexd.api.schema.examples import MPS
from tests.support.command import simplexd_command


def test_the_ending_chooses_the_format_and_the_packing(tmp_path):
    target = tmp_path / "model.lp.gz"
    target.write_text("old")
    assert simplexd_command("convert", "-", target, input=MPS).returncode == 0
    assert target.read_bytes().startswith(b"\x1f\x8b")
    assert simplexd.solve(simplexd.read(target)).objective == 64
    assert "Maximize" in simplexd_command("convert", target, "-", "--to=lp", "--form=dual").stdout


def test_a_bad_model_leaves_the_target_as_it_was(tmp_path):
    target = tmp_path / "model.mps"
    target.write_text("precious")
    run = simplexd_command("convert", "-", target, input="Minimize\n x y")
    assert (run.returncode, target.read_text()) == (2, "precious")
    assert run.stderr.startswith("simplexd: line 2:")


def test_a_missing_file_and_an_unknown_ending_are_named(tmp_path):
    missing = simplexd_command("convert", "nowhere.lp", "out.mps", cwd=tmp_path)
    assert (missing.returncode, "nowhere.lp: No such file" in missing.stderr) == (2, True)
    assert "--to" in simplexd_command("convert", "-", "out.txt", input=MPS, cwd=tmp_path).stderr
