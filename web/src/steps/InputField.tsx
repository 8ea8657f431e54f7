/** The control for each kind of input. */

import type { Content, StepName } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import { pickFiles } from "../files/disk";
import { Entry, shelf } from "../files/shelf";
import { Field, NumberField, Select, YEARS } from "../shell/Field";
import { Icon } from "../shell/Icon";
import { identified } from "../shell/opening";
import { t } from "../texts";
import { AreaField } from "./AreaField";
import { beginAnew, fits, type InputValue, inputValue, setInput } from "./forms";
import { addFiles } from "./placing";
import { type Input, STEPS } from "./steps";

interface Shared {
  label: string;
  help: string;
  onChange: (value: InputValue) => void;
}

export function InputField({ step, input }: { step: StepName; input: Input }) {
  const value = inputValue(step, input);
  const shared: Shared = {
    label: t(`${step}_${input.name}`),
    help: t(`${step}_${input.name}_help`),
    onChange: (changed) => setInput(step, input.name, changed),
  };
  switch (input.kind) {
    case "file":
      return <FileField {...shared} {...input} chosen={value as Entry | undefined} />;
    case "files":
      return (
        <FilesField
          {...shared}
          chosen={(value ?? []) as Entry[]}
          holds={input.holds}
          onAdd={(entries) => addFiles(step, input, entries)}
        />
      );
    case "area": {
      const onChange = (area: string) => {
        beginAnew(step);
        shared.onChange(area);
      };
      const required = !input.optional;
      return <AreaField {...shared} {...{ onChange, required }} value={String(value ?? "")} />;
    }
    case "choice": {
      const label = (choice: string) => t(`choice_${choice || "none"}`);
      const choices = ["", ...input.choices].map((each) => ({ value: each, label: label(each) }));
      const onChange = (choice: string) => shared.onChange(choice || undefined);
      return <Select {...shared} {...{ onChange, choices }} value={String(value ?? "")} />;
    }
    case "year":
      return <NumberField {...shared} {...YEARS} value={value as number | undefined} />;
    case "years":
      return <YearsField {...shared} value={String(value ?? "")} />;
    case "scenario": {
      const source = STEPS[step].inputs.find((each) => each.name === input.of);
      const entry = source && inputValue(step, source);
      if (!(entry instanceof Entry)) return <div />;
      return <ScenarioField {...shared} entry={entry} value={String(value ?? "")} />;
    }
  }
}

function FileField(props: Shared & { chosen?: Entry; holds: Content[]; optional?: boolean }) {
  const { chosen, holds, optional, onChange, label, help } = props;
  const offered = shelf.value.filter((entry) => entry === chosen || fits(entry, holds));
  async function pick(): Promise<void> {
    const [entry] = await identified(pickFiles(false));
    if (entry) onChange(entry);
  }
  return (
    <Field label={label} help={help}>
      {(control) => (
        <div class="with-button">
          <select
            {...control}
            required={!optional}
            value={chosen?.name ?? ""}
            onChange={({ currentTarget }) =>
              onChange(offered.find((entry) => entry.name === currentTarget.value))
            }
          >
            <option value="">{t(offered.length && !optional ? "choose" : "no_file")}</option>
            {offered.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
          <button type="button" aria-label={`${t("browse")} ${label}`} onClick={pick}>
            {t("browse")}
          </button>
        </div>
      )}
    </Field>
  );
}

function FilesField(
  props: Shared & { chosen: Entry[]; holds: Content[]; onAdd: (entries: Entry[]) => void },
) {
  const { chosen, holds, onChange, onAdd, label, help } = props;
  const offered = shelf.value.filter((entry) => chosen.includes(entry) || fits(entry, holds));
  const toggle = (entry: Entry) =>
    onChange(chosen.includes(entry) ? chosen.filter((e) => e !== entry) : [...chosen, entry]);
  async function pick(): Promise<void> {
    const picked = await identified(pickFiles(true));
    if (picked.length) onAdd(picked);
  }
  return (
    <fieldset class="field wide">
      <legend>{label}</legend>
      <button type="button" class="drop-zone low" onClick={pick}>
        <Icon name="upload" />
        <span>
          {t("drop_tables")} <u>{t("or_choose")}</u>
        </span>
      </button>
      <div class="ticks">
        {offered.map((entry) => (
          <label key={entry.name} class="tick">
            <input
              type="checkbox"
              checked={chosen.includes(entry)}
              onChange={() => toggle(entry)}
            />
            {entry.name}
          </label>
        ))}
      </div>
      <p class="note">{help}</p>
    </fieldset>
  );
}

function ScenarioField({ entry, ...shared }: Shared & { entry: Entry; value: string }) {
  const names = useAnswer("scenario_names", { file: entry.file.value }).answer?.value ?? [];
  const choices = [{ value: "", label: t("as_in_workbook") }, ...names];
  if (shared.value && !names.some(({ value }) => value === shared.value)) {
    choices.push({ value: shared.value, label: shared.value });
  }
  return <Select {...shared} choices={choices} />;
}

function YearsField({ value, onChange, ...labelled }: Shared & { value: string }) {
  return (
    <Field {...labelled}>
      {(control) => (
        <input
          {...control}
          type="text"
          pattern="\s*(\d{4}[,;\s]*)*"
          value={value}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}
