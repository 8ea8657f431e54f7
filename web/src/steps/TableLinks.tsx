import { useAnswer } from "../engine/useAnswer";
import { Answered } from "../shell/Answered";
import { t } from "../texts";

/** The tables to download by hand, when the page may not fetch them. */
export function TableLinks({ area }: { area: string }) {
  return (
    <div class="notice">
      <h2>{t("blocked")}</h2>
      <p>{t("blocked_advice")}</p>
      <Answered asked={useAnswer("table_links", { area })}>
        {(links) => (
          <ol class="table-links">
            {links.map(({ label, url, advice }) => (
              <li key={url}>
                <a href={url} target="_blank" rel="noreferrer">
                  {label}
                </a>
                <span class="note">{advice}</span>
              </li>
            ))}
          </ol>
        )}
      </Answered>
    </div>
  );
}
