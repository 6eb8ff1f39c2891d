"""Load on loopback, by wrk, with every reply checked."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

# A reply is right if it holds the expected text. The counts come back as one line of JSON.
_SCRIPT = """
wrk.method = "POST"
wrk.headers["Content-Type"] = "application/json"
wrk.body = io.open("body"):read("*a")
right, refused, wrong = 0, 0, 0
local expected, threads = io.open("expected"):read("*a"), {}
function setup(thread) table.insert(threads, thread) end
function response(status, headers, body)
  if status == 200 and body:find(expected, 1, true) and not body:find('"error"', 1, true) then
    right = right + 1
  elseif status == 429 then refused = refused + 1
  else wrong = wrong + 1 end
end
function done(summary, latency)
  local t, e = threads[1], summary.errors
  io.write(string.format("\\n[%d, %d, %d, %f, %f]\\n", t:get("right"), t:get("refused"),
    t:get("wrong") + e.connect + e.read + e.write + e.timeout,
    summary.duration / 1e6, latency:percentile(99) / 1e6))
end
"""


@dataclass(frozen=True)
class Load:
    right: int
    refused: int
    wrong: int
    seconds: float
    slowest_percent: float

    @property
    def rate(self) -> float:
        return self.right / self.seconds


def run_wrk(
    folder: Path, url: str, request: dict, objective: float, connections: int, seconds: int
) -> Load:
    assert url.startswith("http://127.0.0.1:")
    (folder / "body").write_text(json.dumps(request))
    (folder / "expected").write_text(f'"objective":{objective:.12f}'.rstrip("0")[:20])
    (folder / "load.lua").write_text(_SCRIPT)
    command = [
        "wrk",
        "-t1",
        f"-c{connections}",
        f"-d{seconds}s",
        "--timeout",
        "30s",
        "-s",
        "load.lua",
    ]
    output = subprocess.check_output([*command, url], cwd=folder, text=True, timeout=seconds + 60)
    return Load(*json.loads(output.splitlines()[-1]))
