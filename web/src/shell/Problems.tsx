import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Problem } from "../engine/answers";
import { t } from "../texts";
import { Icon } from "./Icon";

const AT_A_TIME = 50;
const WARNINGS_AT_FIRST = 2;

/** For a view whose heading already names the file. */
export function withoutFile(problems: Problem[]): Problem[] {
  return problems.map((problem) => ({ ...problem, file: "" }));
}

/** Why the input was refused. `children` are the ways on from there. */
export function Errors(props: {
  problems: Problem[];
  title?: string;
  children?: ComponentChildren;
}) {
  const errors = props.problems.filter((problem) => problem.severity === "error");
  if (!errors.length) return null;
  return (
    <div class="notice error">
      <h2>
        <Icon name="warning" />
        <span role="alert">{props.title ?? t("errors", { count: errors.length })}</span>
      </h2>
      {props.children}
      <ProblemList problems={errors} atFirst={AT_A_TIME} />
    </div>
  );
}

export function Warnings({ problems }: { problems: Problem[] }) {
  const warnings = problems.filter((problem) => problem.severity === "warning");
  if (!warnings.length) return null;
  return (
    <div class="notice warning">
      <h2>
        <Icon name="warning" />
        {t("warnings", { count: warnings.length })}
      </h2>
      <ProblemList problems={warnings} atFirst={WARNINGS_AT_FIRST} />
    </div>
  );
}

function ProblemList({ problems, atFirst }: { problems: Problem[]; atFirst: number }) {
  const [limit, setLimit] = useState(atFirst);
  return (
    <>
      <ul class="problems">
        {problems.slice(0, limit).map(({ file, sheet, cells, message }, index) => (
          <li key={index}>
            {(file || sheet || cells) && (
              <span class="place">
                {file && <span>{file}</span>}
                {sheet && <strong>{sheet}</strong>}
                {cells && <code>{cells}</code>}
              </span>
            )}
            <span class="message">{message}</span>
          </li>
        ))}
      </ul>
      {problems.length > limit && (
        <button type="button" class="link" onClick={() => setLimit(limit + AT_A_TIME)}>
          {t("more_problems", { count: problems.length - limit })}
        </button>
      )}
    </>
  );
}
