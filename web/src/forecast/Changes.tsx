import { useState } from "preact/hooks";
import { Documents } from "../documents/DocumentView";
import type { Projection } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import type { StoredFile } from "../files/stored";
import { Answered } from "../shell/Answered";
import { Icon } from "../shell/Icon";
import { t } from "../texts";
import { beforeSave } from "./current";

interface Props {
  before: StoredFile;
  after: Projection;
}

/** What the last save did to the forecast. The reasons are worked out only when asked for. */
export function Changes(versions: Props) {
  const [showsWhy, setShowsWhy] = useState(false);
  const { answer } = useAnswer("changes", versions);
  const sentence = answer?.value?.sentence ?? answer?.problems[0]?.message;
  return (
    <div class="notice changed screen-only">
      <div class="notice-top">
        <p role="status">
          <strong>{t("since_save")}</strong> {sentence}
        </p>
        <button
          type="button"
          class="small"
          aria-expanded={showsWhy}
          onClick={() => setShowsWhy(!showsWhy)}
        >
          {t("what_changed")}
        </button>
        <button
          type="button"
          class="quiet small"
          aria-label={t("close")}
          onClick={() => (beforeSave.value = null)}
        >
          <Icon name="close" />
        </button>
      </div>
      {showsWhy && <Reasons {...versions} />}
    </div>
  );
}

function Reasons(versions: Props) {
  return (
    <Answered asked={useAnswer("reasons", versions)}>
      {({ documents }) => <Documents documents={documents} />}
    </Answered>
  );
}
