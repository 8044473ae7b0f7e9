// Text from a trace enters the page only through these, as text nodes and attribute values. Nothing parses HTML.

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;
export type Child = Node | string | false | undefined;

function filled<E extends Element>(element: E, attributes: Attributes, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  return fill(element, children);
}

export function fill<E extends Element>(element: E, children: readonly Child[]): E {
  element.replaceChildren();
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

export function find<E extends Element = HTMLElement>(selector: string): E {
  return document.querySelector(selector) as E;
}

/** The names whose flags are set. */
export function classes(flags: Readonly<Record<string, boolean>>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A control that is redrawn hands the keyboard to its like, or else to the part of the page that it was in. */
export function keepingFocus(redraw: () => void): void {
  const focused = document.activeElement as HTMLElement | null;
  const part = focused?.parentElement?.closest<HTMLElement>("[tabindex]");
  redraw();
  if (!focused || focused.isConnected || !part) return;
  const controls = [...part.querySelectorAll<HTMLElement>("[data-key]")];
  (controls.find(({ dataset }) => dataset.key === focused.dataset.key) ?? part).focus({ preventScroll: true });
}
