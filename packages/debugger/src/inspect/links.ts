import { LAYERS, type Place, type Text } from './listing';

/** A line, the lines that it came from, and all that were made from it. */
export function linkedTo(place: Place, texts: readonly Text[]): Place[] {
  const keyOf = ({ layer, path, line }: Place): string => `${layer} ${line} ${path}`;
  const linked = [place];
  const reached = new Set([keyOf(place)]);
  for (const below of LAYERS.slice(LAYERS.indexOf(place.layer) + 1)) {
    for (const { layer, path, origins } of texts.filter((text) => text.layer === below)) {
      for (const [line, origin] of origins) {
        if (!reached.has(keyOf(origin))) continue;
        linked.push({ layer, path, line });
        reached.add(keyOf({ layer, path, line }));
      }
    }
  }
  const originOf = ({ layer, path, line }: Place): Place | undefined =>
    texts.find((text) => text.layer === layer && text.path === path)?.origins.get(line);
  for (let origin = originOf(place); origin; origin = originOf(origin)) linked.push(origin);
  return linked;
}
