import type { ComponentChildren } from "preact";
import type { Asked } from "../engine/useAnswer";
import { t } from "../texts";
import { Errors } from "./Problems";

interface Props<Value> {
  asked: Asked<Value>;
  children: (value: Value) => ComponentChildren;
}

/** An answer, or what stands in for it. An earlier answer stays, greyed, until the next comes. */
export function Answered<Value>({ asked: { answer, isPending, retry }, children }: Props<Value>) {
  if (!answer) return isPending ? <Placeholder /> : <Stopped retry={retry} />;
  return (
    <div class="answered" aria-busy={isPending}>
      {answer.value ? children(answer.value) : <Errors problems={answer.problems} />}
    </div>
  );
}

export function Placeholder() {
  return (
    <div class="placeholder" aria-busy="true">
      <div />
      <div />
      <div />
    </div>
  );
}

export function Stopped({ retry, children }: { retry: () => void; children?: ComponentChildren }) {
  return (
    <div class="notice">
      <h2>{t("stopped")}</h2>
      <div class="actions">
        <button type="button" class="primary" onClick={retry}>
          {t("try_again")}
        </button>
        {children}
      </div>
    </div>
  );
}
