// Lets the page import a page of the manual as HTML.

import { readFile } from "node:fs/promises";
import { posix } from "node:path";
import { Marked, Renderer } from "marked";

/** The page has no other file at hand, so pictures are left out and a link names its file. */
const renderer = {
  image: () => "",
  html: () => "",
  link({ href, tokens }) {
    const place = URL.canParse(href) ? href : posix.join("docs", href.split("#")[0]);
    const text = this.parser.parseInline(tokens);
    return href.startsWith("#") ? text : `${text} (${place})`;
  },
  tablecell(cell) {
    return Renderer.prototype.tablecell.call(this, { ...cell, header: cell.header && !!cell.text });
  },
};

/** The view has its own title, and its user no terminal, so sections with commands are left out. */
function forThePage(markdown) {
  const sections = markdown.replace(/^# .*/, "").split(/^(?=## )/m);
  return sections.filter((section) => !section.includes("```")).join("");
}

export const guidePlugin = {
  name: "guide",
  setup(build) {
    build.onLoad({ filter: /\.md$/ }, async ({ path }) => {
      const html = new Marked({ renderer }).parse(forThePage(await readFile(path, "utf-8")));
      const contents = html
        .replaceAll("<p></p>", "")
        .replaceAll("<table>", '<div class="table-scroll" tabindex="0"><table>')
        .replaceAll("</table>", "</table></div>");
      return { contents, loader: "text" };
    });
  },
};
