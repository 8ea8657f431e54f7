import { save } from "../files/disk";
import { type Entry, remove, shelf } from "../files/shelf";
import { openWorkbook } from "../forecast/current";
import { Icon } from "../shell/Icon";
import { t } from "../texts";

export function FileList() {
  return (
    <section class="card">
      <h2>{t("your_files")}</h2>
      <p class="note">{t("your_files_text")}</p>
      <ul class="files">
        {shelf.value.toReversed().map((entry) => (
          <FileRow key={entry.name} entry={entry} />
        ))}
      </ul>
    </section>
  );
}

function FileRow({ entry }: { entry: Entry }) {
  function removeIfWanted(): void {
    if (!entry.isUnsaved.value || confirm(t("remove_unsaved", { name: entry.name }))) remove(entry);
  }
  return (
    <li>
      <Icon name="file" />
      <span class="file-name">
        <strong>{entry.name}</strong>
        <span class="note">
          {entry.contents.value.map((each) => t(`holds_${each}`)).join(", ")}
        </span>
        {entry.isUnsaved.value && <span class="badge unsaved">{t("unsaved")}</span>}
      </span>
      {entry.holds("assumptions") && (
        <button type="button" class="small" onClick={() => openWorkbook(entry)}>
          {t("show_forecast")}
        </button>
      )}
      {!entry.isOnDisk.value && (
        <button type="button" class="small" onClick={() => save(entry)}>
          {t("save")}
        </button>
      )}
      <button
        type="button"
        class="quiet small"
        aria-label={t("remove", { name: entry.name })}
        title={t("remove", { name: entry.name })}
        onClick={removeIfWanted}
      >
        <Icon name="close" />
      </button>
    </li>
  );
}
