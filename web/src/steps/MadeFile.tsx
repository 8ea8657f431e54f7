import { download, save } from "../files/disk";
import type { Entry } from "../files/shelf";
import { openWorkbook } from "../forecast/current";
import { Icon } from "../shell/Icon";
import { t } from "../texts";
import type { NamedBytes } from "../worker/messages";

/** A file that was just made, and what can be done with it. */
export function MadeFile({ entry, csv }: { entry: Entry; csv?: NamedBytes }) {
  const isWorkbook = entry.holds("assumptions");
  return (
    <div class="made-file screen-only">
      <Icon name="file" />
      <span class="file-name">
        <strong>{entry.name}</strong>
        <span class={entry.isUnsaved.value ? "badge unsaved" : "badge following"}>
          {t(entry.isUnsaved.value ? "unsaved" : "saved")}
        </span>
      </span>
      {csv && (
        <button type="button" onClick={() => download(csv)}>
          <Icon name="download" />
          {t("export_csv_button")}
        </button>
      )}
      <button type="button" class={isWorkbook ? undefined : "primary"} onClick={() => save(entry)}>
        <Icon name="download" />
        {t("save")}
      </button>
      {isWorkbook && (
        <button type="button" class="primary" onClick={() => openWorkbook(entry)}>
          {t("show_forecast")}
          <Icon name="arrow" />
        </button>
      )}
    </div>
  );
}
