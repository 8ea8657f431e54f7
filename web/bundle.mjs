// Prints the page's script, its style and the worker's script as JSON, for `python -m tools.page`.

import { build } from "esbuild";
import { guidePlugin } from "./guide.mjs";

async function bundle(entry, format) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    format,
    target: ["chrome110", "firefox115"],
    minify: !process.argv.includes("--readable"),
    legalComments: "none", // the builder puts in each licence in full
    define: { "process.env.NODE_ENV": '"production"' },
    loader: { ".woff2": "dataurl" },
    plugins: [guidePlugin],
  });
  return outputFiles[0].text;
}

process.stdout.write(
  JSON.stringify({
    script: await bundle("src/main.tsx", "iife"),
    style: await bundle("src/styles/page.css"),
    worker: await bundle("src/worker/worker.ts", "esm"),
  }),
);
