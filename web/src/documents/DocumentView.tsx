import { useState } from "preact/hooks";
import { ChartView } from "../charts/ChartView";
import { PyramidView } from "../charts/PyramidView";
import { t } from "../texts";
import type { Block, Document } from "./document";
import { TableView } from "./TableView";

const CHARTS_AT_A_TIME = 24;

/** One document at a time, with a row of buttons to choose it where there are several. */
export function Documents({ documents }: { documents: Document[] }) {
  const [chosen, setChosen] = useState(0);
  const current = documents[chosen] ?? documents[0];
  return (
    <>
      {documents.length > 1 && (
        <fieldset class="tabs screen-only" aria-label={t("parts")}>
          {documents.map((each, index) => (
            <button
              key={each.name}
              type="button"
              aria-pressed={each === current}
              onClick={() => setChosen(index)}
            >
              {each.name}
            </button>
          ))}
        </fieldset>
      )}
      {current && <DocumentView key={current.name} document={current} />}
    </>
  );
}

export function DocumentView({ document }: { document: Document }) {
  return (
    <article class="document">
      {document.title && <h2>{document.title}</h2>}
      {document.notes.length > 0 && <p class="note">{document.notes.join(" ")}</p>}
      {document.blocks.map((block, index) => (
        <BlockView key={index} block={block} />
      ))}
    </article>
  );
}

function BlockView({ block }: { block: Block }) {
  switch (block.kind) {
    case "heading":
      return <h2>{block.text}</h2>;
    case "lead":
      return <p class="lead">{block.text}</p>;
    case "paragraph":
      return <p>{block.text}</p>;
    case "points":
      return (
        <ul class="points">
          {block.points.map(([statement, reason]) => (
            <li key={statement}>
              {statement} {reason && <span class="reason">{reason}</span>}
            </li>
          ))}
        </ul>
      );
    case "table":
      return <TableView table={block.table} />;
    case "charts":
      return <Charts charts={block.charts} />;
    case "pyramid":
      return <PyramidView pyramid={block.pyramid} />;
  }
}

function Charts({ charts }: Pick<Extract<Block, { kind: "charts" }>, "charts">) {
  const [limit, setLimit] = useState(CHARTS_AT_A_TIME);
  return (
    <>
      <div class="charts">
        {charts.slice(0, limit).map((chart, index) => (
          <ChartView key={index} chart={chart} />
        ))}
      </div>
      {charts.length > limit && (
        <p class="table-more">
          {t("charts_shown", { charts: limit, total: charts.length })}{" "}
          <button type="button" class="link" onClick={() => setLimit(limit + CHARTS_AT_A_TIME)}>
            {t("show_more")}
          </button>
        </p>
      )}
    </>
  );
}
