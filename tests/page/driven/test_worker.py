"""Cancelling, crashes, and what the content security policy stops."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

LOCALE = "en-GB"
_CALL = """(address) => {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    try { request.send(); } catch {}
    return request.status;
}"""
_SAVE_DIALOGUE = """() => {
    let file;
    window.saveInExcel = (bytes) => { file = new File([bytes], "mine.xlsx") };
    window.showSaveFilePicker = async () => ({
        name: "mine.xlsx",
        getFile: async () => file,
        createWritable: async () => ({ write: saveInExcel, close() {} }),
    });
}"""


def simulate(user, count):
    if not user.field("Simulations").is_visible():
        user.press("More options")
    user.field("Simulations").fill(str(count))
    user.button("Run again").click()


def test_an_example_opens_by_keyboard(user):
    user.button("A country").focus()
    user.page.keyboard.press("Enter")
    user.page.locator(".drawing svg").first.wait_for()
    assert user.page.evaluate("document.activeElement.tagName") == "H1"


def test_an_example_that_is_saved_by_the_dialogue_is_followed(user, town):
    """The dialogue and its file are stand-ins."""
    user.page.evaluate(_SAVE_DIALOGUE)
    user.press("Save it, to edit in Excel")
    assert "mine.xlsx" in user.text(".file-state")
    user.page.evaluate("(bytes) => saveInExcel(new Uint8Array(bytes))", list(b"PK damaged"))
    assert "the version before it is shown" in user.text(".warning")
    user.go("Start")
    with user.page.expect_file_chooser() as chooser:
        user.page.get_by_text("or browse").click()
    chooser.value.set_files(town)
    user.page.locator(".drawing svg").first.wait_for()
    assert "Drop the file here again" in user.text(".file-state")


def test_long_work_shows_progress_and_can_be_cancelled(user):
    simulate(user, 100_000)
    user.page.locator("progress").wait_for()
    user.inspect("progress")
    user.press("Cancel")
    assert "The work was stopped" in user.text()
    user.inspect("cancelled")
    user.press("Undo the choice")
    assert user.page.locator(".drawing").count()


def test_a_worker_out_of_memory_starts_again_with_the_files(user):
    user.page.workers[-1].evaluate(
        "() => { WebAssembly.Memory.prototype.grow = () => { throw new RangeError() } }"
    )
    simulate(user, 100_000)
    assert "not enough memory" in user.text(".alerts .error")
    user.wait()
    user.inspect("out-of-memory")
    user.press("Close")
    user.press("Undo the choice")
    assert user.page.locator(".drawing").count()


@pytest.fixture
def server():
    """A server of our own that any page may call, and the paths that it was called with."""
    calls = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            calls.append(self.path)
            self.send_response(200)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as started:
        threading.Thread(target=started.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{started.server_port}", calls
        started.shutdown()


def test_neither_the_page_nor_its_worker_can_call_another_server(user, server):
    address, calls = server
    plain = user.folder / "plain.html"
    plain.write_text("<title>No policy</title>")
    without_policy = user.page.context.new_page()
    without_policy.goto(plain.as_uri())
    assert without_policy.evaluate(_CALL, f"{address}/plain") == 200
    without_policy.close()

    assert user.page.evaluate(_CALL, f"{address}/page") == 0
    assert user.page.workers[-1].evaluate(_CALL, f"{address}/worker") == 0
    assert calls == ["/plain"]


def test_the_licences_are_inside(user):
    user.go("About")
    names = " ".join(user.page.locator(".licence summary").all_inner_texts())
    for part in ("pyodide", "python", "numpy", "xlsxwriter", "echarts", "preact", "inter"):
        assert part in names
    user.inspect("about")
