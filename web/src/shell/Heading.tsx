import { useEffect } from "preact/hooks";

/** A view's title, which names the browser's tab too. `App` moves the focus to it. */
export function Heading({ children }: { children: string }) {
  useEffect(() => {
    document.title = `${children} – scbproj`;
  }, [children]);
  return <h1 tabIndex={-1}>{children}</h1>;
}
