/** `«old→new»` in a text marks an edit. */
export function edited(path: string, marked: string) {
  const side = (index: number) => marked.replace(/«([^»]*)»/g, (_, change) => change.split("→")[index]);
  return { path, before: side(0), after: side(1) };
}
