import { render } from "preact";
import { startWorker } from "./engine/engine";
import { followFiles } from "./files/following";
import { hasUnsaved } from "./files/shelf";
import { App } from "./shell/App";
import { ignoreDoubleClicks, keepFocus } from "./shell/controls";

const page = document.getElementById("page") ?? document.body;
render(<App />, page);
keepFocus(page);
ignoreDoubleClicks();
startWorker();
addEventListener("beforeunload", (event) => hasUnsaved.value && event.preventDefault());
followFiles();
