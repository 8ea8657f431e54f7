import { useId } from "preact/hooks";
import type { Question, StepName } from "../engine/answers";
import { onSubmit } from "../shell/Field";
import { Icon } from "../shell/Icon";
import { t } from "../texts";
import { answerQuestion, forgetAnswers, formOf, type Posed, runStep } from "./forms";
import { Preview } from "./Preview";

/** The import's questions, and under them the preview of its tables. */
export function Questions({ step }: { step: StepName }) {
  return (
    <>
      <QuestionForm step={step} />
      <Preview step={step} />
    </>
  );
}

/**
 * What the tables do not say. Nothing is chosen beforehand, since a guess could change a figure,
 * and earlier answers stay in sight, so that they can be changed.
 */
function QuestionForm({ step }: { step: StepName }) {
  const { questions, result } = formOf(step);
  if (!questions.length) return null;
  const isDone = Boolean(result?.answer.value);
  return (
    <form class="notice questions screen-only" onSubmit={onSubmit(() => runStep(step))}>
      <h2>
        <Icon name="question" />
        {t(isDone ? "questions_done" : "questions", { count: questions.length })}
      </h2>
      {questions.map((posed) => (
        <QuestionField
          key={posed.question.hint + posed.question.name}
          posed={posed}
          onChange={(answers) => answerQuestion(step, posed.question, answers)}
        />
      ))}
      <div class="actions">
        <button type="submit" class={isDone ? undefined : "primary"}>
          {t(isDone ? "import_again" : "continue")}
        </button>
        {questions.some(({ answers }) => answers.length) && (
          <button type="button" class="quiet" onClick={() => forgetAnswers(step)}>
            {t("forget_answers")}
          </button>
        )}
      </div>
    </form>
  );
}

const MOST_RADIO_BUTTONS = 5;

interface ReplyProps {
  question: Question;
  answers: string[];
  required: boolean;
  onChange: (answers: string[]) => void;
}

function QuestionField({ posed, onChange }: { posed: Posed; onChange: ReplyProps["onChange"] }) {
  const { question, problem, answers } = posed;
  const reply = { question, answers, onChange, required: problem.severity === "error" };
  const place = [problem.file, problem.sheet, problem.cells].filter(Boolean).join(", ");
  const isTicked =
    question.kind === "several" ||
    (question.kind === "one" && question.choices.length <= MOST_RADIO_BUTTONS);
  return (
    <fieldset class="card question">
      <legend>{question.prompt}</legend>
      <p class="note">{place ? `${place}: ${problem.message}` : problem.message}</p>
      {isTicked ? <Ticks {...reply} /> : <OneLine {...reply} />}
    </fieldset>
  );
}

function Ticks({ question, answers, required, onChange }: ReplyProps) {
  const name = useId();
  const isSeveral = question.kind === "several";
  const toggled = (value: string) =>
    answers.includes(value) ? answers.filter((each) => each !== value) : [...answers, value];
  return (
    <div class="ticks">
      {question.choices.map(({ value, label }) => (
        <label key={value} class="tick">
          <input
            type={isSeveral ? "checkbox" : "radio"}
            name={name}
            required={required && !answers.length}
            checked={answers.includes(value)}
            onChange={() => onChange(isSeveral ? toggled(value) : [value])}
          />
          {label}
        </label>
      ))}
    </div>
  );
}

function OneLine({ question, answers, required, onChange }: ReplyProps) {
  const list = useId();
  const shared = {
    required,
    "aria-label": question.prompt,
    value: answers[0] ?? "",
    onInput: ({ currentTarget: { value } }: { currentTarget: { value: string } }) =>
      onChange(value ? [value] : []),
  };
  const options = question.choices.map(({ value, label }) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
  return question.kind === "text" ? (
    <>
      <input type="text" list={list} {...shared} />
      <datalist id={list}>{options}</datalist>
    </>
  ) : (
    <select {...shared}>
      <option value="">{t("choose")}</option>
      {options}
    </select>
  );
}
