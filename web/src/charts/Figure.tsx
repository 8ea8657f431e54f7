import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Column } from "../documents/document";
import { TableView } from "../documents/TableView";
import { Icon } from "../shell/Icon";
import { t } from "../texts";

interface Props {
  title: string;
  unit: string;
  note?: string;
  /** The figures behind the chart. */
  columns: Column[];
  children: ComponentChildren;
}

/** A chart's frame: its title, and a button that shows its figures. */
export function Figure({ title, unit, note, columns, children }: Props) {
  const [showsFigures, setShowsFigures] = useState(false);
  return (
    <figure class="card figure-card">
      <figcaption>
        <span>
          <strong>{title}</strong>
          {unit && <span class="unit">{unit}</span>}
        </span>
        <button
          type="button"
          class="quiet small screen-only"
          aria-expanded={showsFigures}
          aria-label={`${t("figures")}: ${title}`}
          onClick={() => setShowsFigures(!showsFigures)}
        >
          <Icon name="table" />
          {t("figures")}
        </button>
      </figcaption>
      {children}
      {note && <p class="note">{note}</p>}
      {showsFigures && <TableView table={{ title: "", note: "", columns, bold_rows: [] }} />}
    </figure>
  );
}
