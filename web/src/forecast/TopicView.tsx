import { Documents } from "../documents/DocumentView";
import type { Projection } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import { Answered } from "../shell/Answered";

export function TopicView({ topic, projection }: { topic: string; projection: Projection }) {
  return (
    <Answered asked={useAnswer("topic", { projection, topic })}>
      {(documents) => <Documents documents={documents} />}
    </Answered>
  );
}
