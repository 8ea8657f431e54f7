import os
from pathlib import Path

import pytest

from tests.page.driven.user import User
from tools.page.chromium import chromium, new_tab

PAGE = Path(os.environ["SCBPROJ_PAGE"]).resolve()


@pytest.fixture(scope="session")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def user(browser, request, tmp_path_factory):
    """One open page for each file of tests, since starting it takes some seconds."""
    page = new_tab(browser, getattr(request.module, "LOCALE", "sv-SE"))
    person = User(page, tmp_path_factory.mktemp("desktop"))
    page.goto(PAGE.as_uri())
    yield person
    page.context.close()


@pytest.fixture(autouse=True)
def no_script_errors(user):
    yield
    errors, user.errors = user.errors, []
    assert errors == []
