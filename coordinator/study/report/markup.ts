/** HTML or SVG that is safe as it is. Any plain string that joins it is escaped, so a name can never become a tag. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | false | undefined | readonly Content[];
export type Attributes = Record<string, string | number | undefined>;

function escaped(text: string): string {
  // XML has no way to write these characters at all.
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "string") return escaped(content);
  return content ? content.map(render).join("") : "";
}

export function element(name: string, attributes: Attributes, ...children: Content[]): Markup {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : escaped(value)}"`,
  );
  return new Markup(`<${name}${written.join("")}>${render(children)}</${name}>`);
}
