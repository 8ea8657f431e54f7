/** A run that gave no results: why, and the way back. */

import type { Problem, Projection, RunOptions } from "../engine/answers";
import { keyOf } from "../engine/engine";
import { useAnswer } from "../engine/useAnswer";
import type { StoredFile } from "../files/stored";
import { Placeholder, Stopped } from "../shell/Answered";
import { Icon } from "../shell/Icon";
import { makeAndDownload } from "../shell/making";
import { Errors, Warnings, withoutFile } from "../shell/Problems";
import { t } from "../texts";
import { changeOptions, lastSound, options, optionsOf } from "./current";

interface Props {
  projection: Projection;
  problems: Problem[];
}

export function Refusal({ projection, problems }: Props) {
  return Object.values(optionsOf(projection)).some((value) => value !== undefined) ? (
    <RefusalWithOptions projection={projection} problems={problems} />
  ) : (
    <FaultyWorkbook file={projection.file} problems={problems} />
  );
}

/** Python tries the workbook without the options, to tell which of them is at fault. */
function RefusalWithOptions({ projection, problems }: Props) {
  const { answer, isPending, retry } = useAnswer("usable_options", { projection });
  if (isPending) return <Placeholder />;
  if (!answer) return <Stopped retry={retry} />;
  const usable = answer.value;
  if (!usable) return <FaultyWorkbook file={projection.file} problems={answer.problems} />;
  return (
    <Errors problems={withoutFile(problems)} title={t("refused_options")}>
      <div class="actions">
        <Undo to={Object.fromEntries(usable.map((name) => [name, projection[name]]))} />
      </div>
    </Errors>
  );
}

function FaultyWorkbook({ file, problems }: { file: StoredFile; problems: Problem[] }) {
  const errors = problems.filter((problem) => problem.severity === "error");
  return (
    <>
      <Errors problems={withoutFile(errors)} title={t("refused", { count: errors.length })}>
        {errors.some(({ sheet }) => sheet) && (
          <>
            <p>{t("refused_advice")}</p>
            <div class="actions">
              <button
                type="button"
                class="primary"
                onClick={() => makeAndDownload("marked_copy", { file })}
              >
                <Icon name="download" />
                {t("marked_copy")}
              </button>
            </div>
          </>
        )}
      </Errors>
      <Warnings problems={withoutFile(problems)} />
    </>
  );
}

/** The run was cancelled, or crashed. */
export function StoppedRun() {
  const earlier = lastSound.value ? optionsOf(lastSound.value.projection) : {};
  return (
    <Stopped retry={() => changeOptions({})}>
      {keyOf(earlier) !== keyOf(options.value) && <Undo to={earlier} />}
    </Stopped>
  );
}

function Undo({ to }: { to: RunOptions }) {
  return (
    <button type="button" onClick={() => (options.value = to)}>
      {t("undo_option")}
    </button>
  );
}
