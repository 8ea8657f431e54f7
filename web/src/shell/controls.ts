/** Rules that hold for every control on the page. */

/** The second click of a double click is dropped: it would make a second file, or undo the first. */
export function ignoreDoubleClicks(): void {
  function ignore(event: MouseEvent): void {
    if (event.detail < 2 || !(event.target as Element).closest("button")) return;
    event.preventDefault();
    event.stopPropagation();
  }
  addEventListener("click", ignore, { capture: true });
}

/** When the control that has the focus goes or is disabled, what stood around it gets the focus. */
export function keepFocus(page: HTMLElement): void {
  let around: HTMLElement[] = [];
  page.addEventListener("focusin", (event) => {
    around = event.composedPath().filter((target) => target instanceof HTMLElement);
  });
  const isGone = (element: Element) => !element.isConnected || element.matches(":disabled");
  function moveFocus(): void {
    const [focused] = around;
    if (!focused || !isGone(focused)) return;
    const heir = around.find((element) => !isGone(element) && element.offsetHeight > 0);
    if (heir && !heir.hasAttribute("tabindex")) heir.tabIndex = -1;
    heir?.focus({ preventScroll: true });
  }
  const changes = { subtree: true, childList: true, attributeFilter: ["disabled"] };
  new MutationObserver(moveFocus).observe(page, changes);
}
