import { useEffect, useState } from "preact/hooks";
import { takeDropped } from "../files/disk";
import { t } from "../texts";
import { Icon } from "./Icon";
import { open } from "./opening";

/** Files may be dropped anywhere on the page. */
export function DropTarget() {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    function handle(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      if (event.type === "drop") open(takeDropped(event.dataTransfer));
      const hasLeft = event.type === "drop" || (event.type === "dragleave" && !event.relatedTarget);
      setIsOver(!hasLeft);
    }
    const types = ["dragenter", "dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, handle);
    return () => {
      for (const type of types) removeEventListener(type, handle);
    };
  }, []);
  if (!isOver) return null;
  return (
    <div class="drop-target">
      <Icon name="upload" />
      {t("drop_now")}
    </div>
  );
}
