/** Labelled form controls. */

import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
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
  /** The number counts when the user leaves the field or presses Enter, and not at each digit. */
  waits?: boolean;
  onChange: (value: number | undefined) => void;
}

/** A whole number that may be left out. The form around it checks the limits. */
export function NumberField({ value, min, max, waits, onChange, ...labelled }: NumberProps) {
  const input = useRef<HTMLInputElement>(null);
  function showValue(): void {
    if (input.current) input.current.value = `${value ?? ""}`;
  }
  useLayoutEffect(() => {
    if (waits || input.current !== document.activeElement) showValue();
  }, [value]);
  function change({ currentTarget: field }: { currentTarget: HTMLInputElement }): void {
    if (waits && (field.validity.badInput || field.validity.stepMismatch)) showValue();
    else onChange(field.value ? field.valueAsNumber : undefined);
  }
  return (
    <Field {...labelled}>
      {(control) => (
        <input
          {...control}
          {...(waits ? { onChange: change } : { onInput: change })}
          ref={input}
          type="number"
          min={min}
          max={max}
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
