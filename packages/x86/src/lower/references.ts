import { type ClassInfo, Failure, isSubtype, OBJECT, type Type } from '@n2t/frontend';
import type { Block, Operand } from '../ir';
import { extendedBy } from '../layouts';
import { tableSymbol } from '../symbols';
import type { Builder } from './builder';
import { objectIn, type Unit, type Words } from './unit';

/** What the runtime is told, beside the codes of `Sys.error`. */
export const NOT_AN_ADDRESS = -1;
/** Up to this many tables are compared one by one. */
const FEW = 3;
const NUMBERS = 2 ** 16;

/** Tests of type, and conversions between one word and two. */
export class References {
  constructor(
    private readonly out: Builder,
    private readonly unit: Unit,
  ) {}

  /** In Jack, a word within 16 bits is a number, and any other is an address. */
  requireAddress(word: Operand): void {
    this.out.check('ae', this.out.compute('add', [word, NUMBERS / 2]), NUMBERS, NOT_AN_ADDRESS);
  }

  requireObject(object: Operand): void {
    this.out.check('ne', object, 0, Failure.null);
    if (!this.unit.isJava) this.requireAddress(object);
  }

  /** For a Jack call, whose object may be of any class. A class and its descendants have a range of tables. */
  requireReceiver(words: Words, type: ClassInfo): void {
    const { out } = this;
    if (type.kind === 'interface') return out.check('ne', words[0], 0, Failure.cast);
    const tables = this.unit.tables.subtypesOf(type.name).map(tableSymbol);
    if (tables.length === 0) return out.fail(Failure.cast);
    const table = out.load(objectIn(words), 0);
    if (tables.length === 1) return out.check('e', table, tables[0], Failure.cast);
    out.check('ae', table, tables[0], Failure.cast);
    out.check('be', table, tables[tables.length - 1], Failure.cast);
  }

  /** Null is no instance of anything. */
  branchOnType(object: Operand, type: string, yes: Block, no: Block): void {
    const { out } = this;
    const { isJava, tables, program } = this.unit;
    const present = out.newBlock();
    if (isJava) out.branch('ne', object, 0, present, no);
    else out.branch('ae', out.compute('add', [object, NUMBERS / 2]), NUMBERS, present, no);
    out.place(present);
    if (isJava && type === OBJECT && !program.lookUp(type)?.span) return out.jump(yes);

    const table = out.load(object, 0);
    const subtypes = tables.subtypesOf(type);
    // A Jack value may have no table at all, so its first word is never followed.
    const info = isJava && subtypes.length > FEW ? program.lookUp(type) : undefined;
    if (info?.kind === 'interface')
      return out.branch('ne', out.load(table, tables.offsetOfInterface(info)), 0, yes, no);
    if (info) return this.followParents(table, info, yes, no);
    for (const subtype of subtypes) {
      const other = out.newBlock();
      out.branch('e', table, tableSymbol(subtype), yes, other);
      out.place(other);
    }
    out.jump(no);
  }

  /** Null passes. */
  requireType(object: Operand, type: string, failure: number): void {
    const { out } = this;
    const [present, wrong, fine] = [out.newBlock(), out.newBlock(), out.newBlock()];
    out.branch('ne', object, 0, present, fine);
    out.place(present);
    this.branchOnType(object, type, fine, wrong);
    out.place(wrong);
    out.cold().fail(failure);
    out.place(fine);
  }

  convert(words: Words, from: Type, to: Type): Words {
    const wanted = this.unit.layouts.interfaceNamed(to);
    const object = objectIn(words);
    if (!wanted) return [object];
    if (object === 0) return [0, 0];
    if (words.length === 2 && from === to) return words;
    return [this.interfaceTable(words, from, wanted), object];
  }

  /** For null it is 0, or any table of that interface. In Jack it is also 0 for an object of the wrong type. */
  private interfaceTable(words: Words, from: Type, wanted: ClassInfo): Operand {
    const { out } = this;
    const { isJava, tables, layouts, program } = this.unit;
    const object = objectIn(words);
    const isUpcast = from !== undefined && isSubtype(from, wanted.name, program.lookUp);
    const classes = tables.subclassesOf(isUpcast ? from : wanted.name);
    const possible = new Set(classes.map((info) => tables.interfaceTableOf(info, wanted)));
    if (isJava && possible.size <= 1) return [...possible].at(0) ?? 0;

    const table = out.compute('move', [0]);
    const source = words.length === 2 && isUpcast ? layouts.interfaceNamed(from) : undefined;
    const lookUpInClass = (): void =>
      out.choose(
        (yes, no) =>
          isJava ? out.branch('ne', object, 0, yes, no) : this.branchOnType(object, wanted.name, yes, no),
        () => out.move([table], [out.load(out.load(object, 0), tables.offsetOfInterface(wanted))]),
      );
    if (source) {
      const offset = extendedBy(source).indexOf(wanted) * out.wordSize;
      const follow = (): void => out.move([table], [out.load(words[0], offset)]);
      // A Jack object that lacks the narrower interface may still have the wider one.
      out.when('ne', words[0], 0, follow, isJava ? undefined : lookUpInClass);
    } else lookUpInClass();
    return table;
  }

  private followParents(table: Operand, info: ClassInfo, yes: Block, no: Block): void {
    const { out } = this;
    const ancestor = out.compute('move', [table]);
    const [test, climb] = [out.newBlock(1), out.newBlock(1)];
    out.place(test);
    out.branch('e', ancestor, tableSymbol(info.name), yes, climb);
    out.place(climb);
    out.move([ancestor], [out.load(ancestor, 0)]);
    out.branch('ne', ancestor, 0, test, no);
  }
}
