"""Downloads from a server on loopback that misbehaves in each of the usual ways."""

import hashlib
import logging
import socket
import subprocess
import threading
from collections import Counter
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from nfcce.errors import InputError
from nfcce.io.checksums import git_blob
from nfcce.io.download import download

BODY = b"a\tb\n" * 50_000
PINNED = {"sha256": hashlib.sha256(BODY).hexdigest()}
NEWER = BODY.replace(b"a", b"c")
NOON = "Mon, 01 Jan 2024 12:00:00 GMT"


def reply(status=200, body=BODY, *, cut=None, stall=False, **headers):
    """One answer to any request, of which only `cut` bytes are sent."""

    def answer(request):
        request.send_response_only(status)
        for key, value in {"Content_Length": len(body), **headers}.items():
            request.send_header(key.replace("_", "-"), value)
        request.end_headers()
        request.wfile.write(body[:cut])
        if stall:
            request.server.closing.wait(10)

    return answer


def ranged(body=BODY, *, heeds_if_range=True, **options):
    """The answer of a server that knows Range."""

    def answer(request):
        start = int(request.headers.get("Range", "0").removeprefix("bytes=").rstrip("-"))
        same = request.headers["If-Range"] in (None, *options.values())
        if not start or (heeds_if_range and not same):
            return reply(200, body, **options)(request)
        if start >= len(body):
            return reply(416, b"")(request)
        part = f"bytes {start}-{len(body) - 1}/{len(body)}"
        return reply(206, body[start:], Content_Range=part, **options)(request)

    return answer


