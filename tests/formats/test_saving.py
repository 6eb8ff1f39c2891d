"""The same model, as editors and programs save it."""

import bz2
import codecs
import gzip
import io
import json
import lzma
import re
import zipfile
import zlib

import pytest

from simplexd.analysis.conversion import convert
from simplexd.formats.body.unpacking import zstd
from simplexd.model.limits import Limits
from tests.support.reading import assert_same_numbers, read, refusal

LP = "Max\n 1.5 café + 2 größe\nSubject To\n año: café + größe <= 4.25\nBounds\n größe <= 3\nEnd\n"
CLEAN = read(LP)
SAMPLES = {kind: convert(CLEAN, kind, "original").decode() for kind in ("mps", "json")} | {"lp": LP}
SAMPLES["json"] = json.dumps(json.loads(SAMPLES["json"]), indent=1, ensure_ascii=False)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return data.getvalue()


WIDE = ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be")
WAYS = {
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-8-sig", "cp1252", *WIDE)},
    "big-endian mark": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: re.sub(" +", "\t", text),
    "blank lines": lambda text: "\n \n" + text.replace("\n", " \n\n"),
    "no last newline": str.rstrip,
    "end-of-file mark": lambda text: text + "\x1a",
    "lower case": str.lower,
    "gzip": lambda text: gzip.compress(text.encode()),
    "two gzip members": lambda text: b"".join(
        gzip.compress(t.encode()) for t in (text[:9], text[9:])
    ),
    "zlib": lambda text: zlib.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zstd": lambda text: zstd.compress(text.encode()),
    "zip": lambda text: zipped({"plan/": "", "plan/model": text, "__MACOSX/._model": "x"}),
    "bzip2 in gzip": lambda text: gzip.compress(bz2.compress(text.encode("utf-16"))),
}


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_saving_gives_the_same_model(kind, way):
    problem = read(WAYS[way](SAMPLES[kind]))
    assert_same_numbers(problem, CLEAN)
    assert (problem.variable_names, problem.constraint_names) == (("café", "größe"), ("año",))
    assert ["Windows-1252" in warning for warning in problem.warnings] == [True][: way == "cp1252"]


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("name", ["хлеб", "面包", "خبز", "रोटी", "🍞"])
def test_names_in_any_script(kind, name):
    assert read(SAMPLES[kind].replace("café", name)).variable_names[0] == name


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("number", ["1.5", "4.25"])
def test_a_decimal_comma_is_named(kind, number):
    assert (
        "decimal comma" in refusal(SAMPLES[kind].replace(number, number.replace(".", ","))).detail
    )


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (b" \n", "empty"),
        (b"* nothing\n", "only comments"),
        (b"model.mps", "needs an @"),
        (b"a,b\n1,2\n", "starts no model"),
        (b"NAME\0\0\0\0\0", "binary"),
        (b"NAME \x81", "neither UTF-8 nor Windows-1252"),
        ("NAME".encode("utf-16")[:-1], "not valid utf-16"),
        (lzma.compress(b"NAME" * 99)[:-9], "cut short"),
        (zstd.compress(b"NAME" * 99)[:-3], "cut short"),
        (zipped({"model": "NAME"})[:-9], "cut short"),
        (zipped({"a.mps": "NAME", "b.mps": "NAME"}), "2 files ('a.mps', 'b.mps')"),
        (zipped({"model": "NAME"}, zipfile.ZIP_BZIP2), "otherwise than by deflate"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}), "workbook"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + bytes(9), "workbook"),
        (bz2.compress(b"NAME" * 99)[:-9], "cut short"),
        (gzip.compress(b"NAME")[:-8] + bytes(8), "damaged"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"NAME")))), "more than 3 times"),
    ],
)
def test_what_cannot_be_read_is_named(data, complaint):
    error = refusal(data)
    assert error.status == 400 and complaint in error.detail


@pytest.mark.parametrize("way", ["xz", "zstd", "zip"])
def test_a_packed_text_is_held_to_the_limit_on_bodies(way):
    padded = WAYS[way](LP + " " * 3_000_000)
    assert refusal(padded, Limits(max_body_bytes=2_500_000)).status == 413
    assert_same_numbers(read(padded), CLEAN)
