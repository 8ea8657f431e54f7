import { useEffect, useRef } from "preact/hooks";
import { Documents } from "../documents/DocumentView";
import type { Problem, StepName } from "../engine/answers";
import type { Entry } from "../files/shelf";
import { Placeholder } from "../shell/Answered";
import { onSubmit } from "../shell/Field";
import { Heading } from "../shell/Heading";
import { Icon } from "../shell/Icon";
import { arriving } from "../shell/opening";
import { Errors, Warnings } from "../shell/Problems";
import { go } from "../shell/route";
import { language, t } from "../texts";
import { type Form, formOf, type Posed, runStep, translateResult } from "./forms";
import { InputField } from "./InputField";
import { MadeFile } from "./MadeFile";
import { handOver, inputsFor } from "./placing";
import { Questions } from "./Questions";
import { STEPS } from "./steps";
import { TableLinks } from "./TableLinks";

export function StepView({ name }: { name: StepName }) {
  const { isRunning, isOvertaken, result } = formOf(name);
  const outcome = useRef<HTMLDivElement>(null);
  const resultAtFirst = useRef(result?.sent);
  useEffect(() => {
    if (!result || result.sent === resultAtFirst.current) return;
    outcome.current?.focus({ preventScroll: true });
    outcome.current?.scrollIntoView({ behavior: "smooth" });
  }, [result?.sent]);
  useEffect(() => void translateResult(name), [result, language.value]);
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
        {isOvertaken && <Outdated step={name} reason={t("overtaken")} />}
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

/** In place of a result whose inputs have changed since. */
function Outdated({ step, reason }: { step: StepName; reason: string }) {
  return (
    <div class="notice warning">
      <h2>
        <Icon name="warning" />
        <span role="status">{reason}</span>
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
  const { name, answer, made, csv, read, told } = props;
  const { problems } = answer;
  const value = told[language.value] ?? answer.value;
  const saved = [...read].find(([entry, bytes]) => entry.file.value.bytes !== bytes);
  if (saved) return <Outdated step={name} reason={t("outdated", { file: saved[0].name })} />;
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
  const files = made.map((entry) => <MadeFile key={entry.name} entry={entry} csv={csv} />);
  return (
    <>
      {problems.some(({ severity }) => severity === "error") ? (
        <Errors problems={problems} title={t("cannot_run")}>
          {files}
        </Errors>
      ) : (
        <div class="notice done">
          <h2>
            <Icon name="check" />
            {t(`${name}_done`)}
          </h2>
          {value.lines.map((line) => (
            <p key={line}>{line}</p>
          ))}
          {files}
          <NextSteps step={name} made={made} />
        </div>
      )}
      <Warnings problems={problems} />
      <Questions step={name} />
      <Documents documents={value.documents} />
    </>
  );
}

/** A step that has no use for a history that was made is not offered. */
function NextSteps({ step, made }: { step: StepName; made: Entry[] }) {
  const canUse = (next: StepName, entry: Entry) =>
    !entry.contents.value.length || inputsFor(next, entry).length;
  const offered = STEPS[step].next?.filter((next) => made.every((entry) => canUse(next, entry)));
  function goOn(next: StepName): void {
    handOver(step, next, made);
    go("step", next);
  }
  if (!offered?.length) return null;
  return (
    <p class="next-steps screen-only">
      {t("go_on")}
      {offered.map((next) => (
        <button key={next} type="button" class="link" onClick={() => goOn(next)}>
          {t(`${next}_name`)}
        </button>
      ))}
    </p>
  );
}
