import type { Choice, StepName } from "../engine/answers";
import { t } from "../texts";
import {
  answersTo,
  HEADING_KINDS,
  type HeadingKind,
  headingOf,
  headingText,
  type PreviewColumn,
  type Previewed,
  type PreviewedTable,
  setAnswers,
} from "./previewAnswers";

export function kindName(kind: HeadingKind): string {
  const names = {
    measure: t("preview.measure"),
    year: t("preview.year"),
    sex: t("preview.sex"),
    age: t("preview.age"),
    region: t("preview.region"),
    origin: t("preview.origin"),
  };
  return names[kind];
}

interface Props {
  step: StepName;
  table: PreviewedTable;
  previewed: Previewed;
}

/** A table's first rows, and under each column what it is read as. */
export function PreviewTable({ step, table, previewed: { kinds, measures } }: Props) {
  const { columns } = table;
  const rows = Math.max(...columns.map(({ cells }) => cells.length));
  const fieldName = (row: string, { letter, name }: PreviewColumn) =>
    t("preview.field", { row, column: name || letter });

  function kindField(column: PreviewColumn) {
    return (
      <Correction
        label={fieldName(t("preview.holds"), column)}
        understood={kinds.find(({ value }) => value === column.kind)?.label}
        choices={kinds}
        value={answersTo(step, "column", column.key)[0]}
        onChange={(kind) => {
          if (kind !== "value") setAnswers(step, "heading", column.heading_key, []);
          setAnswers(step, "column", column.key, kind ? [kind] : []);
        }}
      />
    );
  }

  function headingField(column: PreviewColumn, kind: HeadingKind) {
    const said = headingOf(answersTo(step, "heading", column.heading_key)[0]);
    return (
      <Correction
        label={fieldName(kindName(kind), column)}
        understood={column.heading?.[kind]}
        choices={kind === "measure" ? measures : undefined}
        value={said[kind]}
        onChange={(label) => {
          const text = headingText({ ...said, [kind]: label });
          setAnswers(step, "heading", column.heading_key, text ? [text] : []);
        }}
      />
    );
  }

  const caption = [table.sheet, table.title].filter(Boolean).join(": ");
  return (
    <>
      {caption && <p class="note">{caption}</p>}
      <div class="preview-table">
        <table>
          <thead>
            <tr>
              <td />
              {columns.map(({ letter, name }) => (
                <th key={letter + name} scope="col">
                  <small>{letter}</small> {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody class="cells">
            {Array.from({ length: rows }, (_, row) => (
              <tr key={row}>
                <td />
                {columns.map(({ letter, name, cells }) => (
                  <td key={letter + name}>{cells[row]}</td>
                ))}
              </tr>
            ))}
          </tbody>
          <tbody class="reading">
            <tr>
              <th scope="row">{t("preview.holds")}</th>
              {columns.map((column) => (
                <td key={column.letter + column.name}>{kindField(column)}</td>
              ))}
            </tr>
            {columns.some(({ heading }) => heading) &&
              HEADING_KINDS.map((kind) => (
                <tr key={kind}>
                  <th scope="row">{kindName(kind)}</th>
                  {columns.map((column) => (
                    <td key={column.letter}>{column.heading && headingField(column, kind)}</td>
                  ))}
                </tr>
              ))}
          </tbody>
        </table>
      </div>
      {table.more_columns > 0 && (
        <p class="note">{t("preview.more_columns", { count: table.more_columns })}</p>
      )}
    </>
  );
}

interface CorrectionProps {
  label: string;
  understood?: string;
  /** Without them, any text can be typed. */
  choices?: Choice[];
  value?: string;
  onChange: (value: string) => void;
}

/** A field that shows what was understood, in grey, until the user says something else. */
function Correction({ label, understood, choices, value = "", onChange }: CorrectionProps) {
  const shared = {
    "aria-label": label,
    class: value ? "said" : choices && !understood ? "unknown" : undefined,
    onChange: (event: { currentTarget: { value: string } }) =>
      onChange(event.currentTarget.value.trim()),
  };
  if (!choices) {
    return (
      <input {...shared} key={value} type="text" defaultValue={value} placeholder={understood} />
    );
  }
  return (
    <select {...shared} value={value}>
      <option value="">{value ? "–" : understood || t("preview.unknown")}</option>
      {choices.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}
