import { language } from "../texts";
import type { NumberStyle, Style, Value } from "./document";

function decimals(count: number): Intl.NumberFormatOptions {
  return { minimumFractionDigits: count, maximumFractionDigits: count };
}

const OPTIONS: Record<NumberStyle, Intl.NumberFormatOptions> = {
  whole: { ...decimals(0), useGrouping: false },
  count: decimals(0),
  signed: { ...decimals(0), signDisplay: "exceptZero" },
  thousands: decimals(0),
  millions: decimals(1),
  decimal1: decimals(1),
  decimal2: decimals(2),
  decimal3: decimals(3),
  risk: decimals(6),
  percent: { ...decimals(1), style: "percent" },
  percent2: { ...decimals(2), style: "percent" },
  signed_percent: { ...decimals(1), style: "percent", signDisplay: "exceptZero" },
  general: { maximumSignificantDigits: 7, roundingPriority: "morePrecision", useGrouping: false },
};

const UNITS: Partial<Record<NumberStyle, [size: number, mark: string]>> = {
  thousands: [1e3, "\u00a0k"],
  millions: [1e6, "\u00a0M"],
};

const formats = new Map<string, Intl.NumberFormat>();

function format(name: string, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  const locale = language.value === "sv" ? "sv-SE" : "en-GB";
  const key = `${locale} ${name}`;
  // Halves go to the even neighbour, as they do in the report's sentences.
  const found =
    formats.get(key) ??
    new Intl.NumberFormat(locale, {
      roundingMode: "halfEven",
      signDisplay: "negative",
      ...options,
    });
  formats.set(key, found);
  return found;
}

export function isText(style: Style): style is "text" | "prose" {
  return style === "text" || style === "prose";
}

/** What a cell of this style shows. */
export function shown(value: Value | undefined, style: Style): string {
  if (typeof value !== "number") return isText(style) ? (value ?? "") : withMinus(value ?? "");
  const name = isText(style) ? "general" : style;
  const [size, mark] = UNITS[name] ?? [1, ""];
  return withMinus(format(name, OPTIONS[name] ?? OPTIONS.general).format(value / size)) + mark;
}

function withMinus(figure: string): string {
  return figure.replace(/^-(?=\d)/, "−");
}

/** A round figure on an axis, with no more decimals than it has. */
export function tick(value: number, style: Style): string {
  const kind = style.includes("percent") ? "percent" : "decimal";
  return format(`tick ${kind}`, { style: kind, maximumFractionDigits: 6 }).format(value);
}

export function signedPercent(percent: number): string {
  return format("slider", { style: "percent", signDisplay: "exceptZero" }).format(percent / 100);
}
