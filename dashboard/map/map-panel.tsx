import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Atlas } from "../../shared/live/page.js";
import type { RouterAddress } from "../../shared/live/view.js";
import { routerName } from "../../shared/live/words.js";
import { Choice } from "../panels/parts.js";
import { type FocusProps, follow } from "../panels/sheet.js";
import { Painter, type Subject } from "./painter.js";

const keyOf = (at: RouterAddress | undefined): string => (at ? `${at.isp} ${at.router}` : "");

function openRouters(atlas: Atlas): RouterAddress[] {
  return atlas.isps.flatMap(({ routers, isPrivate }, isp) =>
    isPrivate ? [] : routers.map((_, router) => ({ isp, router })),
  );
}

export function MapPanel(props: FocusProps): JSX.Element {
  const { run, focus, setFocus } = props;
  const { atlas, board, frame, role } = run;
  const box = useRef<HTMLDivElement>(null);
  const painter = useRef<Painter | undefined>(undefined);
  const journey = typeof focus?.journey === "object" && "value" in focus.journey ? focus.journey.value : undefined;
  const subject: Subject = { atlas, board, loads: frame.loads, selected: focus?.at, journey };
  useEffect(() => {
    painter.current ??= new Painter(box.current!, subject);
    painter.current.show(subject);
  });

  const routers = useMemo(() => openRouters(atlas), [atlas]);
  const selected = keyOf(focus?.at);
  const picker = useMemo(() => {
    const options = routers.map((at) => ({ name: keyOf(at), text: routerName(atlas, at) }));
    const choose = (key: string): void => {
      const at = routers.find((each) => keyOf(each) === key);
      setFocus(at && { at });
    };
    return (
      <Choice label="Router" value={selected} options={[{ name: "", text: "none" }, ...options]} onChoose={choose} />
    );
  }, [atlas, routers, selected, setFocus]);
  const followAny = (): void => {
    const isp = focus?.at.isp ?? (role.kind === "operator" ? role.isp : undefined);
    const near = routers.filter((at) => at.isp === (isp ?? at.isp) && atlas.isps[at.isp]!.routers[at.router]!.hasUsers);
    const at = near[Math.floor(Math.random() * near.length)] ?? routers[0];
    if (at) void follow(props, at);
  };
  const pick = (event: MouseEvent): void => {
    const at = painter.current?.routerAt(event);
    setFocus(at && { at });
  };
  const point = (event: MouseEvent): void => {
    const at = painter.current?.routerAt(event);
    box.current!.title = at ? routerName(atlas, at) : "";
  };

  return (
    <section class="panel map" aria-label="Map">
      <header>
        <p class="legend">
          <span>
            <i class="transit" />
            transit, paid
          </span>
          <span>
            <i class="peering" />
            peering, free
          </span>
          <span>
            <i class="internal" />
            internal
          </span>
        </p>
        <div class="buttons">
          {picker}
          <button type="button" onClick={followAny}>
            Follow a request
          </button>
        </div>
      </header>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the list of routers does the same for the keyboard. */}
      <div
        class="canvases"
        ref={box}
        role="img"
        aria-label="The ISPs, their routers, and the traffic on their links"
        onClick={pick}
        onMouseMove={point}
      >
        <canvas />
        <canvas />
      </div>
      <div class="buttons zoom">
        <button type="button" aria-label="Zoom in" onClick={() => painter.current?.zoomBy(2)}>
          +
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => painter.current?.zoomBy(0.5)}>
          −
        </button>
      </div>
    </section>
  );
}
