/** Labelled form controls. */

import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Choice } from "../engine/answers";

interface Labelled {
  label: string;
  help?: string;
}

export interface ControlAttributes {
  id: string;
  "aria-describedby"?: string;
}

export function Field({
  label,
  help,
  children,
}: Labelled & { children: (control: ControlAttributes) => ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, "aria-describedby": help ? `${id}-help` : undefined })}
      {help && (
        <p class="note" id={`${id}-help`}>
          {help}
        </p>
      )}
    </div>
  );
}

interface SelectProps extends Labelled {
  value: string;
  choices: Choice[];
  onChange: (value: string) => void;
}

export function Select({ value, choices, onChange, ...labelled }: SelectProps) {
  return (
    <Field {...labelled}>
      {(control) => (
        <select
          {...control}
          value={value}
          onChange={(event) => onChange(event.currentTarget.value)}
        >
          {choices.map((choice) => (
            <option key={choice.value} value={choice.value}>
              {choice.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export const YEARS = { min: 1000, max: 2999 };

interface NumberProps extends Labelled {
  value: number | undefined;
  min: number;
  max: number;
  onChange: (value: number | undefined) => void;
}

/** A whole number that may be left out. The form around it checks the limits. */
export function NumberField({ value, min, max, onChange, ...labelled }: NumberProps) {
  return (
    <Field {...labelled}>
      {(control) => (
        <input
          {...control}
          type="number"
          min={min}
          max={max}
          defaultValue={value?.toString()}
          onInput={({ currentTarget }) =>
            onChange(currentTarget.value ? currentTarget.valueAsNumber : undefined)
          }
        />
      )}
    </Field>
  );
}

export function onSubmit(act: () => void) {
  return (event: Event) => {
    event.preventDefault();
    act();
  };
}
