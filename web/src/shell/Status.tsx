/** What the worker is doing, and what has gone wrong with it. */

import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import {
  activity,
  cancel,
  crash,
  isReady,
  isSlowToStart,
  progress,
  startWorker,
} from "../engine/engine";
import { t } from "../texts";
import { failures, remark } from "./alerts";
import { Icon } from "./Icon";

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

/** OneDrive, Teams and the like show a file inside a frame of their own page. */
const isInPreview = signal(window.top !== window);

export function Alerts() {
  const crashed = crash.value;
  function closeCrash(): void {
    crash.value = null;
    if (crashed?.cause === "start") startWorker();
  }
  return (
    <div class="alerts screen-only">
      {isInPreview.value && (
        <Alert kind="warning" title={t("in_preview")} onClose={() => (isInPreview.value = false)}>
          <p>{t("in_preview_advice")}</p>
        </Alert>
      )}
      {isSlowToStart.value && (
        <Alert kind="warning" title={t("slow_start")} onClose={() => (isSlowToStart.value = false)}>
          <p>{t("slow_start_advice")}</p>
        </Alert>
      )}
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
      {failures.value.length > 0 && (
        <Alert title={t("not_done")} onClose={() => (failures.value = [])}>
          {failures.value.map((wording, index) => (
            <p key={index}>{wording()}</p>
          ))}
        </Alert>
      )}
      {remark.value && (
        <Alert kind="warning" title={remark.value()} onClose={() => (remark.value = null)} />
      )}
    </div>
  );
}

interface AlertProps {
  title: string;
  kind?: "error" | "warning";
  button?: string;
  onClose: () => void;
  children?: ComponentChildren;
}

function Alert({ title, kind = "error", button = t("close"), onClose, children }: AlertProps) {
  return (
    <div class={`notice ${kind}`} role="alert">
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
