import type { Problem, Question, StepName } from "../engine/answers";
import { Field, onSubmit } from "../shell/Field";
import { Icon } from "../shell/Icon";
import { t } from "../texts";
import { answerQuestion, formOf, runStep } from "./forms";

/** What the tables do not say. Nothing is chosen beforehand, since a guess could change a figure. */
export function Questions({ step, problems }: { step: StepName; problems: Problem[] }) {
  const asked = new Map(problems.map((problem) => [problem.question?.id, problem]));
  if (!asked.size) return null;
  return (
    <form class="notice questions" onSubmit={onSubmit(() => runStep(step))}>
      <h2>
        <Icon name="question" />
        {t("questions", { count: asked.size })}
      </h2>
      {[...asked.values()].map(
        ({ question, file, sheet }) =>
          question && (
            <Field
              key={question.id}
              label={[[file, sheet].filter(Boolean).join(", "), question.text]
                .filter(Boolean)
                .join(": ")}
            >
              {(control) => <Reply step={step} question={question} id={control.id} />}
            </Field>
          ),
      )}
      <button type="submit" class="primary">
        {t("continue")}
      </button>
    </form>
  );
}

function Reply({ step, question, id }: { step: StepName; question: Question; id: string }) {
  const shared = {
    id,
    required: true,
    value: formOf(step).answers[question.id] ?? "",
    onInput: (event: { currentTarget: { value: string } }) =>
      answerQuestion(step, question.id, event.currentTarget.value),
  };
  if (!question.choices.length) return <input type="text" {...shared} />;
  return (
    <select {...shared}>
      <option value="">{t("choose")}</option>
      {question.choices.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}
