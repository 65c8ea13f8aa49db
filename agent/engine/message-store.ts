import type { Message } from "../contracts/scheme.js";

/** Holds what belongs to the events in the queue, which carry only a handle. For a control packet that is its message. */
export class MessageStore<Held = Message> {
  private readonly messages: (Held | undefined)[] = [];
  private readonly free: number[] = [];

  put(message: Held): number {
    const handle = this.free.pop() ?? this.messages.length;
    this.messages[handle] = message;
    return handle;
  }

  take(handle: number): Held {
    const message = this.messages[handle]!;
    this.messages[handle] = undefined;
    this.free.push(handle);
    return message;
  }
}
