import { useEffect, useRef } from "preact/hooks";
import { Documents } from "../documents/DocumentView";
import type { Problem, StepName } from "../engine/answers";
import { Placeholder } from "../shell/Answered";
import { onSubmit } from "../shell/Field";
import { Heading } from "../shell/Heading";
import { Icon } from "../shell/Icon";
import { arriving } from "../shell/opening";
import { Errors, Warnings } from "../shell/Problems";
import { go } from "../shell/route";
import { t } from "../texts";
import { type Form, formOf, handOver, type Posed, runStep } from "./forms";
import { InputField } from "./InputField";
import { MadeFile } from "./MadeFile";
import { Questions } from "./Questions";
import { STEPS } from "./steps";
import { TableLinks } from "./TableLinks";

export function StepView({ name }: { name: StepName }) {
  const { isRunning, result } = formOf(name);
  const outcome = useRef<HTMLDivElement>(null);
  const resultAtFirst = useRef(result);
  useEffect(() => {
    if (!result || result === resultAtFirst.current) return;
    outcome.current?.focus({ preventScroll: true });
    outcome.current?.scrollIntoView({ behavior: "smooth" });
  }, [result]);
  return (
    <div class="step">
      <Heading>{t(`${name}_title`)}</Heading>
      <p class="lead screen-only">{t(`${name}_lead`)}</p>
      <form class="card screen-only" onSubmit={onSubmit(() => runStep(name))}>
        <div class="fields">
          {STEPS[name].inputs.map((input) => (
            <InputField key={input.name} step={name} input={input} />
          ))}
        </div>
        <button type="submit" class="primary" disabled={isRunning || arriving.value > 0}>
          {t(`${name}_button`)}
        </button>
      </form>
      <div ref={outcome} class="outcome" tabIndex={-1}>
        {isRunning ? <Placeholder /> : result && <Result name={name} {...result} />}
      </div>
    </div>
  );
}

/** It is then shown as the question. A problem that outlasts its answer is shown as an error. */
function isOpenQuestion(step: StepName, problem: Problem): boolean {
  const isRaised = (posed: Posed) => posed.problem.question?.prompt === problem.question?.prompt;
  const posed = formOf(step).questions.find(isRaised);
  return Boolean(posed && formOf(step).result?.answer.problems.includes(posed.problem));
}

/** In place of a result whose file has been saved since. */
function Outdated({ step, file }: { step: StepName; file: string }) {
  return (
    <div class="notice warning">
      <h2>
        <Icon name="warning" />
        <span role="status">{t("outdated", { file })}</span>
      </h2>
      <div class="actions">
        <button type="button" class="primary" onClick={() => runStep(step)}>
          {t("run_again")}
        </button>
      </div>
    </div>
  );
}

function Result(props: { name: StepName } & NonNullable<Form["result"]>) {
  const { name, answer, made, csv, read } = props;
  const { value, problems } = answer;
  const saved = [...read].find(([entry, bytes]) => entry.file.value.bytes !== bytes);
  if (saved) return <Outdated step={name} file={saved[0].name} />;
  const unreachable = problems.find((problem) => problem.is_unreachable);
  if (unreachable) return <TableLinks step={name} reason={unreachable.message} />;
  if (!value) {
    return (
      <>
        <Errors problems={problems.filter((problem) => !isOpenQuestion(name, problem))} />
        <Questions step={name} />
        <Warnings problems={problems} />
      </>
    );
  }
  function goOn(next: StepName): void {
    handOver(name, next, made);
    go("step", next);
  }
  return (
    <>
      <div class="notice done">
        <h2>
          <Icon name="check" />
          {t(`${name}_done`)}
        </h2>
        {value.lines.map((line) => (
          <p key={line}>{line}</p>
        ))}
        {made.map((entry) => (
          <MadeFile key={entry.name} entry={entry} csv={csv} />
        ))}
        {STEPS[name].next && (
          <p class="next-steps screen-only">
            {t("go_on")}
            {STEPS[name].next.map((next) => (
              <button key={next} type="button" class="link" onClick={() => goOn(next)}>
                {t(`${next}_name`)}
              </button>
            ))}
          </p>
        )}
      </div>
      <Warnings problems={problems} />
      <Questions step={name} />
      <Documents documents={value.documents} />
    </>
  );
}
