import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { ChartView } from "../charts/ChartView";
import { PyramidView } from "../charts/PyramidView";
import { MapView } from "../maps/MapView";
import { Select } from "../shell/Field";
import { t } from "../texts";
import { arranged } from "./arrangement";
import type { Block, Chart, Document } from "./document";
import { showsAll } from "./printing";
import { TableView } from "./TableView";

const CHARTS_AT_A_TIME = 24;
const MOST_BUTTONS = 7;

/** One document at a time. Several are chosen among by buttons, and many by a list. */
export function Documents({ documents }: { documents: Document[] }) {
  const [chosen, setChosen] = useState("");
  const current = documents.find(({ name }) => name === chosen) ?? documents[0];
  if (!current) return null;
  const names = documents.map(({ name }) => name);
  return (
    <>
      {names.length > MOST_BUTTONS && (
        <div class="options screen-only">
          <Select
            label={t("sheet")}
            value={current.name}
            choices={names.map((name) => ({ value: name, label: name }))}
            onChange={setChosen}
          />
        </div>
      )}
      {names.length > 1 && names.length <= MOST_BUTTONS && (
        <fieldset class="tabs screen-only" aria-label={t("parts")}>
          {names.map((name) => (
            <button
              key={name}
              type="button"
              aria-pressed={name === current.name}
              onClick={() => setChosen(name)}
            >
              {name}
            </button>
          ))}
        </fieldset>
      )}
      <DocumentView key={current.name} document={current} />
    </>
  );
}

export function DocumentView({ document }: { document: Document }) {
  return (
    <article class="document">
      {document.title && <h2>{document.title}</h2>}
      {document.notes.length > 0 && (
        <div class="note">
          {document.notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </div>
      )}
      {arranged(document.blocks).map((row, index) => {
        const blocks = row.map((block, place) => <BlockView key={place} block={block} />);
        return row.length > 1 ? (
          <div key={index} class="beside">
            {blocks}
          </div>
        ) : (
          <Fragment key={index}>{blocks}</Fragment>
        );
      })}
    </article>
  );
}

function BlockView({ block }: { block: Block }) {
  switch (block.kind) {
    case "heading":
      return <h3>{block.text}</h3>;
    case "lead":
    case "body":
    case "note":
      return <p class={block.kind}>{block.text}</p>;
    case "bullets":
      return <Bullets items={block.items} />;
    case "numbers":
      return (
        <dl class="key-figures">
          {block.numbers.map(([label, number]) => (
            <div key={label} class="card">
              <dt>{label}</dt>
              <dd class="key-value">{number}</dd>
            </div>
          ))}
        </dl>
      );
    case "table":
      return <TableView table={block.table} />;
    case "charts":
      return <Charts charts={block.items} />;
    case "map":
      return <MapView block={block} />;
    case "pyramid":
      return (
        <div class="charts">
          <PyramidView pyramid={block.pyramid} />
        </div>
      );
  }
}

export function Bullets({ items }: { items: string[] }) {
  return (
    <ul class="points">
      {items.map((item) => (
        <li key={item}>{item}</li>
      ))}
    </ul>
  );
}

function Charts({ charts }: { charts: Chart[] }) {
  const [asked, setLimit] = useState(CHARTS_AT_A_TIME);
  const limit = showsAll.value ? charts.length : asked;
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
