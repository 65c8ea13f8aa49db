import { render } from "preact";
import { App } from "./app.js";
import "./style/theme.css";
import "./style/layout.css";
import "./style/panels.css";
import "./style/lobby.css";
import "./style/match.css";
import "./style/ending.css";

// The token is in the fragment, which no request carries. Another link in the same tab is another role.
addEventListener("hashchange", () => location.reload());
render(<App fragment={location.hash.slice(1)} />, document.body);
