import pytest


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """A LibreOffice profile, which is slow to make and is therefore shared."""
    return tmp_path_factory.mktemp("libreoffice")
