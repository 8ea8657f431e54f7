import { pickFiles } from "../files/disk";
import { workbook } from "../forecast/current";
import { Select } from "../shell/Field";
import { open } from "../shell/opening";
import { t } from "../texts";
import { boundariesOf, boundaryFiles, chooseBoundaries } from "./boundaries";

/** Among the forecast's options: which boundaries to use, or a way to add some. */
export function MapChoice() {
  const entry = workbook.value;
  const files = boundaryFiles();
  if (!entry) return null;
  if (!files.length) {
    return (
      <button type="button" class="link" onClick={() => open(pickFiles(false))}>
        {t("maps.add_file")}
      </button>
    );
  }
  return (
    <Select
      label={t("maps.file")}
      value={boundariesOf(entry)?.name ?? ""}
      choices={[
        { value: "", label: t("maps.no_file") },
        ...files.map(({ name }) => ({ value: name, label: name })),
      ]}
      onChange={(name) => chooseBoundaries(entry, files.find((each) => each.name === name) ?? null)}
    />
  );
}
