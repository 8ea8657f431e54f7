import { useEffect, useRef } from "preact/hooks";
import { workbook } from "../forecast/current";
import { Forecast } from "../forecast/Forecast";
import { Home } from "../home/Home";
import { StepView } from "../steps/StepView";
import { isStep } from "../steps/steps";
import { t } from "../texts";
import { About } from "./About";
import { DropTarget } from "./DropTarget";
import { Guide } from "./Guide";
import { Navigation } from "./Navigation";
import { arriving } from "./opening";
import { route } from "./route";
import { Activity, Alerts } from "./Status";

function focusHeading(): void {
  document.querySelector("h1")?.focus({ preventScroll: true });
  scrollTo(0, 0);
}

export function App() {
  const firstRoute = useRef(route.value);
  useEffect(() => {
    if (route.value !== firstRoute.current) focusHeading();
  }, [route.value]);
  return (
    <>
      <button type="button" class="skip" onClick={focusHeading}>
        {t("skip")}
      </button>
      <Navigation />
      <main aria-busy={arriving.value > 0}>
        <Alerts />
        <CurrentView />
        <Activity />
        <DropTarget />
      </main>
    </>
  );
}

function CurrentView() {
  const { view, part } = route.value;
  if (view === "forecast" && workbook.value) return <Forecast entry={workbook.value} part={part} />;
  if (view === "step" && isStep(part)) return <StepView key={part} name={part} />;
  if (view === "guide") return <Guide />;
  return view === "about" ? <About /> : <Home />;
}
