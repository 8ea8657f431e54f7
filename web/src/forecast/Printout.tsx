/** The parts of the forecast, one after another, for paper or PDF. */

import { useState } from "preact/hooks";
import { DocumentView } from "../documents/DocumentView";
import type { Projection, Run } from "../engine/answers";
import { activity } from "../engine/engine";
import { useAnswer } from "../engine/useAnswer";
import { Answered } from "../shell/Answered";
import { Icon } from "../shell/Icon";
import { t } from "../texts";

export function Printout({ projection, run }: { projection: Projection; run: Run }) {
  // The topics change with the options, so it is those left out that are remembered.
  const [leftOut, setLeftOut] = useState(["sheets"]);
  const chosen = run.topics.map(({ value }) => value).filter((topic) => !leftOut.includes(topic));
  const toggle = (topic: string) =>
    setLeftOut(
      chosen.includes(topic) ? [...leftOut, topic] : leftOut.filter((each) => each !== topic),
    );
  return (
    <>
      <div class="card print-choices screen-only">
        <fieldset>
          <legend>{t("print_which")}</legend>
          {run.topics.map(({ value, label }) => (
            <label key={value} class="tick">
              <input
                type="checkbox"
                checked={chosen.includes(value)}
                onChange={() => toggle(value)}
              />
              {label}
            </label>
          ))}
        </fieldset>
        <button type="button" class="primary" disabled={!!activity.value} onClick={() => print()}>
          <Icon name="print" />
          {t("print")}
        </button>
      </div>
      {chosen.map((topic) => (
        <PrintedTopic key={topic} topic={topic} projection={projection} />
      ))}
    </>
  );
}

function PrintedTopic({ topic, projection }: { topic: string; projection: Projection }) {
  return (
    <div class="printed-topic">
      <Answered asked={useAnswer("topic", { projection, topic })}>
        {(documents) => documents.map((each) => <DocumentView key={each.name} document={each} />)}
      </Answered>
    </div>
  );
}
