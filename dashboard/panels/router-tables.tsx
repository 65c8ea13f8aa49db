import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { formatBytes, formatCount, NS_PER_MS, plural } from "../../shared/base/units.js";
import type { Answer } from "../../shared/live/page.js";
import type { RouterAddress, RouterDetail } from "../../shared/live/view.js";
import type { Connection } from "../state/connection.js";
import { objectName, percent } from "../state/figures.js";

const REFRESH_MS = 1000;

export function RouterTables({ connection, at }: { connection: Connection; at: RouterAddress }): JSX.Element {
  const [answer, setAnswer] = useState<Answer<RouterDetail> | undefined>(undefined);
  useEffect(() => {
    let isWanted = true;
    const refresh = async (): Promise<void> => {
      if (!isWanted) return;
      setAnswer(await connection.ask("inspect", at));
      setTimeout(refresh, REFRESH_MS);
    };
    void refresh();
    return () => {
      isWanted = false;
    };
  }, [connection, at]);

  if (!answer || "refusal" in answer) return <p class="empty">{answer?.refusal ?? "Asking its agent…"}</p>;
  const { interests, hits, store, pit, sharing } = answer.value;
  const amount = store?.countsBytes ? formatBytes : formatCount;
  return (
    <>
      <p>
        It has seen {plural(interests, "request")}, and answered {percent(hits / Math.max(1, interests))} of them
        itself.
      </p>
      <Table
        title="Content Store"
        note={
          store ? `The copies that it keeps: ${amount(store.used)} of ${amount(store.capacity)}.` : "It has no cache."
        }
        size={store?.size ?? 0}
        rows={store?.rows.map(({ name, sizeBytes }) => [name, formatBytes(sizeBytes)])}
      />
      <Table
        title="Pending Interest Table"
        note="What it awaits: for how many, and since when."
        size={pit.size}
        rows={pit.rows.map(({ name, waiting, ageNs }) => [name, `${waiting} × ${Math.round(ageNs / NS_PER_MS)} ms`])}
      />
      <Table
        title="Sharing table"
        note={sharing ? "Where it has heard that other copies are." : "Its scheme keeps none."}
        size={sharing?.size ?? 0}
        rows={sharing?.rows.map(({ name, at: place }) => [name, place])}
      />
    </>
  );
}

interface TableProps {
  title: string;
  note: string;
  size: number;
  rows: [name: number, fact: string][] | undefined;
}

function Table({ title, note, size, rows = [] }: TableProps): JSX.Element {
  return (
    <section aria-label={title}>
      <h3 class="line">
        {title} <small>{plural(size, "entry", "entries")}</small>
      </h3>
      <small>{note}</small>
      <ul class="entries">
        {rows.map(([name, fact], place) => (
          <li key={place}>
            <code>{objectName(name)}</code> <small>{fact}</small>
          </li>
        ))}
      </ul>
    </section>
  );
}
