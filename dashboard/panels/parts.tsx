// The small pieces that several panels are made of.
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import type { Atlas } from "../../shared/live/page.js";
import { ispColour, percent } from "../state/figures.js";

interface PanelProps {
  name: string;
  title: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ name, title, aside, children }: PanelProps): JSX.Element {
  return (
    <section class={`panel ${name}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

export function IspName({ atlas, isp }: { atlas: Atlas; isp: number }): JSX.Element {
  return (
    <span class="isp-name">
      <i style={{ background: ispColour(isp) }} />
      {atlas.isps[isp]!.name}
    </span>
  );
}

export function Saving({ saving }: { saving: number }): JSX.Element | null {
  if (saving === 0) return null;
  return (
    <span class={`saving ${saving > 0 ? "good" : "bad"}`}>
      {percent(Math.abs(saving))} {saving > 0 ? "less" : "more"}
    </span>
  );
}

interface ChoiceProps {
  label: string;
  value: string;
  options: readonly { name: string; text?: string; summary?: string; refusal?: string | undefined }[];
  onChoose(value: string): void;
}

/** It shows what the server holds, so a choice that is refused springs back. */
export function Choice({ label, value, options, onChoose }: ChoiceProps): JSX.Element {
  const id = useId();
  const all = options.some(({ name }) => name === value) ? options : [{ name: value }, ...options];
  return (
    <div class="choice">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }) => onChoose(currentTarget.value)}>
        {all.map(({ name, text, summary, refusal }) => (
          <option key={name} value={name} title={refusal ?? summary} disabled={refusal !== undefined}>
            {text ?? name}
          </option>
        ))}
      </select>
    </div>
  );
}
