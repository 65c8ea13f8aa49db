import type { Message } from "../contracts/scheme.js";

/** Holds the messages of the control packets in the queue, which carry only a handle. */
export class MessageStore {
  private readonly messages: (Message | undefined)[] = [];
  private readonly free: number[] = [];

  put(message: Message): number {
    const handle = this.free.pop() ?? this.messages.length;
    this.messages[handle] = message;
    return handle;
  }

  take(handle: number): Message {
    const message = this.messages[handle]!;
    this.messages[handle] = undefined;
    this.free.push(handle);
    return message;
  }
}
