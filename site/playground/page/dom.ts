/** An element. Its children that are strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function find<Found extends HTMLElement = HTMLElement>(within: ParentNode, selector: string): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`the page lacks ${selector}`);
  return found;
}

export function markFaulty(field: HTMLElement): void {
  field.setAttribute("aria-invalid", "true");
  field.focus();
}

export function button(label: string, onClick: () => unknown): HTMLButtonElement {
  const made = element("button", { type: "button" }, label);
  made.addEventListener("click", onClick);
  return made;
}

/** How long a button says what became of the last press. */
const FEEDBACK_MILLISECONDS = 2000;

export function copyButton(label: string, text: string): HTMLButtonElement {
  const made = button(label, async () => {
    try {
      await navigator.clipboard.writeText(text);
      made.textContent = "Copied";
    } catch {
      made.textContent = "The browser forbids copying";
    }
    setTimeout(() => made.replaceChildren(label), FEEDBACK_MILLISECONDS);
  });
  return made;
}
