import type { Projection, Run } from "../engine/answers";
import { Icon } from "../shell/Icon";
import { makeAndDownload } from "../shell/making";
import { go } from "../shell/route";
import { t } from "../texts";
import { isRunning } from "./current";

export function Downloads({ projection, run }: { projection: Projection; run: Run }) {
  return (
    <div class="document">
      <h2>{t("downloads")}</h2>
      <p class="note">{t("downloads_text")}</p>
      <ul class="downloads">
        {run.exports.map((kind) => (
          <li key={kind} class="card">
            <h3>{t(`export_${kind}`)}</h3>
            <p>{t(`export_${kind}_text`)}</p>
            <button
              type="button"
              disabled={isRunning.value}
              onClick={() => makeAndDownload("export", { projection, kind })}
            >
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
