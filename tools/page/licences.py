"""The licences of all that the page holds."""

import json
import re

from tools.page.packages import NPM_LOCK, WEB, WHEELS_LOCK, cached, wheel_files

_LICENCE = re.compile(r"licen[cs]e|notice|copying", re.IGNORECASE)


def licences() -> dict[str, str]:
    """Each part's name, and its licence texts."""
    own_copies = sorted((WEB / "licences").glob("*.txt"))  # Pyodide's npm package has none
    return {
        **{path.stem: path.read_text(encoding="utf-8") for path in own_copies},
        **json.loads(cached("licences", [WHEELS_LOCK], _of_wheels)),
        **_of_npm_packages(),
    }


def _of_wheels() -> bytes:
    texts: dict[str, str] = {}
    for path, content in wheel_files().items():
        package, in_metadata, name = path.partition(".dist-info/")
        if in_metadata:
            text = content.decode() + "\n" if _LICENCE.search(name) else ""
            texts[package] = texts.get(package, "") + text
    if lacking := [package for package, text in texts.items() if not text]:
        raise FileNotFoundError(f"no licence in the wheels of {', '.join(lacking)}")
    return json.dumps(texts).encode()


def _of_npm_packages() -> dict[str, str]:
    """Those under `dependencies`, which are bundled into the page's script."""
    texts = {}
    for folder, package in json.loads(NPM_LOCK.read_bytes())["packages"].items():
        name = folder.removeprefix("node_modules/")
        if not folder or package.get("dev"):
            continue
        files = [*sorted((WEB / folder).iterdir()), *sorted((WEB / folder).glob("licenses/*"))]
        found = [path for path in files if path.is_file() and _LICENCE.match(path.name)]
        if not found:
            raise FileNotFoundError(f"no licence in {folder}")
        texts[f"{name}-{package['version']}"] = "\n".join(p.read_text("utf-8") for p in found)
    return texts
