import { Documents } from "../documents/DocumentView";
import { shown } from "../documents/numbers";
import type { KeyFigure, Projection } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import { Answered } from "../shell/Answered";

export function TopicView({ topic, projection }: { topic: string; projection: Projection }) {
  return (
    <Answered asked={useAnswer("topic", { projection, topic })}>
      {({ figures, documents }) => (
        <>
          <KeyFigures figures={figures} />
          <Documents documents={documents} />
        </>
      )}
    </Answered>
  );
}

export function KeyFigures({ figures }: { figures: KeyFigure[] }) {
  if (!figures.length) return null;
  return (
    <dl class="key-figures">
      {figures.map(({ label, value, style, change }) => (
        <div key={label} class="card">
          <dt>{label}</dt>
          <dd class="key-value">{shown(value, style)}</dd>
          <dd class="note">{change}</dd>
        </div>
      ))}
    </dl>
  );
}
