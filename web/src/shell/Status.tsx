/** What the worker is doing, and what has gone wrong with it. */

import type { ComponentChildren } from "preact";
import { activity, cancel, crash, isReady, progress, startWorker } from "../engine/engine";
import { t } from "../texts";
import { Icon } from "./Icon";
import { alertMessage } from "./making";

/** The style sheet holds it back for a moment, so that quick work shows nothing. */
export function Activity() {
  const steps = progress.value;
  const label = activity.value && t(isReady.value ? `doing_${activity.value}` : "starting");
  return (
    <div class="activity-place screen-only">
      {label && (
        <div class="activity">
          <span class="spinner" />
          <span role="status">{label}</span>
          {steps && <progress value={steps.done} max={steps.total} aria-label={label} />}
          <button type="button" class="small" onClick={cancel}>
            {t("cancel")}
          </button>
        </div>
      )}
    </div>
  );
}

export function Alerts() {
  const crashed = crash.value;
  function closeCrash(): void {
    crash.value = null;
    if (crashed?.cause === "start") startWorker();
  }
  return (
    <div class="alerts screen-only">
      {crashed && (
        <Alert
          title={t(`crash_${crashed.cause}`)}
          button={t(crashed.cause === "start" ? "try_again" : "close")}
          onClose={closeCrash}
        >
          <p>{t(`crash_${crashed.cause}_advice`)}</p>
          {crashed.details && (
            <details>
              <summary>{t("details")}</summary>
              <pre>{crashed.details}</pre>
            </details>
          )}
        </Alert>
      )}
      {alertMessage.value && (
        <Alert title={t("not_done")} button={t("close")} onClose={() => (alertMessage.value = "")}>
          <p>{alertMessage.value}</p>
        </Alert>
      )}
    </div>
  );
}

interface AlertProps {
  title: string;
  button: string;
  onClose: () => void;
  children: ComponentChildren;
}

function Alert({ title, button, onClose, children }: AlertProps) {
  return (
    <div class="notice error" role="alert">
      <div class="notice-top">
        <strong>
          <Icon name="warning" />
          {title}
        </strong>
        <button type="button" class="small" onClick={onClose}>
          {button}
        </button>
      </div>
      {children}
    </div>
  );
}
