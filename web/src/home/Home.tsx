import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { pickFiles } from "../files/disk";
import { shelf } from "../files/shelf";
import { onSubmit } from "../shell/Field";
import { Heading } from "../shell/Heading";
import { Icon, type IconName } from "../shell/Icon";
import { open } from "../shell/opening";
import { go } from "../shell/route";
import { AreaField } from "../steps/AreaField";
import { runStep, setInput } from "../steps/forms";
import { InputField } from "../steps/InputField";
import { subAreas } from "../steps/steps";
import { t } from "../texts";
import { openExample } from "./examples";
import { FileList } from "./FileList";
import { Templates } from "./Templates";

const EXAMPLES = ["municipality", "national", "regions"];
const EXAMPLE_HISTORIES = ["municipal-history", "history"];

export function Home() {
  return (
    <div class="home">
      <div class="hero">
        <Heading>{t("home_title")}</Heading>
        <p class="lead">{t("home_lead")}</p>
        <p class="privacy">
          <Icon name="lock" />
          {t("home_privacy")}
        </p>
      </div>
      <div class="ways">
        <Way icon="place" name="municipality">
          <Municipality />
        </Way>
        <Way icon="file" name="workbook">
          <button type="button" class="drop-zone" onClick={() => open(pickFiles(true))}>
            <Icon name="upload" />
            <span>
              {t("drop_here")} <u>{t("or_choose")}</u>
            </span>
          </button>
        </Way>
        <Way icon="chart" name="example">
          <div class="examples">
            {EXAMPLES.map((kind) => (
              <button key={kind} type="button" onClick={() => openExample(kind)}>
                {t(`example_${kind}`)}
                <Icon name="arrow" />
              </button>
            ))}
          </div>
        </Way>
      </div>
      {shelf.value.length > 0 && <FileList />}
      <details class="card disclosure">
        <summary>{t("templates")}</summary>
        <Templates />
        <p class="note">{t("example_histories")}</p>
        <div class="actions">
          {EXAMPLE_HISTORIES.map((kind) => (
            <button key={kind} type="button" onClick={() => openExample(kind)}>
              {t(`example_${kind}`)}
            </button>
          ))}
        </div>
      </details>
    </div>
  );
}

function Way(props: { icon: IconName; name: string; children: ComponentChildren }) {
  return (
    <section class="card way">
      <h2>
        <span class="way-icon">
          <Icon name={props.icon} />
        </span>
        {t(`way_${props.name}`)}
      </h2>
      <p>{t(`way_${props.name}_text`)}</p>
      {props.children}
    </section>
  );
}

function Municipality() {
  const [area, setArea] = useState("");
  function start(): void {
    setInput("start", "area", area);
    setInput("start", "files", []);
    go("step", "start");
    runStep("start");
  }
  return (
    <form onSubmit={onSubmit(start)}>
      <AreaField label={t("start_area")} value={area} onChange={setArea} required />
      <InputField step="start" input={subAreas} />
      <button type="submit" class="primary">
        {t("start_button")}
      </button>
    </form>
  );
}
