import { useState } from "preact/hooks";
import type { Takes } from "../engine/answers";
import { NumberField, onSubmit, Select, YEARS } from "../shell/Field";
import { Icon } from "../shell/Icon";
import { makeAndDownload } from "../shell/making";
import { t } from "../texts";

const KINDS = ["municipality", "national", "regions", "history"];
const NUMBERS = [
  ["first_year", YEARS],
  ["last_year", YEARS],
  ["open_age", { min: 0, max: 999 }],
] as const;

export function Templates() {
  const [wanted, setWanted] = useState<Takes<"template">>({ kind: "municipality" });
  return (
    <form onSubmit={onSubmit(() => makeAndDownload("template", wanted))}>
      <p class="note">{t("templates_text")}</p>
      <div class="fields-in-row">
        <Select
          label={t("template_kind")}
          value={wanted.kind}
          choices={KINDS.map((value) => ({ value, label: t(`template_${value}`) }))}
          onChange={(kind) => setWanted({ ...wanted, kind })}
        />
        {wanted.kind !== "history" &&
          NUMBERS.map(([name, limits]) => (
            <NumberField
              key={name}
              label={t(name)}
              value={wanted[name]}
              {...limits}
              onChange={(value) => setWanted({ ...wanted, [name]: value })}
            />
          ))}
        <button type="submit">
          <Icon name="download" />
          {t("template_button")}
        </button>
      </div>
    </form>
  );
}
