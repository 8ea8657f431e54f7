import { useMemo } from "preact/hooks";
import { constants, licences } from "../embedded";
import { t } from "../texts";
import { Heading } from "./Heading";

export function About() {
  const parts = useMemo(() => Object.entries(licences()), []);
  return (
    <div class="document">
      <Heading>{t("about")}</Heading>
      <p class="lead">{t("about_lead", { version: constants.version })}</p>
      {["privacy", "excel", "limits"].map((section) => (
        <section key={section}>
          <h2>{t(`about_${section}`)}</h2>
          <p>{t(`about_${section}_text`)}</p>
        </section>
      ))}
      <h2>{t("licences")}</h2>
      {parts.map(([name, text]) => (
        <details key={name} class="licence">
          <summary>{name}</summary>
          <pre lang="en">{text}</pre>
        </details>
      ))}
    </div>
  );
}
