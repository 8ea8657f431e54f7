/** What all charts share. The palette is the results workbook's, which suits colour-blind readers. */

const PALETTE = ["#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#4D4D4D"];

export const INK = "#1b2733";
export const MUTED = "#55626f";
export const RULE = "#aab4be";
export const GRID = "#e8ecf0";

export const TEXT = { fontFamily: "Inter, 'Segoe UI', sans-serif", fontSize: 12, color: MUTED };

export const TOOLTIP = {
  trigger: "axis",
  confine: true,
  transitionDuration: 0,
  borderColor: GRID,
  textStyle: { ...TEXT, fontSize: 13, color: INK },
} as const;

export function colour(place: number): string {
  return PALETTE[place % PALETTE.length] ?? INK;
}

export function bandOpacity(isInner: boolean): number {
  return isInner ? 0.22 : 0.12;
}

export interface TooltipRow {
  colour: string;
  name: string;
  value: string;
}

/** Built of elements, never of markup, since names are the user's text. */
export function tooltip(heading: string, rows: TooltipRow[]): HTMLElement {
  const box = element("div", "tooltip");
  box.append(element("strong", "", heading));
  for (const row of rows) {
    const key = element("span", "tooltip-key");
    key.style.background = row.colour;
    box.append(key, element("span", "", row.name), element("span", "figure", row.value));
  }
  return box;
}

function element(tag: string, className: string, textContent = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent });
}

/** The category under the pointer, from what ECharts hands a tooltip's formatter. */
export function pointedAt(hovered: { dataIndex: number } | { dataIndex: number }[]): number {
  return [hovered].flat()[0]?.dataIndex ?? 0;
}
