import { useState } from "preact/hooks";
import type { Choice, StepName } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import { Entry } from "../files/shelf";
import { Answered } from "../shell/Answered";
import { Field, onSubmit, Select } from "../shell/Field";
import { makeAndDownload } from "../shell/making";
import { t } from "../texts";
import { answersOf, formOf, runStep } from "./forms";
import { kindName, PreviewTable } from "./PreviewTable";
import {
  answersTo,
  given,
  type Heading,
  headingOf,
  headingText,
  type Previewed,
  setAnswers,
  type TablesAndAnswers,
} from "./previewAnswers";

/** The imported tables, to be checked and described. It is open when something is in doubt. */
export function Preview({ step }: { step: StepName }) {
  const { values, result, extraAnswers } = formOf(step);
  const hasDoubts = result?.answer.problems.some(({ severity }) => severity !== "note");
  const [isOpen, setOpen] = useState(Boolean(hasDoubts || extraAnswers?.length));
  const entries = [values.files]
    .flat()
    .filter((each) => each instanceof Entry)
    .filter((entry) => entry.holds("table"));
  if (!entries.length) return null;
  const takes = { files: entries.map((entry) => entry.file.value), answers: answersOf(step) };
  return (
    <details
      class="card preview screen-only"
      open={isOpen}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>{t("preview.title")}</summary>
      {isOpen && <Tables step={step} takes={takes} />}
    </details>
  );
}

function Tables({ step, takes }: { step: StepName; takes: TablesAndAnswers }) {
  const asked = useAnswer("preview_tables", takes);
  // An answer that cannot be used must stay in sight, to be changed.
  const [shown, setShown] = useState<Previewed>();
  const previewed = asked.answer?.value ?? shown;
  if (previewed !== shown) setShown(previewed);
  return (
    <>
      <p class="note">{t("preview.about")}</p>
      {!asked.answer?.value && <Answered asked={asked}>{() => null}</Answered>}
      {previewed?.files.map(({ name, sheets, tables }) => (
        <section key={name} aria-busy={asked.isPending}>
          <h3>{name}</h3>
          {sheets.length > 1 && <Sheets step={step} sheets={sheets} previewed={previewed} />}
          {tables.map((table, index) => (
            <PreviewTable key={table.sheet + index} {...{ step, table, previewed }} />
          ))}
          <label class="tick">
            <input
              type="checkbox"
              checked={answersTo(step, "repeats", name).length > 0}
              onChange={({ currentTarget: { checked } }) =>
                setAnswers(step, "repeats", name, checked ? ["add"] : [])
              }
            />
            {t("preview.add_repeats")}
          </label>
        </section>
      ))}
      {previewed && <Patterns step={step} measures={previewed.measures} />}
      <div class="actions">
        <button type="button" class="primary" onClick={() => runStep(step)}>
          {t("import_again")}
        </button>
        <button
          type="button"
          disabled={!takes.answers.length}
          onClick={() => makeAndDownload("save_description", takes)}
        >
          {t("preview.save")}
        </button>
      </div>
      <p class="note">{t("preview.save_help")}</p>
    </>
  );
}

function Sheets(props: { step: StepName; sheets: string[]; previewed: Previewed }) {
  const { step, sheets, previewed } = props;
  const everySheet = [...new Set(previewed.files.flatMap((file) => file.sheets))];
  const answers = answersTo(step, "only", "sheet");
  const chosen = answers.length ? answers : everySheet;
  const isLast = (sheet: string) => sheets.every((own) => chosen.includes(own) === (own === sheet));
  function toggle(sheet: string): void {
    const kept = everySheet.filter((each) => chosen.includes(each) !== (each === sheet));
    setAnswers(step, "only", "sheet", kept.length < everySheet.length ? kept : []);
  }
  return (
    <fieldset class="sheets">
      <legend>{t("preview.sheets")}</legend>
      {sheets.map((sheet) => (
        <label key={sheet} class="tick">
          <input
            type="checkbox"
            checked={chosen.includes(sheet)}
            disabled={isLast(sheet)}
            onChange={() => toggle(sheet)}
          />
          {sheet}
        </label>
      ))}
    </fieldset>
  );
}

function Patterns({ step, measures }: { step: StepName; measures: Choice[] }) {
  const [typed, setTyped] = useState<Heading & { pattern?: string }>({});
  const patterns = given(step, "heading").filter(([, name]) => /[{*]/.test(name ?? ""));
  const nameOf = (label: string) => measures.find(({ value }) => value === label)?.label ?? label;
  function add(): void {
    const { pattern = "", ...heading } = typed;
    setAnswers(step, "heading", pattern.trim(), [headingText(heading)]);
    setTyped({});
  }
  const textField = (name: keyof typeof typed, label: string) => (
    <Field label={label}>
      {(control) => (
        <input
          {...control}
          type="text"
          {...(name === "pattern" && { required: true, pattern: ".*[\\{*].*" })}
          value={typed[name] ?? ""}
          onInput={(event) => setTyped({ ...typed, [name]: event.currentTarget.value })}
        />
      )}
    </Field>
  );
  return (
    <form class="patterns" onSubmit={onSubmit(add)}>
      <h3>{t("preview.patterns")}</h3>
      <p class="note">
        {t("preview.pattern_help", { codes: "{year}, {age}, {sex}, {region}", example: "m{age}" })}
      </p>
      {patterns.map(([, pattern = "", answer]) => (
        <p key={pattern}>
          <code>{pattern}</code> {Object.values(headingOf(answer)).map(nameOf).join(", ")}{" "}
          <button
            type="button"
            class="link"
            onClick={() => setAnswers(step, "heading", pattern, [])}
          >
            {t("preview.remove")}
          </button>
        </p>
      ))}
      <div class="pattern-fields">
        {textField("pattern", t("preview.pattern"))}
        <Select
          label={kindName("measure")}
          value={typed.measure ?? ""}
          choices={[{ value: "", label: "" }, ...measures]}
          onChange={(measure) => setTyped({ ...typed, measure })}
        />
        {textField("year", kindName("year"))}
        {textField("sex", kindName("sex"))}
        <button type="submit">{t("preview.add_pattern")}</button>
      </div>
    </form>
  );
}
