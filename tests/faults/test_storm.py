"""A short form of `make faults`."""

from tests.support.chaos import Storm


def test_every_job_has_one_right_outcome_after_a_storm(tmp_path, postgres):
    report = Storm(tmp_path, postgres, seed=1).run(kills=7)
    assert set(report["faults"]) == {"solver", "worker", "api", "postgres"}
    assert report["callbacks taken"] >= sum(report["jobs by attempts"].values()) > 0
