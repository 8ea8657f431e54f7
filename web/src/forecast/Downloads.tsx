import type { Run } from "../engine/answers";
import { Icon } from "../shell/Icon";
import { makeAndDownload } from "../shell/making";
import { go } from "../shell/route";
import { t } from "../texts";
import { wanted } from "./current";

/** It is for the options as they stand, also when one was changed just before the click. */
export function downloadExport(kind: string): void {
  if (wanted.value) makeAndDownload("export", { projection: wanted.value, kind });
}

export function Downloads({ run }: { run: Run }) {
  return (
    <div class="document">
      <h2>{t("downloads")}</h2>
      <p class="note">{t("downloads_text")}</p>
      <ul class="downloads">
        {run.exports.map((kind) => (
          <li key={kind} class="card">
            <h3>{t(`export_${kind}`)}</h3>
            <p>{t(`export_${kind}_text`)}</p>
            {kind === "report" && <p class="note">{t("word_contents")}</p>}
            <button type="button" onClick={() => downloadExport(kind)}>
              <Icon name="download" />
              {t(`export_${kind}_button`)}
            </button>
          </li>
        ))}
        <li class="card">
          <h3>{t("printout")}</h3>
          <p>{t("printout_text")}</p>
          <button type="button" onClick={() => go("forecast", "printout")}>
            <Icon name="print" />
            {t("printout_button")}
          </button>
        </li>
      </ul>
    </div>
  );
}
