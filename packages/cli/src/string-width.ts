/**
 * Stands in for the `string-width` package in the bundle. That one takes longer to load its Unicode tables than a
 * small file takes to translate, and yargs uses it only to lay out our help, where a character is a column.
 */
export default function stringWidth(text: string): number {
  return text.length;
}
