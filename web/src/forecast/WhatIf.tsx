/** Sliders that lay a scenario over the main projection. */

import { effect, signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { ChartView } from "../charts/ChartView";
import { signedPercent } from "../documents/numbers";
import { TableView } from "../documents/TableView";
import type { Projection, Run, Slider, WhatIfSettings } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import { Answered } from "../shell/Answered";
import { Field, Select } from "../shell/Field";
import { Warnings } from "../shell/Problems";
import { t } from "../texts";
import { workbook } from "./current";
import { Keep } from "./Keep";

/** They last while the user looks at other parts, until another workbook is opened. */
const chosen = signal<Partial<WhatIfSettings>>({});
effect(() => {
  if (workbook.value) chosen.value = {};
});

export function WhatIf({ projection, run }: { projection: Projection; run: Run }) {
  const [group, setGroup] = useState("");
  const settings = withinYears(chosen.value, run);
  const change = (changed: Partial<WhatIfSettings>) => (chosen.value = { ...settings, ...changed });
  const asked = useAnswer("what_if", { projection, settings, group });
  const isMoved = [...Object.values(settings.percents), settings.delay].some(Boolean);
  const years = (first: number) =>
    Array.from({ length: run.last_year - first + 1 }, (_, index) => {
      const year = String(first + index);
      return { value: year, label: year };
    });
  return (
    <div class="what-if">
      <section class="card sliders screen-only">
        <div class="notice-top">
          <h2>{t("what_if")}</h2>
          <button
            type="button"
            class="quiet small"
            disabled={!isMoved}
            onClick={() => change({ percents: {}, delay: 0 })}
          >
            {t("reset")}
          </button>
        </div>
        {run.sliders.map((slider) => (
          <SliderField
            key={slider.key}
            slider={slider}
            shown={signedPercent}
            value={settings.percents[slider.key] ?? 0}
            onChange={(percent) =>
              change({ percents: { ...settings.percents, [slider.key]: percent } })
            }
          />
        ))}
        {run.longest_delay > 0 && (
          <SliderField
            slider={{ key: "delay", label: t("delay"), least: 0, most: run.longest_delay }}
            shown={(count) => t("delay_years", { count })}
            value={settings.delay}
            onChange={(delay) => change({ delay })}
          />
        )}
        <div class="fields-in-row">
          <Select
            label={t("from_year")}
            value={String(settings.first_year)}
            choices={years(run.first_year)}
            onChange={(year) => change({ first_year: Number(year) })}
          />
          <Select
            label={t("full_year")}
            value={String(settings.full_year)}
            choices={years(settings.first_year)}
            onChange={(year) => change({ full_year: Number(year) })}
          />
        </div>
      </section>
      <div>
        <Answered asked={asked}>
          {({ sentence, rows, groups, chart, table }) => (
            <div class="document">
              <div class="what-if-answer">
                <p class="lead" role="status">
                  {sentence}
                </p>
                <Select
                  label={t("show_group")}
                  value={
                    groups.find(({ value }) => value === group)?.value ?? groups[0]?.value ?? ""
                  }
                  choices={groups}
                  onChange={setGroup}
                />
              </div>
              {run.scenario !== run.scenarios[0]?.value && (
                <p class="note">{t("what_if_from_main", { scenario: run.scenario })}</p>
              )}
              <ChartView chart={chart} />
              <Warnings problems={asked.answer?.problems ?? []} />
              <TableView table={table} />
              {rows.length > 0 && <Keep file={projection.file} settings={settings} rows={rows} />}
            </div>
          )}
        </Answered>
      </div>
    </div>
  );
}

function withinYears(wanted: Partial<WhatIfSettings>, run: Run): WhatIfSettings {
  const within = (year = 0, first: number) => Math.min(Math.max(year, first), run.last_year);
  const first_year = within(wanted.first_year, run.first_year);
  const percents = run.sliders.map(({ key }) => [key, wanted.percents?.[key] ?? 0]);
  return {
    percents: Object.fromEntries(percents),
    first_year,
    full_year: within(wanted.full_year, first_year),
    delay: Math.min(wanted.delay ?? 0, run.longest_delay),
  };
}

interface SliderProps {
  slider: Slider;
  value: number;
  shown: (value: number) => string;
  onChange: (to: number) => void;
}

function SliderField({ slider, value, shown, onChange }: SliderProps) {
  const share = (at: number) => `${((at - slider.least) / (slider.most - slider.least)) * 100}%`;
  const filled = { "--from": share(Math.min(value, 0)), "--to": share(Math.max(value, 0)) };
  return (
    <div class={value ? "slider moved" : "slider"}>
      <Field label={slider.label}>
        {(control) => (
          <input
            {...control}
            type="range"
            min={slider.least}
            max={slider.most}
            value={value}
            style={filled}
            aria-valuetext={shown(value)}
            onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
          />
        )}
      </Field>
      <span class="slider-value" aria-hidden="true">
        {shown(value)}
      </span>
    </div>
  );
}
