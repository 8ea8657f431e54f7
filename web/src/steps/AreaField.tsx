import { constants } from "../embedded";
import { Field } from "../shell/Field";
import { t } from "../texts";

interface Props {
  label: string;
  help?: string;
  value: string;
  required?: boolean;
  onChange: (value: string) => void;
}

/** A municipality or county, by name or code. Python decides what the text stands for. */
export function AreaField({ value, required, onChange, ...labelled }: Props) {
  return (
    <Field {...labelled}>
      {(control) => (
        <>
          <input
            {...control}
            type="text"
            list={`${control.id}-areas`}
            autocomplete="off"
            spellcheck={false}
            placeholder={t("area_example")}
            required={required}
            value={value}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
          <datalist id={`${control.id}-areas`}>
            {constants.areas.map(({ code, name }) => (
              <option key={code} value={name} label={code} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
}
