let isOwn = false;

/** For Cachefed's own programs to call. A process that only imports the library is another's, and is left as it is. */
export function declareOwnProcess(): void {
  isOwn = true;
}

export function isOwnProcess(): boolean {
  return isOwn;
}