KINDS = {
    "good": reply(),
    "missing": reply(404),
    "busy": reply(503, b""),
    "wrong": reply(body=BODY.upper()),
    "page": reply(body=b"<!DOCTYPE html>"),
    "pointer": reply(body=b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\n"),
    "moved": reply(302, b"", Location="/good"),
    "cut": reply(cut=1000),
    "stall": reply(cut=1000, stall=True),
    "part": reply(206, BODY[:10], Content_Range=f"bytes 0-9/{len(BODY)}"),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        """Give the server's scripted answers first, and then the one that the path names."""
        kind = self.path.split("/")[1]
        self.server.hits[kind] += 1
        self.server.ranges.append(self.headers["Range"])
        with suppress(ConnectionError):  # The client hangs up on an answer that it cannot use.
            (self.server.script.pop(0) if self.server.script else KINDS[kind])(self)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.hits, server.closing = Counter(), threading.Event()
        server.script, server.ranges = [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The waits, which move a clock and take no time."""
    pauses = []
    monkeypatch.setattr("nfcce.io.download.sleep", pauses.append)
    monkeypatch.setattr("nfcce.io.download.monotonic", lambda: sum(pauses))
    return pauses


@pytest.fixture
def fetch(server, tmp_path):
    def fetch(*kinds, pinned=PINNED, mirror=None):
        origin = {"urls": [f"{server.url}/{kind}" for kind in kinds], **pinned}
        timeout = 0.2 if "stall" in kinds else 30
        download("set/a b.tsv", origin, tmp_path / "out/a.tsv", mirror, timeout=timeout)
        assert [path.name for path in (tmp_path / "out").iterdir()] == ["a.tsv"]
        return (tmp_path / "out/a.tsv").read_bytes()

    return fetch


FAULTS = {
    "missing": "404",
    "cut": "cut off after 1,000 of 200,000 bytes",
    "wrong": "its sha256 is",
    "part": "a part came",
    "busy": "503",
}


@pytest.mark.parametrize("kind", FAULTS)
def test_a_fault_leaves_no_file_and_says_which_file_to_put_where(kind, fetch, tmp_path):
    with pytest.raises(InputError, match=FAULTS[kind]) as caught:
        fetch(kind)
    assert f"put it at {tmp_path / 'out/a.tsv'}" in str(caught.value)
    assert not list((tmp_path / "out").glob("[!.]*"))
    assert kind == "cut" or not list((tmp_path / "out").iterdir())


@pytest.mark.parametrize("kind", FAULTS)
def test_the_next_url_makes_up_for_a_fault(kind, fetch, pauses):
    assert fetch(kind, "good") == BODY and not pauses


def test_a_redirect_is_followed(fetch):
    assert fetch("moved") == BODY


def test_only_a_busy_server_is_asked_again_and_that_for_minutes(fetch, server, pauses):
    with pytest.raises(InputError):
        fetch("missing", "wrong", "busy")
    assert server.hits == {"missing": 1, "wrong": 1, "busy": 10} and sum(pauses) == 600


@pytest.mark.parametrize(
    ("asked", "pause"),
    [
        ("45", 45),
        ("Mon, 01 Jan 2024 12:01:30 GMT", 90),
        ("Mon Jan  1 12:01:30 2024", 90),
        ("86400", 300),
        ("Mon, 01 Jan 2024 11:00:00 GMT", 2),
        ("-5", 2),
        ("soon", 2),
    ],
)
def test_retry_after_is_heeded_aloud(asked, pause, fetch, server, pauses, caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("nfcce.io.download"), "handlers", [caplog.handler])
    caplog.set_level(logging.INFO, "nfcce.io.download")
    server.script = [reply(429, b"", Retry_After=asked, Date=NOON)]
    assert fetch("good") == BODY and pauses == [pause]
    assert f"waiting {pause} s" in caplog.text


def test_one_server_s_long_wait_does_not_hold_up_another(fetch, server, pauses):
    server.script = [reply(503, b"", Retry_After=200), KINDS["busy"]]
    assert fetch("busy", "good") == BODY and pauses == [2] and server.hits["busy"] == 1


def test_with_no_connection_it_gives_up_in_seconds(server, tmp_path, pauses):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        origin = {"urls": [f"http://127.0.0.1:{deaf.getsockname()[1]}/{x}" for x in "ab"]}
        with pytest.raises(InputError, match="refused"):
            download("a", origin, tmp_path / "a")
    assert sum(pauses) == 5


@pytest.mark.parametrize(
    ("pinned", "version"), [({}, {"ETag": '"1"'}), ({}, {"Last_Modified": NOON}), (PINNED, {})]
)
def test_a_line_that_keeps_dropping_brings_each_byte_once(pinned, version, fetch, server):
    server.script = [ranged(cut=10_000, **version)] * 20
    assert fetch("missing", pinned=pinned) == BODY
    assert server.ranges == [None, *(f"bytes={n}0000-" for n in range(1, 20))]


def test_a_stalled_transfer_goes_on(fetch, server):
    server.script = [KINDS["stall"], ranged()]
    assert fetch("stall") == BODY and server.ranges == [None, "bytes=1000-"]


def test_the_next_run_goes_on_even_through_a_redirect(fetch, server):
    server.script = [ranged(cut=1000, ETag='"1"')]
    with pytest.raises(InputError, match="go on from the 1,000 bytes"):
        fetch("busy", "missing", pinned={})
    server.script = [KINDS["moved"], ranged(ETag='"1"')]
    assert fetch("busy", "missing", pinned={}) == BODY and server.ranges[-1] == "bytes=1000-"


@pytest.mark.parametrize(
    ("answer", "requests"),
    [
        pytest.param(reply(body=NEWER, ETag='"1"'), 2, id="Range is ignored"),
        pytest.param(ranged(NEWER, ETag='"2"'), 2, id="the file changed"),
        pytest.param(ranged(NEWER, ETag='"2"', heeds_if_range=False), 3, id="If-Range is ignored"),
        pytest.param(reply(416, b""), 3, id="416"),
        pytest.param(reply(206, BODY[9:], Content_Range="bytes 9-199999/200000"), 3, id="offset"),
    ],
)
def test_parts_that_do_not_fit_are_never_joined(answer, requests, fetch, server):
    server.script = [ranged(cut=1000, ETag='"1"'), answer, reply(body=NEWER)]
    assert fetch("missing", pinned={}) == NEWER and len(server.ranges) == requests


@pytest.mark.parametrize("version", [{}, {"ETag": 'W/"1"'}])
def test_a_join_that_nothing_could_check_is_not_tried(version, fetch, server):
    server.script = [ranged(cut=1000, **version), ranged(NEWER, **version)]
    assert fetch("missing", pinned={}) == NEWER and server.ranges == [None, None]


def test_a_resumed_file_with_the_wrong_checksum_gets_one_fresh_try(fetch, server):
    server.script = [ranged(NEWER, cut=1000), ranged()]
    assert fetch("good") == BODY
    server.script = [ranged(NEWER, cut=1000), ranged()]
    with pytest.raises(InputError, match="its sha256 is"):
        fetch("wrong")
    assert server.ranges == [None, "bytes=1000-", None] * 2


def test_two_runs_never_write_to_one_partial_file(fetch, server):
    refusals = []

    def start_another_run(request):
        try:
            fetch("good")
        except InputError as error:
            refusals.append(str(error))
        reply()(request)

    server.script = [start_another_run]
    assert fetch("good") == BODY and server.hits == {"good": 1}
    assert "another run is fetching it" in refusals[0]


@pytest.mark.parametrize(
    ("kind", "message"), [("cut", "cut off"), ("page", "a web page"), ("pointer", "Git LFS")]
)
def test_a_file_with_no_checksum_is_still_checked(kind, message, fetch):
    with pytest.raises(InputError, match=message):
        fetch(kind, pinned={})


def test_a_mirror_comes_first_but_is_not_trusted(fetch, server, tmp_path):
    copy = tmp_path / "mirror/set/a b.tsv"
    copy.parent.mkdir(parents=True)
    copy.write_bytes(BODY)
    assert fetch("good", mirror=str(tmp_path / "mirror")) == BODY and not server.hits
    copy.write_bytes(b"stale")
    assert fetch("good", mirror=str(tmp_path / "mirror")) == BODY and server.hits == {"good": 1}


def test_a_mirror_may_be_a_url(fetch, server):
    assert fetch("missing", mirror=f"{server.url}/good/") == BODY and server.hits == {"good": 1}


def test_a_git_blob_id_verifies_too(fetch, tmp_path):
    (tmp_path / "body").write_bytes(BODY)
    by_git = subprocess.check_output(["git", "hash-object", tmp_path / "body"], text=True).strip()
    assert git_blob(tmp_path / "body") == by_git
    assert fetch("wrong", "good", pinned={"git_blob": by_git}) == BODY
