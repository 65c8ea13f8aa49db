import type { JSX } from "preact";
import { CODE_LENGTH, LONGEST_NAME } from "../../shared/live/joining.js";

interface Props {
  /** The one from a QR code, or none. */
  code: string;
  trouble: string | undefined;
  onEnter(given: { code: string; name: string }): void;
}

/** What someone without a link sees. */
export function Door({ code, trouble, onEnter }: Props): JSX.Element {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    onEnter({ code: String(form.get("code")), name: String(form.get("name")) });
  };
  return (
    <form class="door" onSubmit={submit}>
      <label>
        Code on the host's screen
        <input
          name="code"
          class="code"
          defaultValue={code}
          required
          minLength={CODE_LENGTH}
          autoComplete="off"
          autoCapitalize="characters"
          spellcheck={false}
        />
      </label>
      <label>
        Your name
        <input name="name" required maxLength={LONGEST_NAME} autoComplete="nickname" />
      </label>
      <button type="submit" class="primary">
        Join
      </button>
      <p role="alert">{trouble}</p>
    </form>
  );
}
