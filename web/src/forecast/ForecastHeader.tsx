import { useState } from "preact/hooks";
import type { Run } from "../engine/answers";
import { save } from "../files/disk";
import type { Entry } from "../files/shelf";
import { MapChoice } from "../maps/MapChoice";
import { NumberField, onSubmit, Select, YEARS } from "../shell/Field";
import { Heading } from "../shell/Heading";
import { Icon } from "../shell/Icon";
import { t } from "../texts";
import { changeOptions, finished, lastSound, options } from "./current";
import { downloadExport } from "./Downloads";

export function ForecastHeader({ entry }: { entry: Entry }) {
  const run = finished.value?.answer?.value;
  const lastRun = lastSound.value?.run;
  return (
    <div class="forecast-header">
      <div class="title-row">
        <Heading>{lastRun?.title || entry.name}</Heading>
        {run && (
          <button
            type="button"
            class="primary screen-only"
            onClick={() => downloadExport("results")}
          >
            <Icon name="download" />
            {t("download_results")}
          </button>
        )}
      </div>
      <div class="under-title">
        <FileState entry={entry} />
        {run && run.stamps.length > 0 && <p>{run.stamps.join(" ")}</p>}
      </div>
      {lastRun && <Options run={lastRun} />}
    </div>
  );
}

/** Whether the page sees the user's saves, and what to do if it does not. */
function FileState({ entry }: { entry: Entry }) {
  const time = finished.value?.projection.file.readAt.toLocaleTimeString("sv-SE");
  return (
    <p class="file-state screen-only">
      <span class="file-name">
        <Icon name="file" />
        {entry.name}
      </span>
      {entry.handle.value ? (
        <span class="badge following">{t("following")}</span>
      ) : entry.isOnDisk.value ? (
        <span>{t("drop_again")}</span>
      ) : (
        <button type="button" class="link" onClick={() => save(entry)}>
          {t("save_to_edit")}
        </button>
      )}
      {time && entry.isOnDisk.value && <span>{t("run_at", { time })}</span>}
    </p>
  );
}

function Options({ run }: { run: Run }) {
  const [showsMore, setShowsMore] = useState(options.value.last_year !== undefined);
  return (
    <div class="options screen-only">
      {run.scenarios.length > 1 && (
        <Select
          label={t("scenario")}
          value={options.value.scenario ?? run.scenario}
          choices={run.scenarios}
          onChange={(scenario) => changeOptions({ scenario })}
        />
      )}
      {run.regions.length > 1 && (
        <Select
          label={t("region")}
          value={options.value.region ?? ""}
          choices={run.regions}
          onChange={(region) => changeOptions({ region: region || undefined })}
        />
      )}
      {run.regions.length > 1 && <MapChoice />}
      <label class="tick">
        <input
          type="checkbox"
          checked={options.value.simulations !== undefined}
          onChange={({ currentTarget: { checked } }) =>
            changeOptions({ simulations: checked ? USUAL_SIMULATIONS : undefined })
          }
        />
        {t("show_intervals")}
      </label>
      <button
        type="button"
        class="link"
        aria-expanded={showsMore}
        onClick={() => setShowsMore(!showsMore)}
      >
        {t("more_options")}
      </button>
      {showsMore && <MoreOptions />}
    </div>
  );
}

const USUAL_SIMULATIONS = 1000;
const NUMBERS = [
  ["last_year", YEARS],
  ["simulations", { min: 1, max: 100_000 }],
  ["seed", { min: 0, max: 2 ** 32 - 1 }],
] as const;

function MoreOptions() {
  return (
    <form class="card fields-in-row" onSubmit={onSubmit(() => changeOptions({}))}>
      {NUMBERS.map(([name, limits]) => (
        <NumberField
          key={name}
          label={t(name)}
          value={options.value[name]}
          {...limits}
          waits
          onChange={(value) => changeOptions({ [name]: value })}
        />
      ))}
      <button type="submit">{t("run_again")}</button>
    </form>
  );
}
