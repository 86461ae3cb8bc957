import { isTemp, NEGATED, type Operand, type Relation, SWAPPED, type Temp } from '../ir';
import { decide } from './fold';

const LAST_JOIN = 'join';
const LAST_CALL = 'call';

interface Known {
  readonly operand: Operand;
  /** It is still good while the operand has this name. */
  readonly name: string;
}

/**
 * What is known at a point of a procedure. Each write gives a temporary, or a region of memory, a new name, so
 * nothing ever has to be forgotten. Where paths join, all memory gets one, and so does all that is written twice.
 */
export class Knowledge {
  private readonly times = new Map<Temp | string, number>();
  private readonly values = new Map<string, Known>();
  private readonly undoing: (() => void)[] = [];
  private clock = 0;

  constructor(private readonly writes: Int32Array) {}

  /** Gives a function that comes back to what is known now. */
  mark(): () => void {
    const { length } = this.undoing;
    return () => {
      while (this.undoing.length > length) this.undoing.pop()?.();
    };
  }

  nameOf(operand: Operand): string {
    if (!isTemp(operand)) return String(operand);
    return this.writes[operand.id] === 1
      ? `%${operand.id}`
      : `%${operand.id}.${this.latest(operand, LAST_JOIN)}`;
  }

  nameOfRegion(region: string | undefined): string {
    return region === undefined ? '' : `${region}.${this.latest(`in ${region}`, LAST_JOIN, LAST_CALL)}`;
  }

  write(temp: Temp): void {
    this.set(this.times, temp, ++this.clock);
  }

  store(region: string): void {
    this.set(this.times, `in ${region}`, ++this.clock);
  }

  call(): void {
    this.set(this.times, LAST_CALL, ++this.clock);
  }

  join(): void {
    this.set(this.times, LAST_JOIN, ++this.clock);
  }

  valueOf(expression: string): Operand | undefined {
    const known = this.values.get(expression);
    return known && this.nameOf(known.operand) === known.name ? known.operand : undefined;
  }

  learn(expression: string, operand: Operand): void {
    this.set(this.values, expression, { operand, name: this.nameOf(operand) });
  }

  assume(relation: Relation, a: Operand, b: Operand): void {
    this.learn(this.claim(relation, a, b), -1);
    this.learn(this.claim(SWAPPED[relation], b, a), -1);
  }

  holds(relation: Relation, a: Operand, b: Operand): boolean | undefined {
    if (this.valueOf(this.claim(relation, a, b))) return true;
    return this.valueOf(this.claim(NEGATED[relation], a, b)) ? false : decide(relation, a, b);
  }

  private claim(relation: Relation, a: Operand, b: Operand): string {
    return `${this.nameOf(a)} ${relation} ${this.nameOf(b)}`;
  }

  private latest(...keys: (Temp | string)[]): number {
    return Math.max(...keys.map((key) => this.times.get(key) ?? 0));
  }

  private set<Key, Item>(map: Map<Key, Item>, key: Key, item: Item): void {
    const old = map.get(key);
    this.undoing.push(() => (old === undefined ? map.delete(key) : map.set(key, old)));
    map.set(key, item);
  }
}
