"""What the image and the compose file must keep to. Building them takes an engine, and minutes."""

import re
from pathlib import Path

import yaml

ROOT = Path(__file__).parent.parent


def test_no_two_services_build_one_tag():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    tags = [each.get("image", name) for name, each in services.items() if "build" in each]
    assert len(set(tags)) == len(tags) == 3


def test_any_uid_can_write_the_data_folder():
    assert re.search(r"install -d .*-m 1777 /data", (ROOT / "Dockerfile").read_text())
