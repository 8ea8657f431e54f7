import { useState } from "preact/hooks";
import type { Projection } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import { changeOptions, finished } from "../forecast/current";
import { Field, NumberField, Select } from "../shell/Field";
import { go } from "../shell/route";
import { t } from "../texts";
import { MapFigure } from "./MapFigure";
import type { MapBlock, View } from "./map";

const MEASURES = {
  percent: "maps.percent",
  change: "maps.change",
  persons: "maps.persons",
  share: "maps.share",
};
const OTHER_AGES = "other";
const AGES = { min: 0, max: 125 };
/** The report's first map. Python takes a year past the end for the last one. */
const FIRST_VIEW: View = { subject: "0-", measure: "percent", year: 9999 };

export function MapView({ block }: { block: MapBlock }) {
  const projection = finished.value?.projection;
  if (block.adjustable && projection?.map) return <Adjustable {...{ block, projection }} />;
  return (
    <div class="map">
      <MapFigure {...block} />
    </div>
  );
}

function Adjustable({ block, projection }: { block: MapBlock; projection: Projection }) {
  const [view, setView] = useState(FIRST_VIEW);
  const [hasOwnAges, setHasOwnAges] = useState(false);
  const given = useAnswer("map_view", { projection, ...view }).answer?.value;
  const change = (changed: Partial<View>) => setView({ ...view, ...changed });
  const colouring = given?.colouring ?? block.colouring;
  const [firstYear, lastYear] = given?.years ?? [0, 0];
  const year = Math.min(view.year, lastYear);

  function chooseSubject(subject: string): void {
    setHasOwnAges(subject === OTHER_AGES);
    change({ subject: subject === OTHER_AGES ? FIRST_VIEW.subject : subject });
  }

  return (
    <div class="map">
      <MapFigure {...block} colouring={colouring} />
      {given && (
        <div class="card map-controls screen-only">
          <Select
            label={t("maps.subject")}
            value={hasOwnAges ? OTHER_AGES : view.subject}
            choices={[...given.subjects, { value: OTHER_AGES, label: t("maps.other_ages") }]}
            onChange={chooseSubject}
          />
          {hasOwnAges && (
            <Ages subject={view.subject} onChange={(subject) => change({ subject })} />
          )}
          {!view.subject.startsWith("places:") && (
            <Select
              label={t("maps.measure")}
              value={view.measure}
              choices={Object.entries(MEASURES).map(([value, key]) => ({ value, label: t(key) }))}
              onChange={(measure) => change({ measure })}
            />
          )}
          <Field label={t("year")}>
            {(control) => (
              <div class="year-slider">
                <input
                  {...control}
                  type="range"
                  min={firstYear}
                  max={lastYear}
                  value={year}
                  onInput={(event) => change({ year: event.currentTarget.valueAsNumber })}
                />
                <output>{year}</output>
              </div>
            )}
          </Field>
          {colouring.chosen.length ? <ChosenArea /> : <p class="note">{t("maps.pointing")}</p>}
        </div>
      )}
    </div>
  );
}

function Ages({ subject, onChange }: { subject: string; onChange: (subject: string) => void }) {
  const [first, last] = subject.split("-");
  const whole = (age: number | undefined) =>
    age === undefined ? "" : Math.min(Math.abs(Math.trunc(age)), AGES.max);
  return (
    <div class="map-ages">
      <NumberField
        label={t("maps.first_age")}
        value={0}
        {...AGES}
        onChange={(age) => onChange(`${whole(age ?? 0)}-${last}`)}
      />
      <NumberField
        label={t("maps.last_age")}
        value={undefined}
        {...AGES}
        onChange={(age) => onChange(`${first}-${whole(age)}`)}
      />
    </div>
  );
}

function ChosenArea() {
  return (
    <>
      <button type="button" class="primary" onClick={() => go("forecast", "summary")}>
        {t("maps.show_area")}
      </button>
      <button type="button" class="link" onClick={() => changeOptions({ region: undefined })}>
        {t("maps.show_all")}
      </button>
    </>
  );
}
