/** Names from a user's files must not steer the terminal. */
export function withoutControls(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '?');
}

/** Notes go to stderr, so that a table can be piped. */
export function note(text: string): void {
  console.error(withoutControls(text));
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
