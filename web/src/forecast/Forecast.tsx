/** The open workbook: a heading that stays, and under it the chosen part of the forecast. */

import type { Problem, Projection, Run } from "../engine/answers";
import type { Entry } from "../files/shelf";
import { Placeholder, Stopped } from "../shell/Answered";
import { Icon } from "../shell/Icon";
import { makeAndDownload } from "../shell/making";
import { Errors, Warnings } from "../shell/Problems";
import { t } from "../texts";
import { Changes } from "./Changes";
import { beforeSave, changeOptions, finished, isRunning, options } from "./current";
import { Downloads } from "./Downloads";
import { ForecastHeader } from "./ForecastHeader";
import { Printout } from "./Printout";
import { TopicView } from "./TopicView";
import { WhatIf } from "./WhatIf";

export function Forecast({ entry, part }: { entry: Entry; part: string }) {
  return (
    <>
      <ForecastHeader entry={entry} />
      <div class="answered" aria-busy={isRunning.value}>
        <Outcome part={part} />
      </div>
    </>
  );
}

function Outcome({ part }: { part: string }) {
  if (!finished.value) return <Placeholder />;
  const { projection, answer } = finished.value;
  if (!answer) {
    return (
      <Stopped retry={() => changeOptions({})}>
        <ResetOptions />
      </Stopped>
    );
  }
  // The heading already names the file.
  const problems = answer.problems.map((problem) => ({ ...problem, file: "" }));
  if (!answer.value) return <Refusal projection={projection} problems={problems} />;
  return (
    <>
      <Warnings problems={problems} />
      {beforeSave.value && <Changes before={beforeSave.value} after={projection} />}
      <Part part={part} projection={projection} run={answer.value} />
    </>
  );
}

function Part({ part, ...shared }: { part: string; projection: Projection; run: Run }) {
  if (part === "what_if") return <WhatIf {...shared} />;
  if (part === "downloads") return <Downloads {...shared} />;
  if (part === "printout") return <Printout {...shared} />;
  const topic = shared.run.topics.some(({ value }) => value === part) ? part : "summary";
  return <TopicView key={topic} topic={topic} projection={shared.projection} />;
}

function Refusal({ projection, problems }: { projection: Projection; problems: Problem[] }) {
  const { file } = projection;
  const errors = problems.filter((problem) => problem.severity === "error");
  // A last year past the sheets' own is told with cells, a scenario or region that is gone without.
  const blamesOptions =
    projection.last_year !== undefined || (hasOptions() && !errors.some(({ cells }) => cells));
  const canBeMarked = !blamesOptions && errors.some(({ sheet }) => sheet);
  const title = blamesOptions ? t("refused_options") : t("refused", { count: errors.length });
  return (
    <>
      <Errors problems={problems} title={title}>
        {canBeMarked && <p>{t("refused_advice")}</p>}
        <div class="actions">
          {canBeMarked && (
            <button
              type="button"
              class="primary"
              onClick={() => makeAndDownload("marked_copy", { file })}
            >
              <Icon name="download" />
              {t("marked_copy")}
            </button>
          )}
          <ResetOptions />
        </div>
      </Errors>
      <Warnings problems={problems} />
    </>
  );
}

function hasOptions(): boolean {
  return Object.values(options.value).some((value) => value !== undefined);
}

/** The way back when it is a choice on the page, and not the workbook, that stops the run. */
function ResetOptions() {
  if (!hasOptions()) return null;
  return (
    <button type="button" onClick={() => (options.value = {})}>
      {t("reset_options")}
    </button>
  );
}
