import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
EXPECTED = {
    "diet.py": ["optimal: 2.59 a day", "oats   4.00 servings"],
    "rolling_plan.py": ["week 7: make 110 and 0 in overtime", "total cost: 10950"],
    "column_generation.py": ["rolls needed: 270.30"],
    "frontier.py": [
        "infeasible below 210 tonnes",
        "390 tonnes cost 40000",
        "720 tonnes cost 26250",
    ],
    "transport.py": ["total cost 535"],
    "network_flow.py": ["largest flow 15", "bottleneck: a>c b>d"],
    "production_plan.py": [
        "costs 5010",
        "5080, after 0",
        "infeasible: demand_january demand_february",
    ],
}


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_the_examples_print_their_answers(server, path):
    output = subprocess.check_output([sys.executable, path, server.url], text=True, timeout=60)
    assert all(line in output for line in EXPECTED[path.name]), output
