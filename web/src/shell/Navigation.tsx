import { useEffect, useRef, useState } from "preact/hooks";
import { lastSound, workbook } from "../forecast/current";
import { STEPS } from "../steps/steps";
import { chooseLanguage, language, t } from "../texts";
import { Icon, type IconName, Logo } from "./Icon";
import { address, route, type View } from "./route";

/** A column at the side, or behind a button where the window is narrow. */
export function Navigation() {
  const [isOpen, setIsOpen] = useState(false);
  useEffect(() => setIsOpen(false), [route.value]);
  const menuButton = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    function closeOnEscape(event: KeyboardEvent): void {
      if (event.key !== "Escape" || !isOpen) return;
      setIsOpen(false);
      menuButton.current?.focus();
    }
    addEventListener("keydown", closeOnEscape);
    return () => removeEventListener("keydown", closeOnEscape);
  }, [isOpen]);
  const other = language.value === "sv" ? "en" : "sv";
  return (
    <header class="sidebar screen-only">
      <div class="brand">
        <a href={address("home")}>
          <Logo />
          scbproj
        </a>
        <button type="button" class="language" lang={other} onClick={() => chooseLanguage(other)}>
          {t("other_language")}
        </button>
        <button
          type="button"
          ref={menuButton}
          class="menu"
          aria-expanded={isOpen}
          onClick={() => setIsOpen(!isOpen)}
        >
          <Icon name="menu" />
          {t("menu")}
        </button>
      </div>
      <nav class={isOpen ? "open" : undefined} aria-label={t("menu")}>
        <ul>
          <Link view="home" label={t("home")} />
          <Link view="guide" label={t("guide")} />
        </ul>
        {workbook.value && <ForecastLinks />}
        <p>{t("steps")}</p>
        <ul>
          {Object.keys(STEPS).map((step) => (
            <Link key={step} view="step" part={step} label={t(`${step}_name`)} />
          ))}
        </ul>
        <ul class="last">
          <Link view="about" label={t("about")} />
        </ul>
      </nav>
    </header>
  );
}

function ForecastLinks() {
  const run = lastSound.value?.run;
  const topics = run?.topics ?? [{ value: "summary", label: workbook.value?.name ?? "" }];
  return (
    <>
      <p>{t("the_forecast")}</p>
      <ul>
        {topics.map(({ value, label }) => (
          <Link key={value} view="forecast" part={value} label={label} />
        ))}
        {run && <Link view="forecast" part="what_if" label={t("what_if")} icon="sliders" />}
        {run && <Link view="forecast" part="downloads" label={t("downloads")} icon="download" />}
      </ul>
    </>
  );
}

interface LinkProps {
  view: View;
  part?: string;
  label: string;
  icon?: IconName;
}

function Link({ view, part = "", label, icon }: LinkProps) {
  const isCurrent = route.value.view === view && route.value.part === part;
  return (
    <li>
      <a href={address(view, part)} aria-current={isCurrent ? "page" : undefined}>
        {label}
        {icon && <Icon name={icon} />}
      </a>
    </li>
  );
}
