"""Fetching through an office's proxy and its inspection of TLS, with servers on this computer."""

import ctypes
import os
import select
import socket
import ssl
import threading
import urllib.request
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.error import URLError

import pytest
import trustme
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization

from scbproj.importing.service import urllib_transport
from scbproj.importing.service.cache import Cache, cache_folder
from scbproj.importing.service.client import Client
from scbproj.problems import InputError
from tests.importing.database import Dimension, Table
from tests.service import Service, serve

HOST = "127.0.0.1"
IS_WINE = os.name == "nt" and hasattr(ctypes.CDLL("ntdll"), "wine_get_version")


@pytest.fixture(autouse=True)
def plain_network(monkeypatch):
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name == "SSL_CERT_FILE":
            monkeypatch.delenv(name)


@pytest.fixture(scope="module", autouse=True)
def office():
    """Its root lacks the key usage that Python asks for from 3.13, as many offices' roots do."""
    usual = trustme.CA()
    root = x509.load_pem_x509_certificate(usual.cert_pem.bytes())
    key = serialization.load_pem_private_key(usual.private_key_pem.bytes(), None)
    lax = x509.CertificateBuilder(
        root.issuer,
        root.subject,
        root.public_key(),
        root.serial_number,
        root.not_valid_before_utc,
        root.not_valid_after_utc,
        [other for other in root.extensions if not isinstance(other.value, x509.KeyUsage)],
    ).sign(key, hashes.SHA256())
    pem = lax.public_bytes(serialization.Encoding.PEM)
    if IS_WINE:  # it reads its store once, at a process's first check
        install_root(lax.public_bytes(serialization.Encoding.DER))
    return trustme.CA.from_pem(pem, usual.private_key_pem.bytes())


@pytest.fixture
def trusted(office, tmp_path, monkeypatch):
    path = tmp_path / "root.pem"
    office.cert_pem.write_to_path(path)
    if not IS_WINE:
        monkeypatch.setenv("SSL_CERT_FILE", str(path))
    return path


def install_root(certificate):
    """In the system's store, as IT would. That of `.ci/windows` is thrown away afterwards."""
    system_store, local_machine, replace_existing = 10, 0x20000, 3
    crypt32 = ctypes.WinDLL("crypt32")
    crypt32.CertOpenStore.restype = ctypes.c_void_p
    store = ctypes.c_void_p(crypt32.CertOpenStore(system_store, 0, None, local_machine, "Root"))
    assert crypt32.CertAddEncodedCertificateToStore(
        store, 1, certificate, len(certificate), replace_existing, None
    )
    crypt32.CertCloseStore(store, 0)


@contextmanager
def inspected(office, name="localhost", sends_root=True):
    """The stand-in, behind a certificate that the office has issued."""
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    chain = office.issue_cert(name).private_key_and_cert_chain_pem.bytes()
    with trustme.Blob(chain + office.cert_pem.bytes() * sends_root).tempfile() as path:
        tls.load_cert_chain(path)
    table = Table("A table", {"A": Dimension("A", {"a": "a"})}, None)
    with serve(service=Service({"T": table}), tls=tls) as address:
        yield address.replace(HOST, "localhost")


@pytest.fixture
def address(office):
    with inspected(office) as address:
        yield address


class Proxy(BaseHTTPRequestHandler):
    def do_CONNECT(self):
        self.server.asked.append(self.headers.get("Proxy-Authorization"))
        self.send_response(self.server.status)
        self.end_headers()
        if self.server.status == 200:
            with socket.create_connection((HOST, int(self.path.rpartition(":")[2]))) as service:
                self._relay({self.connection: service, service: self.connection})

    def _relay(self, other_end):
        while ready := select.select(list(other_end), [], [], 5)[0]:
            if not (content := ready[0].recv(65536)):
                return
            other_end[ready[0]].sendall(content)

    def log_message(self, *_):
        pass


@pytest.fixture
def proxy(monkeypatch):
    with ThreadingHTTPServer((HOST, 0), Proxy) as server:
        server.status, server.asked = 200, []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("HTTPS_PROXY", f"http://anna:secret@{HOST}:{server.server_port}")
        yield server
        server.shutdown()


@pytest.fixture
def unused_port():
    """A port of our own, at which nothing listens."""
    with socket.socket() as taken:
        taken.bind((HOST, 0))
        yield taken


def label(address):
    return Client(address, Cache(cache_folder())).metadata("T").label


@pytest.fixture
def failure(clock):
    def code_and_message(address):
        """The failure must come without a pause, and never show the proxy's password."""
        with pytest.raises(InputError) as raised:
            label(address)
        (problem,) = raised.value.problems
        assert clock.pauses == []
        assert "secret" not in problem.message("sv") + problem.message("en")
        return problem.code.removeprefix("service."), problem.message("en")

    return code_and_message


def test_a_root_that_pythons_strict_check_rejects_is_trusted(address, trusted):
    strict = ssl.create_default_context(cafile=trusted)
    strict.verify_flags |= ssl.VERIFY_X509_STRICT
    with pytest.raises(URLError, match="key usage"):
        urllib.request.urlopen(f"{address}/config", context=strict)
    assert label(address) == "A table"


@pytest.mark.parametrize("sends_root", [True, False])
def test_an_unknown_root_is_named_with_its_remedy(failure, sends_root):
    if IS_WINE and not sends_root:
        pytest.skip("Wine 8's own check lets a chain pass that ends before its root")
    with inspected(trustme.CA(), sends_root=sends_root) as address:
        code, message = failure(address)
    assert (code, "SSL_CERT_FILE" in message) == ("blocked_certificate", True)


def test_a_certificate_for_another_name_is_refused(office, trusted, failure):
    with inspected(office, "other.example") as address:
        assert failure(address)[0] == "blocked_certificate"


def test_a_file_that_holds_no_certificate(address, failure, tmp_path, monkeypatch):
    (tmp_path / "root.pem").write_text("no certificate")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "root.pem"))
    assert failure(address)[0] == "certificate_file"


def test_calls_go_through_the_proxy_with_its_login(address, trusted, proxy):
    assert label(address) == "A table"
    assert proxy.asked == ["Basic YW5uYTpzZWNyZXQ="] * 2


@pytest.mark.parametrize(("status", "code"), [(407, "blocked_proxy_login"), (403, "blocked_proxy")])
def test_a_proxy_that_refuses_is_named(address, proxy, failure, status, code):
    proxy.status = status
    found, message = failure(address)
    assert (found, len(proxy.asked)) == (code, 1)
    assert f"{HOST}:{proxy.server_port}" in message and "HTTPS_PROXY" in message


@pytest.mark.parametrize("form", ["http://anna:secret@{}:{}", "http://anna:secret@{}:port"])
def test_a_proxy_that_is_not_there(address, unused_port, failure, monkeypatch, form):
    monkeypatch.setenv("HTTPS_PROXY", form.format(*unused_port.getsockname()))
    assert failure(address)[0] == "blocked_proxy"


@pytest.mark.parametrize("is_silent", [True, False])
def test_a_firewall_makes_us_ask_for_the_proxy(unused_port, failure, monkeypatch, is_silent):
    monkeypatch.setattr(urllib_transport, "FIRST_TIMEOUT", 0.2)
    if is_silent:
        unused_port.listen()
    code, message = failure("https://{}:{}/api/v2".format(*unused_port.getsockname()))
    assert (code, "HTTPS_PROXY" in message) == ("blocked_connection", True)
