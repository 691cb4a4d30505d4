import bz2
import datetime
import gzip
import io
import lzma
import os
import tarfile
import zipfile

import openpyxl
import pytest
from views import edges, warnings

from nfcce import InputError
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import LayerSource
from nfcce.io.tables import decoding

TEXT = "ACT1\tcafé\t0.5\nACT1\tNA\t2\n"
EDGES = {("ACT1", "café"): 0.5, ("ACT1", "NA"): 2}


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(read, monkeypatch, encoding, ending):
    monkeypatch.setattr(decoding, "CHUNK", 9)  # Characters and line ends straddle chunks.
    multiplex = read(TEXT.replace("\n", ending).encode(encoding))
    assert edges(multiplex) == EDGES
    assert ("Windows-1252" in warnings(multiplex.notes)) == (encoding == "cp1252")


def test_a_stray_byte_spares_the_rest(read):
    assert edges(read(TEXT.encode() + b"# \xe9\n")) == EDGES


def test_a_named_encoding(read):
    assert read("дя1\tдя2\n".encode("cp1251"), encoding="cp1251").genes == ["дя1", "дя2"]
    with pytest.raises(InputError, match="not a known text encoding"):
        read(TEXT, encoding="zip")


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: gzip.compress(gzip.compress(data)),
        lambda data: zipped({"d/net.tsv": data, "__MACOSX/d/._net.tsv": "x", "README.txt": "y"}),
    ],
)
def test_compression_is_told_by_content(read, pack):
    assert edges(read(pack(TEXT.encode()), "dossier é 1.txt")) == EDGES
    with pytest.raises(InputError, match="damaged or cut short"):
        read(pack(TEXT.encode())[:-9])


def test_a_file_of_an_archive_is_chosen(read):
    archive = zipped({"a.tsv": "X1\tX2\n", "b.tsv": TEXT})
    assert edges(read(archive, sheet="b.tsv")) == EDGES
    with pytest.raises(InputError, match=r"--sheet.*a\.tsv, b\.tsv"):
        read(archive)


def test_a_pipe():
    reading, writing = os.pipe()
    os.write(writing, gzip.compress(TEXT.encode()))
    os.close(writing)
    assert edges(build_multiplex([LayerSource(f"/dev/fd/{reading}")])) == EDGES
    os.close(reading)


def test_a_workbook(read):
    rows = [["Table S1"], [], [None, "from", "to", "weight"], [None, 7157, "007", 0.5]]
    rows += [[None, datetime.date(2020, 9, 2), 'a "b"', 2]]
    multiplex = read(workbook(notes=[["Read me"]], data=rows))
    assert edges(multiplex) == {("007", "7157"): 0.5, ("2-Sep", 'a "b"'): 2}
    assert "look like dates" in warnings(multiplex.notes)
    with pytest.raises(InputError, match="line 6: the weight 'high'"):
        read(workbook(data=[*rows, [None, "A", "B", "high"]]))
    with pytest.raises(InputError, match=r"several sheets.*one, two"):
        read(workbook(one=rows, two=rows))
    assert edges(read(workbook(one=rows, two=[["P", "Q"]]), sheet="two")) == {("P", "Q"): 1}


def test_a_workbook_with_a_far_cell_is_refused(read):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(buffer := io.BytesIO())
    with pytest.raises(InputError, match="Delete stray cells"):
        read(buffer.getvalue())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("\n<!DOCTYPE html>\n<html lang=en>", "web page"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 12\n", "Git LFS"),
        (tarfile.TarInfo("net.tsv").tobuf(), "tar archive"),
        (b"MATLAB 7.3 MAT-file", "save -v7"),
        (b"\x80\x04\x95\x00\x00\x00", "binary"),
        ("404: Not Found", "server's error"),
        ("", "empty"),
        ("# nothing\n\t\t\n", "no data"),
        ('{"nodes": []}', "JSON"),
        ("!gaf-version: 2.2\nDB\tID\n", "a GAF, not a network"),
    ],
)
def test_what_is_not_a_network_is_named(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "absent.tsv", tmp_path):
        with pytest.raises(InputError, match="Check the path"):
            build_multiplex([LayerSource(path)])


def test_a_bomb_is_refused_but_a_matrix_of_zeros_is_not(read):
    with pytest.raises(InputError, match="decompression bomb"):
        read(gzip.compress(b"YAL001C\tYBR123C\t0.31114\n" * 100_000) * 500)
    genes, zero = [f"G{i}" for i in range(500)], "\t0.0000000000000000"
    rows = [f"{gene}\t1{zero * 499}" for gene in genes]
    matrix = "\n".join(["\t".join(["", *genes]), *rows])
    assert len(matrix) > decoding.HARMLESS_SIZE
    assert len(edges(read(gzip.compress(matrix.encode())))) == 499


@pytest.mark.parametrize(("piece", "times", "limit"), [("x", 33, "32 MiB"), ("x\t", 1, "200,000")])
def test_an_endless_line_is_refused(read, piece, times, limit):
    with pytest.raises(InputError, match=f"line 2: the line is over the limit of {limit}"):
        read("A\tB\n" + piece * times * 2**20)
