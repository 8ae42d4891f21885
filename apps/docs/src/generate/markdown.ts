/** A generated page. */
export interface Page {
  /** The file's name, without its folder or extension. */
  readonly name: string;
  /** Its entry in the sidebar. */
  readonly title: string;
  readonly blocks: readonly (string | false | undefined)[];
}

/** Plain text as Markdown that shows it unchanged. */
export function plain(text: string): string {
  return text.replace(/[\\`*_|<>[\]{}$&]/g, '\\$&');
}

/** A table whose cells are Markdown. */
export function table(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function list(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join('\n');
}
