import type { CheckedProgram, ClassInfo } from './checked';
import { findMethod, supertypes } from './hierarchy';
import { Layouts } from './layout';

/** Each class's object and table, with offsets in words. */
export function drawLayouts({ classes }: CheckedProgram): string {
  const layouts = new Layouts();
  return classes.map(({ info }) => `${[heading(info), ...draw(info, layouts)].join('\n')}\n`).join('\n');
}

function heading({ kind, name, parent, interfaces }: ClassInfo): string {
  const names = interfaces.map((each) => each.name).join(', ');
  return [
    kind,
    name,
    parent?.span && `extends ${parent.name}`,
    names && `${kind === 'class' ? 'implements' : 'extends'} ${names}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function draw(info: ClassInfo, layouts: Layouts): string[] {
  const interfaces = [...supertypes(info)].filter(({ kind }) => kind === 'interface');
  if (info.kind === 'interface') {
    return box(
      'methods',
      interfaces.flatMap((owner) =>
        [...owner.methods.keys()].map((name) => [
          `${owner.name}.${name}`,
          owner === info ? 'added' : 'inherited',
        ]),
      ),
      false,
    );
  }
  const { fields, table } = layouts.of(info);
  const fieldRows = fields.map((field, index) => {
    const isHidden = fields.slice(index + 1).some(({ name }) => name === field.name);
    return [
      `${field.type} ${field.owner.name}.${field.name}`,
      `${field.owner === info ? 'added' : 'inherited'}${isHidden ? ', hidden' : ''}`,
    ];
  });
  if (!info.hasHeader) return [...box('object', fieldRows), '  no table: its methods are called directly'];
  return [
    ...box('object', [[`table of ${info.name}`, ''], ...fieldRows]),
    ...box('table', [
      [`parent: ${info.parent?.name ?? 'none'}`, ''],
      ...table.map(({ method, source }) => [`${method.owner.name}.${method.name}`, source]),
    ]),
    ...interfaces.flatMap(({ name, methods }) =>
      box(
        `as ${name}`,
        [...methods.keys()].map((method) => [`${findMethod(info, method)?.owner.name}.${method}`, '']),
        false,
      ),
    ),
  ];
}

function box(title: string, rows: readonly string[][], numbered = true): string[] {
  if (rows.length === 0) return [`  ${title}: empty`];
  const width = rows.reduce((widest, [text]) => Math.max(widest, text.length), 0);
  const edge = `       +${'-'.repeat(width + 2)}+`;
  const lines = rows.map(([text, remark], offset) =>
    `${(numbered ? String(offset) : '').padStart(6)} | ${text.padEnd(width)} | ${remark}`.trimEnd(),
  );
  return [`  ${title}`, edge, ...lines, edge];
}
