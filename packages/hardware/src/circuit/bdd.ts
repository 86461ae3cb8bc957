// Binary decision diagrams. Two boolean functions are equal exactly when their diagrams are the same number.

export type Bdd = number;
export const [FALSE, TRUE] = [0, 1];

/** The functions that the book's chips compute take some thousands of nodes. */
const MOST_NODES = 2 ** 17;
const MOST_STEPS = 2 ** 19;

/** What the diagrams throw when they grow too large. */
export class TooComplex extends Error {}

export class Diagrams {
  /** For each node, its variable, and what it is when that is 0 and when it is 1. */
  private readonly variables = [Infinity, Infinity];
  private readonly lows = [FALSE, TRUE];
  private readonly highs = [FALSE, TRUE];
  private readonly unique = new Map<number, Bdd>();
  private readonly results = new Map<number, Bdd>();

  /** Lower numbers are tested first. */
  variable(number: number): Bdd {
    return this.node(number, FALSE, TRUE);
  }

  /** `ifSet` where the condition holds, and `ifClear` elsewhere. Every operation is a case of this one. */
  select(condition: Bdd, ifSet: Bdd, ifClear: Bdd): Bdd {
    if (condition === TRUE || ifSet === ifClear) return ifSet;
    if (condition === FALSE) return ifClear;
    if (ifSet === TRUE && ifClear === FALSE) return condition;
    const key = (condition * MOST_NODES + ifSet) * MOST_NODES + ifClear;
    const known = this.results.get(key);
    if (known !== undefined) return known;
    if (this.results.size > MOST_STEPS) throw new TooComplex();

    const { variables } = this;
    const top = Math.min(variables[condition], variables[ifSet], variables[ifClear]);
    const side = (branches: readonly Bdd[]): Bdd => {
      const follow = (bdd: Bdd): Bdd => (variables[bdd] === top ? branches[bdd] : bdd);
      return this.select(follow(condition), follow(ifSet), follow(ifClear));
    };
    const result = this.node(top, side(this.lows), side(this.highs));
    this.results.set(key, result);
    return result;
  }

  not(a: Bdd): Bdd {
    return this.select(a, FALSE, TRUE);
  }

  and(a: Bdd, b: Bdd): Bdd {
    return this.select(a, b, FALSE);
  }

  or(a: Bdd, b: Bdd): Bdd {
    return this.select(a, TRUE, b);
  }

  xor(a: Bdd, b: Bdd): Bdd {
    return this.select(a, this.not(b), b);
  }

  /** What a function becomes once a variable has a value. It may test no earlier variable. */
  given(bdd: Bdd, variable: number, isSet: boolean): Bdd {
    return this.variables[bdd] === variable ? (isSet ? this.highs : this.lows)[bdd] : bdd;
  }

  /** Some variables that make a function true if all the others are 0. It prefers zeros. */
  witnessOf(bdd: Bdd): number[] {
    const set: number[] = [];
    for (let at = bdd; at > TRUE;) {
      if (this.lows[at] === FALSE) set.push(this.variables[at]);
      at = this.lows[at] === FALSE ? this.highs[at] : this.lows[at];
    }
    return set;
  }

  private node(variable: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const key = (variable * MOST_NODES + low) * MOST_NODES + high;
    const known = this.unique.get(key);
    if (known !== undefined) return known;
    if (this.variables.length === MOST_NODES) throw new TooComplex();
    this.lows.push(low);
    this.highs.push(high);
    this.unique.set(key, this.variables.length);
    return this.variables.push(variable) - 1;
  }
}
