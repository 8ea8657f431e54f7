/** The open workbook: a heading that stays, and under it the chosen part of the forecast. */

import type { Projection, Run } from "../engine/answers";
import type { Entry } from "../files/shelf";
import { Placeholder } from "../shell/Answered";
import { Icon } from "../shell/Icon";
import { Warnings, withoutFile } from "../shell/Problems";
import { t } from "../texts";
import { Changes } from "./Changes";
import { beforeSave, finished, halfSaved, isRunning } from "./current";
import { Downloads } from "./Downloads";
import { ForecastHeader } from "./ForecastHeader";
import { Printout } from "./Printout";
import { Refusal, StoppedRun } from "./Refusal";
import { TopicView } from "./TopicView";
import { WhatIf } from "./WhatIf";

export function Forecast({ entry, part }: { entry: Entry; part: string }) {
  return (
    <>
      <ForecastHeader entry={entry} />
      {halfSaved.value && (
        <div class="notice warning">
          <h2>
            <Icon name="warning" />
            <span role="status">{t("half_saved")}</span>
          </h2>
          <p>{halfSaved.value.problem.message}</p>
        </div>
      )}
      <div class="answered" aria-busy={isRunning.value}>
        <Outcome part={part} />
      </div>
    </>
  );
}

function Outcome({ part }: { part: string }) {
  if (!finished.value) return <Placeholder />;
  const { projection, answer } = finished.value;
  if (!answer) return <StoppedRun />;
  if (!answer.value) return <Refusal projection={projection} problems={answer.problems} />;
  return (
    <>
      <Warnings problems={withoutFile(answer.problems)} />
      {beforeSave.value && <Changes before={beforeSave.value} after={projection} />}
      <Part part={part} projection={projection} run={answer.value} />
    </>
  );
}

function Part({ part, ...shared }: { part: string; projection: Projection; run: Run }) {
  if (part === "what_if") return <WhatIf {...shared} />;
  if (part === "downloads") return <Downloads run={shared.run} />;
  if (part === "printout") return <Printout {...shared} />;
  const topic = shared.run.topics.some(({ value }) => value === part) ? part : "summary";
  return <TopicView key={topic} topic={topic} projection={shared.projection} />;
}
