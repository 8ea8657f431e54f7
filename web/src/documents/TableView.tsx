import { useState } from "preact/hooks";
import { t } from "../texts";
import type { Column, Table, Value } from "./document";
import { shown } from "./numbers";
import { showsAll } from "./printing";

const CELLS_AT_A_TIME = 3000;
const COLUMNS_ON_PAPER = 9;
const MOST_LABELS = 4;

export function TableView({ table }: { table: Table }) {
  const rowsAtATime = Math.max(20, Math.floor(CELLS_AT_A_TIME / table.columns.length));
  const [limit, setLimit] = useState(rowsAtATime);
  const length = table.columns[0]?.values.length ?? 0;
  const rows = showsAll.value ? length : Math.min(limit, length);
  const parts = partsOnPaper(table.columns);
  return (
    <div class="table" style={{ "--columns": table.columns.length }}>
      {table.title && <p class="table-title">{table.title}</p>}
      <div
        class={parts.length > 1 ? "table-scroll screen-only" : "table-scroll"}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        onScroll={({ currentTarget }) => pinLabels(currentTarget, labelCount(table.columns))}
      >
        <Grid columns={table.columns} rows={rows} bold={table.bold_rows} />
      </div>
      {parts.length > 1 && (
        <div class="print-only">
          {parts.map((columns, index) => (
            <Grid key={index} columns={columns} rows={rows} bold={table.bold_rows} />
          ))}
        </div>
      )}
      {rows < length && (
        <p class="table-more">
          {t("rows_shown", { rows: shown(rows, "count"), total: shown(length, "count") })}{" "}
          <button type="button" class="link" onClick={() => setLimit(limit + rowsAtATime)}>
            {t("show_more")}
          </button>
        </p>
      )}
      {table.note && <p class="note">{table.note}</p>}
    </div>
  );
}

/** How many of the first columns name the rows: texts, years and ages. */
function labelCount(columns: Column[]): number {
  const isLabel = (column: Column, index: number) =>
    column.style === "whole" || kindOf(column, index) === "text";
  const count = columns.findIndex((column, index) => !isLabel(column, index));
  return Math.min(Math.max(count, 1), MOST_LABELS);
}

/** Tells the style sheet where each label column stays, as far as they leave room for figures. */
function pinLabels(frame: HTMLElement, count: number): void {
  let left = 0;
  const cells = [...frame.querySelectorAll("tbody tr:first-child td")].slice(0, count);
  cells.forEach((cell, index) => {
    const { width } = cell.getBoundingClientRect();
    const hasRoom = left + width < frame.clientWidth * 0.7;
    frame.style.setProperty(`--left-${index + 1}`, hasRoom ? `${left}px` : "auto");
    left += width;
  });
}

/** A wide table is printed in even parts, each of which repeats the columns that name the rows. */
function partsOnPaper(columns: Column[]): Column[][] {
  const names = columns.slice(0, labelCount(columns));
  const rest = columns.slice(names.length);
  const count = Math.ceil(rest.length / (COLUMNS_ON_PAPER - names.length));
  const size = Math.ceil(rest.length / count);
  return Array.from({ length: count }, (_, part) => [
    ...names,
    ...rest.slice(part * size, (part + 1) * size),
  ]);
}

/** Figures stand to the right, also those that come as text. The first column names the rows. */
function kindOf({ style, values }: Column, index: number): string {
  if (style === "prose") return "prose";
  const isFigure = (value: Value) => /^[-+−\d\s.,%]*$/.test(String(value ?? ""));
  return index > 0 && (style !== "text" || values.every(isFigure)) ? "figure" : "text";
}

function Grid({ columns, rows, bold }: { columns: Column[]; rows: number; bold: number[] }) {
  const kinds = columns.map(kindOf);
  return (
    <table>
      <thead hidden={columns.every((column) => !column.header)}>
        {columns.some((column) => column.above) && <HeadingsAbove columns={columns} />}
        <tr>
          {columns.map((column, index) => {
            const Cell = column.header ? "th" : "td";
            return (
              <Cell key={index} class={kinds[index]}>
                {column.header}
              </Cell>
            );
          })}
        </tr>
      </thead>
      <tbody>
        {Array.from({ length: rows }, (_, row) => (
          <tr key={row} class={bold.includes(row) ? "bold" : undefined}>
            {columns.map((column, index) => (
              <td key={index} class={kinds[index]}>
                {shown(column.values[row], column.style)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function HeadingsAbove({ columns }: { columns: Column[] }) {
  const spans: { text: string; width: number }[] = [];
  for (const { above } of columns) {
    const last = spans.at(-1);
    if (last?.text === above) last.width++;
    else spans.push({ text: above, width: 1 });
  }
  return (
    <tr class="above">
      {spans.map(({ text, width }, index) => {
        const Cell = text ? "th" : "td";
        return (
          <Cell key={index} colSpan={width}>
            {text}
          </Cell>
        );
      })}
    </tr>
  );
}
