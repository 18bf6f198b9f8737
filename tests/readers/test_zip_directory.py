import io
import random
import zipfile

import pytest

from ledtrace.readers import zip_directory


def archive(names=("version", "metadata", "logic-1-1"), comment=b"", extra=b""):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as packed:
        packed.comment = comment
        for number, name in enumerate(names):
            entry = zipfile.ZipInfo(name)
            entry.extra, entry.comment = extra, b"c" * number
            method = zipfile.ZIP_DEFLATED if number % 2 else zipfile.ZIP_STORED
            packed.writestr(entry, b"data" * 9 * number, method)
    return file


@pytest.mark.parametrize("extra", [b"", b"UT\x01\x00\x00"])
def test_a_plain_directory_reads_as_zipfile_has_it(extra):
    members = zip_directory._plain_members(archive(extra=extra))
    assert [(x.name, x.size) for x in members] == [
        ("version", 0),
        ("metadata", 36),
        ("logic-1-1", 72),
    ]
    assert members == zip_directory._any_members(archive(extra=extra))


def test_any_other_is_left_to_zipfile(monkeypatch):
    files = [archive(comment=b"a note"), archive(["größe"]), archive(["a\\b"])]
    files.append(io.BytesIO(b"a stub" + archive().getvalue()))
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 10)
    files.append(archive())
    for file in files:
        assert zip_directory._plain_members(file) is None
        names = [member.name for member in zip_directory.listed_members(file)]
        assert names == zipfile.ZipFile(file).namelist()


def test_a_damaged_directory_never_reads_otherwise_than_in_zipfile():
    numbers, whole = random.Random(1), archive().getvalue()
    start = whole.index(b"PK\x01\x02")
    for _ in range(1000):
        data = bytearray(whole)
        data[numbers.randrange(start, len(data))] = numbers.randrange(256)
        file = io.BytesIO(data)
        assert zip_directory.listed_members(file) == zip_directory._any_members(file)


@pytest.mark.parametrize("kept", [4, 21, 22, 150, -1])
def test_a_cut_file_has_none(kept):
    assert zip_directory.listed_members(io.BytesIO(archive().getvalue()[:kept])) is None
