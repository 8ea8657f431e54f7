import swedish from "../../../docs/kommunens-ar.md";
import english from "../../../docs/municipal-year.md";
import { language, t } from "../texts";
import { Heading } from "./Heading";

/** The manual's guide to a municipality's year. `guide.mjs` makes HTML of it in the build. */
export function Guide() {
  const html = language.value === "sv" ? swedish : english;
  return (
    <>
      <Heading>{t("guide")}</Heading>
      <article class="document guide" dangerouslySetInnerHTML={{ __html: html }} />
    </>
  );
}
