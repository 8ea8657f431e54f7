import { useState } from "preact/hooks";
import { Documents } from "../documents/DocumentView";
import type { Projection } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import { Answered } from "../shell/Answered";
import { Icon } from "../shell/Icon";
import { t } from "../texts";
import { beforeSave } from "./current";

interface Props {
  before: Projection;
  after: Projection;
}

/** What the last save did to the forecast. The reasons are worked out only when asked for. */
export function Changes({ before, after }: Props) {
  const [showsWhy, setShowsWhy] = useState(false);
  const versions = { before: { ...after, file: before.file }, after };
  const sentence = useAnswer("changes", versions).answer?.value?.sentence;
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
