import { render } from "preact";
import { startWorker } from "./engine/engine";
import { followFiles } from "./files/following";
import { hasUnsaved } from "./files/shelf";
import { App } from "./shell/App";

render(<App />, document.getElementById("page") ?? document.body);
addEventListener("DOMContentLoaded", startWorker);
addEventListener("beforeunload", (event) => hasUnsaved.value && event.preventDefault());
followFiles();
