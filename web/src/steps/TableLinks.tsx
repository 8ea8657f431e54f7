import type { StepName } from "../engine/answers";
import { useAnswer } from "../engine/useAnswer";
import { Answered } from "../shell/Answered";
import { t } from "../texts";
import { formOf } from "./forms";

/** The tables to download by hand, when the page cannot fetch them. */
export function TableLinks({ step, reason }: { step: StepName; reason: string }) {
  const { area = "", sub_areas } = formOf(step).values as { area?: string; sub_areas?: string };
  return (
    <div class="notice">
      <h2>{t("blocked")}</h2>
      <p>{reason}</p>
      <Answered asked={useAnswer("table_links", { area, sub_areas })}>
        {({ how, links }) => (
          <>
            <p>
              {how} {t(`${step}_blocked`)}
            </p>
            <ol class="card table-links">
              {links.map(({ label, url, advice }) => (
                <li key={url + advice}>
                  <a href={url} target="_blank" rel="noreferrer">
                    {label}
                  </a>
                  <span class="note">{advice}</span>
                </li>
              ))}
            </ol>
          </>
        )}
      </Answered>
    </div>
  );
}
