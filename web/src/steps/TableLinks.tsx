import { useAnswer } from "../engine/useAnswer";
import { Answered } from "../shell/Answered";
import { t } from "../texts";

/** The tables to download by hand, when the page cannot fetch them. */
export function TableLinks({ area, reason }: { area: string; reason: string }) {
  return (
    <div class="notice">
      <h2>{t("blocked")}</h2>
      <p>{reason}</p>
      <Answered asked={useAnswer("table_links", { area })}>
        {({ how, links }) => (
          <>
            <p>
              {how} {t("blocked_advice")}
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
