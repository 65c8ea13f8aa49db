import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Equipment, EquipmentKey, Questions } from "../../shared/live/page.js";
import type { Run } from "../state/connection.js";
import { Choice } from "./parts.js";

const LABELS: Record<EquipmentKey, string> = {
  size: "Cache per router",
  scheme: "Routers work",
  placement: "What to store",
  replacement: "What to give up",
};

/** The choices that anyone is offered. The others go by their names in a scenario. */
const PLAIN_WORDS: Record<string, Record<string, string>> = {
  scheme: { none: "Each alone", sharing: "Together, swapping with peers", federated: "As one cache with peers" },
  placement: { lce: "Everything", "two-lru": "What is asked for twice", edge: "Only next to users" },
  replacement: { lru: "What is longest unused", lfu: "What is least popular" },
};

type Props = Pick<Run, "atlas" | "connection"> & { isp: number; equipment: Equipment };

/** An operator's menus. What the run would refuse is left out, or in the advanced view greyed. */
export function EquipmentChoices({ atlas, connection, isp, equipment }: Props): JSX.Element {
  const [isAdvanced, setAdvanced] = useState(false);
  const [refusals, setRefusals] = useState<Questions["refusals"][1] | undefined>(undefined);
  const { size, scheme, placement, replacement } = equipment;
  useEffect(() => {
    let isWanted = true;
    void connection
      .ask("refusals", isp)
      .then((answer) => isWanted && setRefusals("value" in answer ? answer.value : undefined));
    return () => {
      isWanted = false;
    };
  }, [connection, isp, size, scheme, placement, replacement]);

  const optionsOf = (key: EquipmentKey): Parameters<typeof Choice>[0]["options"] => {
    const all = key === "size" ? atlas.isps[isp]!.sizes.map((name) => ({ name, summary: "" })) : atlas.choices[key];
    return all.flatMap(({ name, summary }) => {
      const [words, refusal] = [key === "size" ? name : PLAIN_WORDS[key]![name], refusals?.[key][name]];
      if (isAdvanced) return { name, summary, refusal };
      return name === equipment[key] || (words && refusal === undefined) ? { name, summary, text: words ?? name } : [];
    });
  };
  return (
    <>
      <div class="choices">
        {(Object.keys(LABELS) as EquipmentKey[]).map((key) => (
          <Choice
            key={key}
            label={LABELS[key]}
            value={equipment[key]}
            options={optionsOf(key)}
            onChoose={(value) => connection.command({ type: "equip", isp, key, value })}
          />
        ))}
      </div>
      <label class="advanced">
        <input type="checkbox" checked={isAdvanced} onChange={() => setAdvanced(!isAdvanced)} />
        Advanced: all policies, by name
      </label>
    </>
  );
}
